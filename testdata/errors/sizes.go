// errorcheck -e

// Types that are too large.
package p

type vast [1 << 50]byte // ERROR "type \[1125899906842624\]byte larger than address space"

var heavy chan [1 << 16]byte // ERROR "channel element type too large \(>64kB\)"

var light chan [1<<16 - 1]byte
