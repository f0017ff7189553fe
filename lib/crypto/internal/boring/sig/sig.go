// Package sig has the markers by which tools tell which cryptography gc linked. They do nothing.
package sig

func BoringCrypto()   {}
func FIPSOnly()       {}
func StandardCrypto() {}
