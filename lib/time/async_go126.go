//go:build !go1.27

package time

import "internal/debugvars"

var asyncTimerChan = debugvars.Variable{Name: "asynctimerchan"}

// hasPlainChannels reports whether timers behave as before Go 1.23: their channel has a visible
// buffer, whose value outlasts Stop and Reset.
func hasPlainChannels() bool {
	value := asyncTimerChan.Value()
	return value == "1" || value == "2"
}
