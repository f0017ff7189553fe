//go:build go1.27

package time

// Go 1.27 dropped the setting asynctimerchan.
func hasPlainChannels() bool { return false }
