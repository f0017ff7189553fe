package syscall

// What Go's own tests of this package expect to be shown of its insides.

import "sync/atomic"

var Prlimit = prlimit

func OrigRlimitNofile() *Rlimit                            { return inheritedFileLimit.Load() }
func GetInternalOrigRlimitNofile() *atomic.Pointer[Rlimit] { return &inheritedFileLimit }
