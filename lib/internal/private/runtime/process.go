package runtime

// getAuxv returns the kernel's auxiliary vector: pairs of a tag and a value, less the last one.
func getAuxv() (pairs []uintptr) {
	at := 0
	for processWord(true, at) != 0 {
		at++
	}
	for at++; processWord(true, at) != 0; at += 2 {
		pairs = append(pairs, processWord(true, at), processWord(true, at+1))
	}
	return pairs
}

// The vector follows the nil that ends the environment.
//
//go:linkname processWord runtime.processString
func processWord(ofEnvironment bool, index int) uintptr

// The caller makes the system call itself when the vDSO's version is not supported.
func vgetrandom(buffer []byte, flags uint32) (result int, isSupported bool) { return -1, false }
