// Package time, without the system's database of zones.
package main

import (
	"fmt"
	"math/rand"
	"strings"
	"time"
)

// A zone file with no transitions, whose rule gives Central European time.
func centralEurope() *time.Location {
	block := "TZif2" + strings.Repeat("\x00", 15+16) + "\x00\x00\x00\x01\x00\x00\x00\x04" + "\x00\x00\x0e\x10\x00\x00CET\x00"
	place, err := time.LoadLocationFromTZData("Central", []byte(block+block+"\nCET-1CEST,M3.5.0,M10.5.0/3\n"))
	if err != nil {
		panic(err)
	}
	return place
}

func calendar() {
	central, random := centralEurope(), rand.New(rand.NewSource(6))
	layouts := []string{time.RFC3339Nano, time.RFC850, time.UnixDate, time.Layout, "__2 2006 3pm ,000 Z07:00:00"}
	for i := range 15 {
		t := time.Unix(random.Int63n(4e9), random.Int63n(1e6)*1000).In([]*time.Location{time.UTC, central, time.FixedZone("", -9000)}[i%3])
		text := t.Format(layouts[i%5])
		back, err := time.ParseInLocation(layouts[i%5], text, central)
		year, week := t.ISOWeek()
		fmt.Println(text, "|", back, err, t.Sub(back), year, week, t.IsDST(), t.AddDate(0, 1, 31).Round(time.Hour))
	}
	skipped := time.Date(2024, 3, 31, 2, 30, 0, 0, central)
	binary, _ := skipped.MarshalBinary()
	json, _ := skipped.MarshalJSON()
	fmt.Printf("%v %#v %x %s %v\n", skipped, time.Date(-5, 14, 0, 25, 0, 0, -1, time.UTC), binary, json, time.Time{})
	for _, text := range []string{"2023-02-29", "2023-13-01", "23-01-01", "2023-01-01 é"} {
		_, err := time.Parse(time.DateOnly, text)
		fmt.Println(err)
	}
	for _, text := range []string{"1h15m30.5s", "-1.5µs", ".5m", "0", "2562048h", "5", "3d"} {
		fmt.Println(time.ParseDuration(text))
	}
}

func waiting() {
	start := time.Now()
	time.Sleep(2 * time.Millisecond)
	fmt.Println(time.Since(start) >= 2*time.Millisecond, start.Add(time.Hour).Sub(start), start.Round(0).Equal(start))
	fired := make(chan bool)
	time.AfterFunc(time.Millisecond, func() { fired <- true })
	ticker, timer := time.NewTicker(time.Millisecond), time.NewTimer(0)
	fmt.Println(<-fired, (<-ticker.C).Before(<-ticker.C), timer.Reset(time.Hour))
	select {
	case <-timer.C:
		fmt.Println("a stale value")
	case <-time.After(time.Millisecond):
		fmt.Println(timer.Stop(), timer.Stop())
	}
}

func main() {
	calendar()
	waiting()
}
