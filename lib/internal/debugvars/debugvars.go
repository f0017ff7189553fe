// Package debugvars reads GODEBUG, on top of the defaults that the build recorded.
package debugvars

import (
	"internal/rt"
	"sync/atomic"
)

// A Variable is one name in GODEBUG. Reading it is cheap until the environment changes.
type Variable struct {
	Name string
	last atomic.Pointer[reading]
}

type reading struct {
	list  *byte
	value string
}

// Value returns what follows the last "name=", or "".
func (v *Variable) Value() string {
	list, last := rt.Godebug(), v.last.Load()
	if last == nil || last.list != list {
		last = &reading{list, v.find(rt.CString(list), v.find(rt.DefaultGodebug(), ""))}
		v.last.Store(last)
	}
	return last.value
}

func (v *Variable) find(list, value string) string {
	for list != "" {
		var item string
		item, list = cut(list, ',')
		if name, text := cut(item, '='); name == v.Name && name != item {
			value = text
		}
	}
	return value
}

func cut(s string, separator byte) (before, after string) {
	if at := rt.IndexByteString(s, separator); at >= 0 {
		return s[:at], s[at+1:]
	}
	return s, ""
}
