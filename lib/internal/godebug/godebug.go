// Package godebug reads the settings in GODEBUG for packages from the Go installation.
package godebug

import (
	"internal/debugvars"
	_ "internal/hooks"
)

// Setting is one name in GODEBUG.
type Setting struct {
	variable       debugvars.Variable
	isUndocumented bool
}

// New returns the named setting. A leading # marks one that is not documented.
func New(name string) *Setting {
	if name != "" && name[0] == '#' {
		return &Setting{debugvars.Variable{Name: name[1:]}, true}
	}
	return &Setting{debugvars.Variable{Name: name}, false}
}

func (s *Setting) Undocumented() bool { return s.isUndocumented }
func (s *Setting) Name() string       { return s.variable.Name }
func (s *Setting) Value() string      { return s.variable.Value() }
func (s *Setting) String() string     { return s.Name() + "=" + s.Value() }

// IncNonDefault would count a use for runtime/metrics, which has no such metrics here.
func (s *Setting) IncNonDefault() {}
