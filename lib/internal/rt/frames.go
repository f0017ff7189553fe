package rt

// FrameInfo describes one call. A built-in package's file is named by import path, as fmt/print.go.
//
//runtime:layout fault/traceback.c FrameInfo
type FrameInfo struct {
	Function, File *byte
	Line           int
	Entry          uintptr
	IsInlined      bool
}

// DescribePC fills info, and reports whether pc is in Go code.
//
//go:noescape
func DescribePC(pc uintptr, info *FrameInfo) bool
