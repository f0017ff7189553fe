// Package cpu tells packages from the Go installation which processor features their assembly may
// use. They are built without their assembly, so every answer is no.
package cpu

import _ "internal/hooks"

type features struct {
	HasADX, HasAES, HasAESCBC, HasAESCTR, HasAESGCM, HasAVX, HasAVX2, HasBMI1, HasBMI2   bool
	HasDIT, HasECDSA, HasGHASH, HasLASX, HasLSX, HasPCLMULQDQ, HasPMULL, HasSHA, HasSHA2 bool
	HasSHA256, HasSHA3, HasSHA512, HasSSE41, HasSSE42, HasSSSE3                          bool
}

var X86, ARM64, Loong64, S390X features

// Name returns "", which makes callers ask the operating system for the processor's name.
func Name() string { return "" }
