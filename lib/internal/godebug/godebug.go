// Package godebug reads the settings in $GODEBUG for packages from the Go installation. A setting
// that is absent has Go 1.26's default, whatever go.mod says.
package godebug

import (
	_ "internal/hooks"
	"internal/rt"
	"syscall"
)

// Setting is one name in $GODEBUG.
type Setting struct{ name string }

// New returns the named setting. A leading # marks one that is not documented.
func New(name string) *Setting { return &Setting{name} }

func (s *Setting) Undocumented() bool { return s.name != "" && s.name[0] == '#' }
func (s *Setting) String() string     { return s.Name() + "=" + s.Value() }

func (s *Setting) Name() string {
	if s.Undocumented() {
		return s.name[1:]
	}
	return s.name
}

// Value returns what follows the setting's last "name=", or "".
func (s *Setting) Value() (value string) {
	list, _ := syscall.Getenv("GODEBUG")
	for list != "" {
		var item string
		item, list = cut(list, ',')
		if name, text := cut(item, '='); name == s.Name() {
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

// IncNonDefault would count a use for runtime/metrics, which has no such metrics here.
func (s *Setting) IncNonDefault() {}
