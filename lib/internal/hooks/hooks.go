// Package hooks defines the functions that packages from the Go installation expect gc's runtime
// to link in. The loader adds it to their imports. They also reach lib/syscall/linknames.go.
package hooks

import (
	"internal/rt"
	_ "unsafe"
)

//go:linkname random runtime.rand
func random() uint64 { return rt.Random() }

//go:linkname auxiliaryVector runtime.getAuxv
func auxiliaryVector() []uintptr { return rt.AuxiliaryVector() }

//go:linkname fipsFatal crypto/internal/fips140.fatal
func fipsFatal(message string) { rt.Fatal(message) }

//go:linkname systemRandomFatal crypto/internal/sysrand.fatal
func systemRandomFatal(message string) { rt.Fatal(message) }

//go:linkname randomFatal crypto/rand.fatal
func randomFatal(message string) { rt.Fatal(message) }

// The rest keep the state of FIPS 140 mode, which needs gc's linker and so is always off, and of
// data-independent timing, which only arm64 has.

// gc's linker puts a checksum here, which only that mode reads.
//
//go:linkname fipsInfo go:fipsinfo
var fipsInfo = [16]uintptr{}

//go:linkname fipsIndicator crypto/internal/fips140.getIndicator
func fipsIndicator() uint8 { return 0 }

//go:linkname setFipsIndicator crypto/internal/fips140.setIndicator
func setFipsIndicator(uint8) {}

//go:linkname isFipsBypassed crypto/fips140.isBypassed
func isFipsBypassed() bool { return false }

//go:linkname startFipsBypass crypto/fips140.setBypass
func startFipsBypass() {}

//go:linkname endFipsBypass crypto/fips140.unsetBypass
func endFipsBypass() {}

//go:linkname startFixedTiming crypto/subtle.setDITEnabled
func startFixedTiming() bool { return false }

//go:linkname endFixedTiming crypto/subtle.setDITDisabled
func endFixedTiming() {}
