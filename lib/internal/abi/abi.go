// Package abi has the little that packages from the Go installation use of gc's package.
package abi

import (
	"internal/rt"
	"unsafe"
)

// Type is a type descriptor.
type Type = rt.Type

// NoEscape returns p. Under gc it hides p from escape analysis, which here would not be safe.
func NoEscape(p unsafe.Pointer) unsafe.Pointer { return p }

// PCLnTabMagic identifies the format of the line table in an executable that gc built.
type PCLnTabMagic uint32

const (
	Go12PCLnTabMagic  PCLnTabMagic = 0xfffffffb
	Go116PCLnTabMagic PCLnTabMagic = 0xfffffffa
	Go118PCLnTabMagic PCLnTabMagic = 0xfffffff0
	Go120PCLnTabMagic PCLnTabMagic = 0xfffffff1
)
