package sync

import "sync/atomic"

// Once runs one function, one time.
type Once struct {
	finished atomic.Bool
	running  Mutex
}

// Do calls f if it is the first call of Do, and otherwise waits until that first call has ended.
func (o *Once) Do(f func()) {
	if !o.finished.Load() {
		o.race(f)
	}
}

func (o *Once) race(f func()) {
	o.running.Lock()
	first := !o.finished.Load()
	defer func() {
		o.finished.Store(true)
		o.running.Unlock()
	}()
	if first {
		f()
	}
}

// An outcome is how the one call of a function ended.
type outcome struct {
	Once
	hasReturned bool
	failure     any
}

// settle runs f the first time. If that panicked, so does every call.
func (o *outcome) settle(f func()) {
	if !o.finished.Load() {
		o.race(func() {
			defer func() {
				if !o.hasReturned {
					o.failure = recover()
					panic(o.failure)
				}
			}()
			f()
			o.hasReturned = true
		})
	}
	if !o.hasReturned {
		panic(o.failure)
	}
}

// taken clears *f, so that what the function holds can be collected after its one call.
func taken[F any](f *F) (function F) {
	function, *f = *f, function
	return function
}

// OnceFunc returns a function that calls f the first time. If f panics, so does every call.
func OnceFunc(f func()) func() {
	state := &struct {
		outcome
		f func()
	}{f: f}
	return func() { state.settle(func() { taken(&state.f)() }) }
}

// OnceValue is OnceFunc for a function with a result, which every call returns.
func OnceValue[T any](f func() T) func() T {
	state := &struct {
		outcome
		f     func() T
		value T
	}{f: f}
	return func() T {
		state.settle(func() { state.value = taken(&state.f)() })
		return state.value
	}
}

// OnceValues is OnceValue for two results.
func OnceValues[T1, T2 any](f func() (T1, T2)) func() (T1, T2) {
	state := &struct {
		outcome
		f      func() (T1, T2)
		first  T1
		second T2
	}{f: f}
	return func() (T1, T2) {
		state.settle(func() { state.first, state.second = taken(&state.f)() })
		return state.first, state.second
	}
}
