//go:build go1.27

package hooks

import (
	"internal/rt"
	_ "unsafe"
)

//go:linkname entropyClock crypto/internal/fips140deps/time.monoTime
func entropyClock() int64 { return rt.Nanotime() }
