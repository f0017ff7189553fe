// Package iter defines iterators, the functions that a for loop can range over.
package iter

import (
	"internal/rt"
	"runtime"
)

// Seq calls yield with each value of a sequence, until yield returns false.
type Seq[V any] func(yield func(V) bool)

// Seq2 is Seq for pairs.
type Seq2[K, V any] func(yield func(K, V) bool)

// Pull turns seq into a function that returns its values one at a time, and then false.
// A caller that does not reach the end must call stop.
func Pull[V any](seq Seq[V]) (next func() (V, bool), stop func()) {
	var value V
	p := &producer{name: "iter.Pull"}
	p.start(func() {
		seq(func(v V) bool {
			value = v
			return p.yield()
		})
	})
	return func() (v V, ok bool) {
		if ok = p.next(); ok {
			v, value = value, v
		}
		return v, ok
	}, p.stop
}

// Pull2 is Pull for pairs.
func Pull2[K, V any](seq Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	var key K
	var value V
	p := &producer{name: "iter.Pull2"}
	p.start(func() {
		seq(func(k K, v V) bool {
			key, value = k, v
			return p.yield()
		})
	})
	return func() (k K, v V, ok bool) {
		if ok = p.next(); ok {
			k, key = key, k
			v, value = value, v
		}
		return k, v, ok
	}, p.stop
}

// A producer runs an iterator as a coroutine.
type producer struct {
	name      string
	coroutine rt.Coroutine
	running   bool // it is the iterator's turn
	finished  bool
	aborted   bool // by a panic or Goexit, which the consumer has yet to take over
	failure   any  // the panic's value
}

func (p *producer) start(iterate func()) {
	rt.NewCoroutine(&p.coroutine, func() {
		if p.finished {
			return
		}
		returned := false
		defer func() { p.finished, p.aborted, p.failure = true, !returned, recover() }()
		iterate()
		returned = true
	})
}

func (p *producer) yield() bool {
	if p.finished {
		return false
	}
	if !p.running {
		panic(p.name + ": yield called again before next")
	}
	p.running = false
	rt.SwitchCoroutine(&p.coroutine)
	return !p.finished
}

func (p *producer) next() bool {
	if p.finished {
		return false
	}
	if p.running {
		panic(p.name + ": next called again before yield")
	}
	p.running = true
	p.resume()
	return !p.finished
}

func (p *producer) stop() {
	if !p.finished {
		p.finished = true
		p.resume()
	}
}

func (p *producer) resume() {
	rt.SwitchCoroutine(&p.coroutine)
	if p.aborted {
		if p.failure == nil {
			runtime.Goexit()
		}
		panic(p.failure)
	}
}
