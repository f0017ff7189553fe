package syscall

import (
	"internal/rt"
	"sync"
)

var environment struct {
	sync.Mutex
	entries []string // "key=value"; nil until first used
}

// lockEnvironment locks and loads the environment, and finds the first entry for key, or -1.
func lockEnvironment(key string) int {
	environment.Lock()
	if environment.entries == nil {
		environment.entries = rt.Environ()
	}
	for i, entry := range environment.entries {
		if defines(entry, key) {
			return i
		}
	}
	return -1
}

func defines(entry, key string) bool {
	return key != "" && rt.IndexByteString(entry, '=') == len(key) && entry[:len(key)] == key
}

// Getenv looks up an environment variable.
func Getenv(key string) (value string, found bool) {
	at := lockEnvironment(key)
	defer environment.Unlock()
	if at < 0 {
		return "", false
	}
	return environment.entries[at][len(key)+1:], true
}

// Setenv sets an environment variable.
func Setenv(key, value string) error {
	entry := key + "=" + value
	if !defines(entry, key) || rt.IndexByteString(entry, 0) >= 0 {
		return EINVAL
	}
	at := lockEnvironment(key)
	defer environment.Unlock()
	if at < 0 {
		environment.entries = append(environment.entries, entry)
	} else {
		environment.entries[at] = entry
	}
	if key == "GODEBUG" {
		rt.GodebugChanged(value)
	}
	return nil
}

// Unsetenv removes an environment variable.
func Unsetenv(key string) error {
	lockEnvironment(key)
	defer environment.Unlock()
	kept := environment.entries[:0]
	for _, entry := range environment.entries {
		if !defines(entry, key) {
			kept = append(kept, entry)
		}
	}
	environment.entries = kept
	if key == "GODEBUG" {
		rt.GodebugChanged("")
	}
	return nil
}

// Clearenv removes every environment variable.
func Clearenv() {
	environment.Lock()
	defer environment.Unlock()
	environment.entries = []string{}
	rt.GodebugChanged("")
}

// Environ returns a copy of the environment, as "key=value" strings.
func Environ() []string {
	lockEnvironment("")
	defer environment.Unlock()
	return append([]string{}, environment.entries...)
}
