// Package signal delivers the process's signals on channels.
package signal

import (
	"context"
	"fmt"
	"internal/rt"
	"os"
	"strings"
	"sync"
	"syscall"
)

// A set has bit n-1 for signal n.
type set uint64

// setOf takes no signals at all to mean every one.
func setOf(signals []os.Signal) (s set) {
	if len(signals) == 0 {
		return ^s
	}
	for _, signal := range signals {
		if number, ok := signal.(syscall.Signal); ok && number > 0 {
			s |= 1 << (number - 1)
		}
	}
	return s
}

func (s set) each(yield func(int) bool) {
	for number := 1; number <= rt.MaxSignal; number++ {
		if s>>(number-1)&1 != 0 && !yield(number) {
			return
		}
	}
}

func (s set) dispose(disposition rt.Disposition) {
	for number := range s.each {
		rt.SetDisposition(number, disposition)
	}
}

var (
	mutex       sync.Mutex
	subscribers = map[chan<- os.Signal]set{}
	startRelay  sync.Once
)

func wantedByAny() (wanted set) {
	for _, signals := range subscribers {
		wanted |= signals
	}
	return wanted
}

func relay() {
	rt.MarkAsSystemGoroutine()
	for {
		rt.AwaitSignal()
		mutex.Lock()
		deliverPending()
		mutex.Unlock()
	}
}

func deliverPending() {
	arrived := set(rt.TakeSignals())
	for c, wanted := range subscribers {
		for number := range (arrived & wanted).each {
			select {
			case c <- syscall.Signal(number):
			default:
			}
		}
	}
}

// Notify sends the given signals, or all of them, to c. One that c has no room for is dropped.
func Notify(c chan<- os.Signal, sig ...os.Signal) {
	if c == nil {
		panic("os/signal: Notify using nil channel")
	}
	startRelay.Do(func() { go relay() })
	mutex.Lock()
	defer mutex.Unlock()
	(setOf(sig) &^ wantedByAny()).dispose(rt.SignalDelivered)
	subscribers[c] |= setOf(sig)
}

// Stop undoes every Notify for c, which gets nothing more once Stop returns.
func Stop(c chan<- os.Signal) {
	mutex.Lock()
	defer mutex.Unlock()
	own := subscribers[c]
	delete(subscribers, c)
	(own &^ wantedByAny()).dispose(rt.SignalAsAtStart)
	// A signal that was caught just before must not be lost.
	subscribers[c] = own
	deliverPending()
	delete(subscribers, c)
}

func withdraw(signals set, disposition rt.Disposition) {
	mutex.Lock()
	defer mutex.Unlock()
	for c := range subscribers {
		if subscribers[c] &^= signals; subscribers[c] == 0 {
			delete(subscribers, c)
		}
	}
	signals.dispose(disposition)
}

// Reset undoes every Notify for the given signals, or for all of them.
func Reset(sig ...os.Signal) { withdraw(setOf(sig), rt.SignalAsAtStart) }

// Ignore is like Reset, but the signals then have no effect.
func Ignore(sig ...os.Signal) { withdraw(setOf(sig), rt.SignalIgnored) }

// Ignored reports whether sig is being ignored.
func Ignored(sig os.Signal) bool {
	for number := range setOf([]os.Signal{sig}).each {
		return rt.IsSignalIgnored(number)
	}
	return false
}

type signalContext struct {
	context.Context
	signals []os.Signal
}

func (c signalContext) String() string {
	text := "signal.NotifyContext(" + strings.TrimSuffix(fmt.Sprint(c.Context), ".WithCancel")
	if len(c.signals) > 0 {
		text += fmt.Sprint(", ", c.signals)
	}
	return text + ")"
}

type signalError struct{ signal os.Signal }

func (e signalError) Error() string        { return e.signal.String() + " signal received" }
func (e signalError) Is(target error) bool { return target == context.Canceled }

// NotifyContext returns a child of parent that one of the signals cancels. The signals are caught
// until stop is called.
func NotifyContext(parent context.Context,
	signals ...os.Signal) (ctx context.Context, stop context.CancelFunc) {
	child, cancel := context.WithCancelCause(parent)
	arrivals := make(chan os.Signal, 1)
	Notify(arrivals, signals...)
	go func() {
		select {
		case signal := <-arrivals:
			cancel(signalError{signal})
		case <-child.Done():
		}
	}()
	return signalContext{child, signals}, func() {
		cancel(nil)
		Stop(arrivals)
	}
}
