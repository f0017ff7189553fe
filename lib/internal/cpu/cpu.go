// Package cpu tells packages from the Go installation which processor features their assembly may
// use: those that the processor has, that the kernel supports, and that $GODEBUG does not turn off.
package cpu

import _ "internal/hooks"

const CacheLinePadSize = 64

// CacheLinePad keeps the fields around it in different cache lines.
type CacheLinePad struct{ _ [CacheLinePadSize]byte }

var CacheLineSize uintptr = CacheLinePadSize

// X86 describes this processor. HasAVX512 stands for F, CD, BW, DQ and VL together.
var X86 struct {
	HasADX, HasAES, HasBMI1, HasBMI2, HasERMS, HasFSRM, HasGFNI, HasOSXSAVE, HasPCLMULQDQ bool
	HasPOPCNT, HasRDTSCP, HasSHA, HasSSE3, HasSSSE3, HasSSE41, HasSSE42                   bool

	HasAVX, HasAVX2, HasAVXVNNI, HasFMA, HasVAES, HasVPCLMULQDQ bool

	HasAVX512, HasAVX512F, HasAVX512CD, HasAVX512BW, HasAVX512DQ, HasAVX512VL bool
	HasAVX512BITALG, HasAVX512GFNI, HasAVX512VAES, HasAVX512VBMI              bool
	HasAVX512VBMI2, HasAVX512VNNI, HasAVX512VPCLMULQDQ, HasAVX512VPOPCNTDQ    bool
}

// Portable code asks about other processors too, and the answer is no.
var ARM64, Loong64, RISCV64, S390X struct {
	HasAES, HasAESCBC, HasAESCTR, HasAESGCM, HasDIT, HasECDSA, HasGHASH, HasLASX, HasLSX bool
	HasPMULL, HasSHA2, HasSHA256, HasSHA3, HasSHA512, HasV                               bool
}

func cpuid(leaf, subleaf uint32) (a, b, c, d uint32)

// savedState has a bit for each group of registers that the kernel saves.
func savedState() uint32

const extendedLeaves = 0x8000_0000

func has(word uint32, bit int) bool { return word>>bit&1 != 0 }

func init() {
	detect()
	applySettings()
	x := &X86
	x.HasAVX512 = x.HasAVX512F && x.HasAVX512CD && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL
}

// detect asks as little as it can, since cpuid is slow in a virtual machine.
func detect() {
	const avxState, avx512State = 0x06, 0xe6
	x := &X86
	lastLeaf, _, _, _ := cpuid(0, 0)
	_, _, c, _ := cpuid(1, 0)
	x.HasSSE3, x.HasPCLMULQDQ, x.HasSSSE3 = has(c, 0), has(c, 1), has(c, 9)
	x.HasSSE41, x.HasSSE42, x.HasPOPCNT = has(c, 19), has(c, 20), has(c, 23)
	x.HasAES, x.HasOSXSAVE = has(c, 25), has(c, 27)
	var state uint32
	if x.HasOSXSAVE {
		state = savedState()
	}
	x.HasAVX = has(c, 28) && state&avxState == avxState
	x.HasFMA = x.HasAVX && has(c, 12)
	// Every processor with 64-bit mode has this leaf.
	_, _, _, d := cpuid(extendedLeaves+1, 0)
	x.HasRDTSCP = has(d, 27)
	if lastLeaf < 7 {
		return
	}

	lastSubleaf, b, c, d := cpuid(7, 0)
	x.HasBMI1, x.HasBMI2, x.HasERMS = has(b, 3), has(b, 8), has(b, 9)
	x.HasADX, x.HasSHA, x.HasGFNI, x.HasFSRM = has(b, 19), has(b, 29), has(c, 8), has(d, 4)
	if !x.HasAVX {
		return
	}
	x.HasAVX2, x.HasVAES, x.HasVPCLMULQDQ = has(b, 5), has(c, 9), has(c, 10)
	if lastSubleaf >= 1 {
		a, _, _, _ := cpuid(7, 1)
		x.HasAVXVNNI = has(a, 4)
	}
	if !has(b, 16) || state&avx512State != avx512State {
		return
	}
	x.HasAVX512F, x.HasAVX512DQ, x.HasAVX512CD = true, has(b, 17), has(b, 28)
	x.HasAVX512BW, x.HasAVX512VL = has(b, 30), has(b, 31)
	x.HasAVX512VBMI, x.HasAVX512VBMI2, x.HasAVX512VNNI = has(c, 1), has(c, 6), has(c, 11)
	x.HasAVX512BITALG, x.HasAVX512VPOPCNTDQ = has(c, 12), has(c, 14)
	x.HasAVX512GFNI, x.HasAVX512VAES, x.HasAVX512VPCLMULQDQ = x.HasGFNI, x.HasVAES, x.HasVPCLMULQDQ
}

// Name returns the name that the processor gives itself, or "".
func Name() string {
	if last, _, _, _ := cpuid(extendedLeaves, 0); last < extendedLeaves+4 {
		return ""
	}
	var name []byte
	for leaf := range uint32(3) {
		a, b, c, d := cpuid(extendedLeaves+2+leaf, 0)
		for _, word := range [...]uint32{a, b, c, d} {
			for ; word != 0; word >>= 8 {
				if byte(word) != ' ' || len(name) > 0 {
					name = append(name, byte(word))
				}
			}
		}
	}
	return string(name)
}
