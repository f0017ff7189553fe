package runtime

// Hashes and random numbers. As under gc, they differ from run to run.

import (
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

func memhash(data pointer, seed, size uintptr) uintptr {
	return uintptr(rt.HashBytes(data, size, uint64(seed)))
}

func memhash32(data pointer, seed uintptr) uintptr { return memhash(data, seed, 4) }
func memhash64(data pointer, seed uintptr) uintptr { return memhash(data, seed, 8) }
func strhash(text *string, seed uintptr) uintptr   { return stringHash(*text, seed) }

func stringHash(text string, seed uintptr) uintptr {
	return memhash(pointer(unsafe.StringData(text)), seed, uintptr(len(text)))
}

func bytesHash(data []byte, seed uintptr) uintptr {
	return memhash(pointer(unsafe.SliceData(data)), seed, uintptr(len(data)))
}

func typehash(t *rt.Type, value pointer, seed uintptr) uintptr {
	return uintptr(rt.HashValue(t, value, uint64(seed)))
}

func nilinterhash(value *any, seed uintptr) uintptr {
	return typehash(mirror.TypeOf((*any)(nil)).Elem, pointer(value), seed)
}

func efaceHash(value any, seed uintptr) uintptr { return nilinterhash(&value, seed) }

func rand() uint64               { return rt.Random() }
func fastrand64() uint64         { return rt.Random() }
func fastrand() uint32           { return uint32(rt.Random()) }
func fastrandn(n uint32) uint32  { return uint32(uint64(fastrand()) * uint64(n) >> 32) }
func cheaprand64() int64         { return int64(rt.Random() >> 1) }
func cheaprand() uint32          { return fastrand() }
func cheaprandn(n uint32) uint32 { return fastrandn(n) }
