// A timer lives while its function is still to run or its channel is reachable, and no longer. The
// timers are too many for one step of the collector, and move about while it looks at them.
package main

import (
	"fmt"
	"runtime"
	"sync"
	"time"
	"weak"
)

const count = 3000

func main() {
	var fired sync.WaitGroup
	var channels []<-chan time.Time
	var abandoned []weak.Pointer[time.Timer]
	for i := range count {
		soon := time.Duration(i*7919%100) * time.Millisecond
		fired.Add(1)
		time.AfterFunc(soon, fired.Done)
		channels = append(channels, time.After(soon))
		abandoned = append(abandoned, weak.Make(time.NewTimer(time.Hour-soon)))
		time.NewTicker(50*time.Millisecond + soon)
		if i%1000 == 999 {
			go runtime.GC()
		}
	}
	runtime.GC()
	for _, c := range channels {
		<-c
	}
	fired.Wait()
	runtime.GC()
	left := 0
	for _, timer := range abandoned {
		if timer.Value() != nil {
			left++
		}
	}
	fmt.Println("all fired; the abandoned are gone:", left < 10)
}
