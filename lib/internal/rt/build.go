package rt

// GoVersion returns the release of Go that the program was built as, such as "go1.26.8".
func GoVersion() string { return CString(recordedGoVersion()) }

// Goroot returns the installation of Go that the build used. It is empty with none, and under -trimpath.
func Goroot() string { return CString(recordedGoroot()) }

// BuildInfo returns the modules and settings of the build, in the form of debug.BuildInfo's String.
func BuildInfo() string { return CString(recordedBuildInfo()) }

// DefaultGodebug returns the settings that hold unless GODEBUG names them.
func DefaultGodebug() string { return CString(recordedGodebug()) }

// Godebug returns the variable's present text, which ends in NUL. A new text has a new address.
func Godebug() *byte { return currentGodebug() }

var godebugText *byte // keeps what C points to

// GodebugChanged must follow each change to the variable. Calls must not overlap.
func GodebugChanged(value string) {
	text := &append([]byte(value), 0)[0]
	setGodebug(text)
	godebugText = text
}

func recordedGoVersion() *byte
func recordedGoroot() *byte
func recordedBuildInfo() *byte
func recordedGodebug() *byte
func currentGodebug() *byte
func setGodebug(text *byte)
