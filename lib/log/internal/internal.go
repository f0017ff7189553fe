// Package internal connects package log to log/slog.
package internal

// DefaultOutput writes a message to the standard logger, as if from the code at pc.
// Package log sets it.
var DefaultOutput func(pc uintptr, data []byte) error
