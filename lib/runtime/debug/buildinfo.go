package debug

import (
	"errors"
	"internal/rt"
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

// ReadBuildInfo returns what the build recorded in the executable.
func ReadBuildInfo() (info *BuildInfo, ok bool) {
	info, err := ParseBuildInfo(rt.BuildInfo())
	if err != nil {
		return nil, false
	}
	info.GoVersion = rt.GoVersion()
	return info, true
}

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

// ParseBuildInfo reads what String gives, but for GoVersion. It ignores lines of unknown kinds.
func ParseBuildInfo(data string) (bi *BuildInfo, err error) {
	bi = &BuildInfo{}
	var replaceable *Module
	for index, line := range strings.SplitAfter(data, "\n") {
		line, isWhole := strings.CutSuffix(line, "\n")
		role, rest, hasRole := strings.Cut(line, "\t")
		if !isWhole || !hasRole {
			continue
		}
		switch role {
		case "path":
			bi.Path = rest
		case "mod":
			replaceable = &bi.Main
			err = replaceable.parse(rest)
		case "dep":
			replaceable = &Module{}
			bi.Deps = append(bi.Deps, replaceable)
			err = replaceable.parse(rest)
		case "=>":
			if replaceable == nil {
				err = errors.New("replacement with no module on previous line")
				break
			}
			replaceable.Replace = &Module{}
			err, replaceable = replaceable.Replace.parse(rest), nil
		case "build":
			var setting BuildSetting
			err = setting.parse(rest)
			bi.Settings = append(bi.Settings, setting)
		}
		if err != nil {
			place := "could not parse Go build info: line " + strconv.Itoa(index+1)
			return nil, errors.New(place + ": " + err.Error())
		}
	}
	return bi, nil
}

func (m *Module) parse(text string) error {
	columns := strings.Split(text, "\t")
	if len(columns) < 2 || len(columns) > 3 {
		return errors.New("expected 2 or 3 columns; got " + strconv.Itoa(len(columns)))
	}
	columns = append(columns, "")
	*m = Module{Path: columns[0], Version: columns[1], Sum: columns[2]}
	return nil
}

func (s *BuildSetting) parse(text string) error {
	key, value, ok := strings.Cut(text, "=")
	if quoted, err := strconv.QuotedPrefix(text); err == nil {
		key = quoted
		value, ok = strings.CutPrefix(text[len(quoted):], "=")
	}
	if !ok || key == "" {
		return errors.New("build line is not key=value")
	}
	var keyErr, valueErr error
	s.Key, keyErr = unquoted(key)
	s.Value, valueErr = unquoted(value)
	return errors.Join(keyErr, valueErr)
}

func unquoted(text string) (string, error) {
	if quoteIf(text, false) == text {
		return text, nil
	}
	return strconv.Unquote(text)
}
