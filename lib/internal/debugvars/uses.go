package debugvars

import "sync/atomic"

// Uses counts how often a setting made the program behave otherwise than by default.
type Uses struct {
	atomic.Uint64
	Name string
	next *Uses
}

var latest atomic.Pointer[Uses]

// UsesOf returns the one counter of a setting.
func UsesOf(name string) *Uses {
	for {
		first := latest.Load()
		for each := first; each != nil; each = each.next {
			if each.Name == name {
				return each
			}
		}
		if made := (&Uses{Name: name, next: first}); latest.CompareAndSwap(first, made) {
			return made
		}
	}
}

// AllUses yields the counters that the program's packages have asked for.
func AllUses(yield func(*Uses) bool) {
	for each := latest.Load(); each != nil && yield(each); each = each.next {
	}
}
