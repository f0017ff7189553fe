// Package godebug reads the settings in GODEBUG for packages from the Go installation.
package godebug

import (
	"internal/debugvars"
	_ "internal/hooks"
)

// Setting is one name in GODEBUG.
type Setting struct {
	variable debugvars.Variable
	uses     *debugvars.Uses // nil if it is undocumented
}

// New returns the named setting. A leading # marks one that is not documented.
func New(name string) *Setting {
	if name != "" && name[0] == '#' {
		return &Setting{debugvars.Variable{Name: name[1:]}, nil}
	}
	return &Setting{debugvars.Variable{Name: name}, debugvars.UsesOf(name)}
}

func (s *Setting) Undocumented() bool { return s.uses == nil }
func (s *Setting) Name() string       { return s.variable.Name }
func (s *Setting) Value() string      { return s.variable.Value() }
func (s *Setting) String() string     { return s.Name() + "=" + s.Value() }

// IncNonDefault counts a use for runtime/metrics.
func (s *Setting) IncNonDefault() {
	if s.uses != nil {
		s.uses.Add(1)
	}
}
