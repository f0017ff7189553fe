package runtime

import "internal/rt"

func getAuxv() []uintptr { return rt.AuxiliaryVector() }

// The caller makes the system call itself when the vDSO's version is not supported.
func vgetrandom(buffer []byte, flags uint32) (result int, isSupported bool) { return -1, false }
