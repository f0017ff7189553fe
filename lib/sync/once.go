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

// OnceFunc returns a function that calls f the first time. If f panics, so does every call.
func OnceFunc(f func()) func() {
	var once Once
	var failure any
	failed := true
	attempt := func() {
		defer func() {
			f = nil
			if failed {
				failure = recover()
				panic(failure)
			}
		}()
		f()
		failed = false
	}
	return func() {
		once.Do(attempt)
		if failed {
			panic(failure)
		}
	}
}

// OnceValue is OnceFunc for a function with a result, which every call returns.
func OnceValue[T any](f func() T) func() T {
	var value T
	compute := OnceFunc(func() { value = f() })
	return func() T {
		compute()
		return value
	}
}

// OnceValues is OnceValue for two results.
func OnceValues[T1, T2 any](f func() (T1, T2)) func() (T1, T2) {
	var first T1
	var second T2
	compute := OnceFunc(func() { first, second = f() })
	return func() (T1, T2) {
		compute()
		return first, second
	}
}
