package os

import (
	"cmp"
	"errors"
	"internal/rt"
	"path"
	"syscall"
)

// Args holds the command line, starting with the program's name.
var Args = rt.Args()

// Exit ends the program at once, without running deferred calls.
func Exit(code int) {
	if code == 0 && rt.TestsAreRunning {
		panic("unexpected call to os.Exit(0) during test")
	}
	rt.Exit(code)
}

func Getpid() int      { return syscall.Getpid() }
func Getppid() int     { return syscall.Getppid() }
func Getuid() int      { return syscall.Getuid() }
func Geteuid() int     { return syscall.Geteuid() }
func Getgid() int      { return syscall.Getgid() }
func Getegid() int     { return syscall.Getegid() }
func Getpagesize() int { return syscall.Getpagesize() }

func Getgroups() ([]int, error) {
	groups, err := syscall.Getgroups()
	return groups, NewSyscallError("getgroups", err)
}

func Hostname() (name string, err error) {
	var system syscall.Utsname
	err = syscall.Uname(&system)
	for i := 0; system.Nodename[i] != 0; i++ {
		name += string([]byte{byte(system.Nodename[i])})
	}
	return name, NewSyscallError("uname", err)
}

// Executable returns the path of the running program.
func Executable() (string, error) {
	const mark = " (deleted)"
	name, err := Readlink("/proc/self/exe")
	if end := len(name) - len(mark); end > 0 && name[end:] == mark {
		name = name[:end]
	}
	return name, err
}

func LookupEnv(key string) (string, bool) { return syscall.Getenv(key) }
func Setenv(key, value string) error      { return NewSyscallError("setenv", syscall.Setenv(key, value)) }
func Unsetenv(key string) error           { return syscall.Unsetenv(key) }
func Clearenv()                           { syscall.Clearenv() }
func Environ() []string                   { return syscall.Environ() }

// Getenv returns "" for a variable that is not set.
func Getenv(key string) string {
	value, _ := LookupEnv(key)
	return value
}

// ExpandEnv is Expand with Getenv.
func ExpandEnv(s string) string { return Expand(s, Getenv) }

// Expand replaces each $name and ${name} in s.
func Expand(s string, mapping func(string) string) string {
	done := ""
	for {
		dollar := rt.IndexByteString(s, '$')
		if dollar < 0 {
			return done + s
		}
		name, size := variableAt(s[dollar+1:])
		done, s = done+s[:dollar], s[dollar+1+size:]
		if name != "" {
			done += mapping(name)
		} else if size == 0 {
			done += "$"
		}
	}
}

// variableAt reads what follows a dollar sign. Malformed braces have a size but no name.
func variableAt(s string) (name string, size int) {
	if s != "" && s[0] == '{' {
		end := rt.IndexByteString(s, '}')
		if end < 0 {
			return "", 1
		}
		return s[1:end], end + 1
	}
	if s != "" && rt.IndexByteString("*#$@!?-0123456789", s[0]) >= 0 {
		return s[:1], 1
	}
	for size < len(s) && (s[size] == '_' || s[size]-'0' < 10 || s[size]|0x20-'a' < 26) {
		size++
	}
	return s[:size], size
}

// TempDir returns $TMPDIR, or /tmp.
func TempDir() string { return cmp.Or(Getenv("TMPDIR"), "/tmp") }

func UserHomeDir() (string, error) {
	if home := Getenv("HOME"); home != "" {
		return home, nil
	}
	return "", errors.New("$HOME is not defined")
}

func UserCacheDir() (string, error)  { return userDirectory("XDG_CACHE_HOME", "/.cache") }
func UserConfigDir() (string, error) { return userDirectory("XDG_CONFIG_HOME", "/.config") }

func userDirectory(variable, belowHome string) (string, error) {
	switch dir, home := Getenv(variable), Getenv("HOME"); {
	case path.IsAbs(dir):
		return dir, nil
	case dir != "":
		return "", errors.New("path in $" + variable + " is relative")
	case home != "":
		return home + belowHome, nil
	}
	return "", errors.New("neither $" + variable + " nor $HOME are defined")
}
