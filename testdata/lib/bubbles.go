// testing/synctest: a clock that moves only when every goroutine of the bubble is durably blocked.
package main

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func timers(t *testing.T) {
	start := time.Now()
	ticker := time.NewTicker(time.Millisecond)
	timer := time.NewTimer(time.Hour)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	<-ctx.Done()
	fmt.Println(start.UTC(), time.Since(start), (<-ticker.C).Sub(start), (<-ticker.C).Sub(start))
	time.Sleep(59*time.Minute - time.Millisecond)
	select {
	case at := <-timer.C:
		fmt.Println("the timer is due with the sleep:", at.Sub(start), timer.Stop())
	default:
	}
}

func waits(t *testing.T) {
	start := time.Now()
	var tasks sync.WaitGroup
	changed := sync.NewCond(new(sync.Mutex))
	var order []int
	for i := range 3 {
		tasks.Go(func() {
			time.Sleep(time.Duration(3-i) * time.Second)
			changed.L.Lock()
			defer changed.L.Unlock()
			order = append(order, i)
			changed.Wait()
		})
	}
	next, stop := iter.Pull(func(yield func(int) bool) {
		time.Sleep(time.Second)
		yield(7)
	})
	fmt.Println(next())
	stop()
	synctest.Wait()
	fmt.Println(slices.Clone(order))
	time.AfterFunc(time.Minute, changed.Broadcast)
	tasks.Wait()
	fmt.Println(order, time.Since(start))
}

func test(t *testing.T) {
	synctest.Test(t, timers)
	synctest.Test(t, waits)

	// A channel from outside does not block durably, so the clock stands still.
	outside := make(chan int)
	time.AfterFunc(5*time.Millisecond, func() { close(outside) })
	synctest.Test(t, func(*testing.T) {
		select {
		case <-outside:
			fmt.Println("woken from outside at", time.Now().UTC())
		case <-time.After(time.Nanosecond):
		}
	})

	for _, stuck := range []func(*testing.T){
		func(*testing.T) { time.NewTicker(time.Second); select {} },
		func(*testing.T) { go time.Sleep(time.Second) },
	} {
		func() {
			defer func() { fmt.Println(recover()) }()
			synctest.Test(t, stuck)
		}()
	}
}

func main() {
	matchesAll := func(_, _ string) (bool, error) { return true, nil }
	testing.Main(matchesAll, []testing.InternalTest{{Name: "Test", F: test}}, nil, nil)
}
