// Package trace has the API of Go's execution tracer, so that annotated programs build and run.
// gominic has no tracer: tracing is never enabled, and whatever would start it returns an error.
package trace

import (
	"context"
	"errors"
	"io"
	"runtime"
	"time"
)

// Start returns an error that says that tracing is unavailable.
func Start(w io.Writer) error { return runtime.StartTrace() }

// Stop has nothing to stop.
func Stop() {}

// IsEnabled returns false.
func IsEnabled() bool { return false }

// Task stands for an operation that may span goroutines.
type Task struct{ _ byte }

type taskKey struct{}

// NewTask returns a task, and a context that carries it.
func NewTask(pctx context.Context, taskType string) (ctx context.Context, task *Task) {
	task = new(Task)
	return context.WithValue(pctx, taskKey{}, task), task
}

// End records nothing.
func (t *Task) End() {}

// Region stands for a stretch of one goroutine's work.
type Region struct{}

// StartRegion records nothing.
func StartRegion(ctx context.Context, regionType string) *Region { return new(Region) }

// End records nothing.
func (r *Region) End() {}

// WithRegion calls fn.
func WithRegion(ctx context.Context, regionType string, fn func()) { fn() }

// Log records nothing.
func Log(ctx context.Context, category, message string) {}

// Logf records nothing, and does not format its arguments.
func Logf(ctx context.Context, category, format string, args ...any) {}

// FlightRecorderConfig says how much of the latest trace a FlightRecorder would keep.
type FlightRecorderConfig struct {
	MinAge   time.Duration
	MaxBytes uint64
}

// FlightRecorder can never be started.
type FlightRecorder struct{ config FlightRecorderConfig }

// NewFlightRecorder returns an inactive recorder.
func NewFlightRecorder(cfg FlightRecorderConfig) *FlightRecorder { return &FlightRecorder{cfg} }

// Start returns an error that says that tracing is unavailable.
func (fr *FlightRecorder) Start() error { return runtime.StartTrace() }

// Stop has nothing to stop.
func (fr *FlightRecorder) Stop() {}

// Enabled returns false.
func (fr *FlightRecorder) Enabled() bool { return false }

// WriteTo fails, as it does for any inactive recorder.
func (fr *FlightRecorder) WriteTo(w io.Writer) (n int64, err error) {
	return 0, errors.New("cannot snapshot a disabled flight recorder")
}
