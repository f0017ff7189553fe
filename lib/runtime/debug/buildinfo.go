package debug

import (
	"strconv"
	"strings"
)

// BuildInfo says what an executable was built from.
type BuildInfo struct {
	GoVersion string
	Path      string // of the main package
	Main      Module
	Deps      []*Module
	Settings  []BuildSetting
}

// Module is one version of a module.
type Module struct {
	Path, Version, Sum string
	Replace            *Module
}

// BuildSetting is a flag or a variable that affected a build.
type BuildSetting struct{ Key, Value string }

// ReadBuildInfo reports that there is none: gominic does not record it in executables.
func ReadBuildInfo() (info *BuildInfo, ok bool) { return nil, false }

// String gives the lines that "go version -m" prints.
func (bi *BuildInfo) String() string {
	text := ""
	if bi.GoVersion != "" {
		text += "go\t" + bi.GoVersion + "\n"
	}
	if bi.Path != "" {
		text += "path\t" + bi.Path + "\n"
	}
	if bi.Main != (Module{}) {
		text += bi.Main.lines("mod")
	}
	for _, dependency := range bi.Deps {
		text += dependency.lines("dep")
	}
	for _, setting := range bi.Settings {
		key := quoteIf(setting.Key, setting.Key == "" || strings.Contains(setting.Key, "="))
		text += "build\t" + key + "=" + quoteIf(setting.Value, false) + "\n"
	}
	return text
}

func (m *Module) lines(role string) string {
	start := role + "\t" + m.Path + "\t" + m.Version
	if m.Replace != nil {
		return start + "\n" + m.Replace.lines("=>") + "\n"
	}
	return start + "\t" + m.Sum + "\n"
}

func quoteIf(text string, always bool) string {
	if always || strings.ContainsAny(text, " \t\r\n\"`") {
		return strconv.Quote(text)
	}
	return text
}
