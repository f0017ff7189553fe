package pprof

import (
	"errors"
	"internal/rt"
	"io"
	"sync"
	"time"
)

const (
	defaultHertz = 100
	// The runtime's buffer holds at least 3,000 samples.
	emptyingPeriod = 50 * time.Millisecond
)

type cpuProfile struct {
	hertz         int
	start         time.Time
	ticks         tally
	stop, stopped chan struct{}
}

var cpu struct {
	sync.Mutex
	current *cpuProfile
	output  io.Writer
}

// StartCPUProfile starts sampling where the program spends processor time. StopCPUProfile writes the
// result to w. It is an error if a profile is under way.
func StartCPUProfile(w io.Writer) error {
	cpu.Lock()
	defer cpu.Unlock()
	if cpu.current != nil {
		return errors.New("cpu profiling already in use")
	}
	p := &cpuProfile{start: time.Now(), stop: make(chan struct{}), stopped: make(chan struct{})}
	if p.hertz = rt.SwapCPURate(defaultHertz); p.hertz == 0 {
		p.hertz = defaultHertz
	}
	cpu.current, cpu.output = p, w
	go p.collect()
	return nil
}

// StopCPUProfile ends the profile that is under way, if any, and returns when it has been written.
func StopCPUProfile() {
	cpu.Lock()
	defer cpu.Unlock()
	p, w := cpu.current, cpu.output
	if p == nil {
		return
	}
	cpu.current, cpu.output = nil, nil
	rt.SwapCPURate(0)
	duration := time.Since(p.start)
	close(p.stop)
	<-p.stopped
	p.encode(duration).writeTo(w) // the signature leaves no way to report a failure
}

func (p *cpuProfile) collect() {
	defer close(p.stopped)
	rt.SetLabels(nil)
	ticker := time.NewTicker(emptyingPeriod)
	defer ticker.Stop()
	for isLast := false; !isLast; {
		select {
		case <-ticker.C:
		case <-p.stop:
			isLast = true
		}
		samples := rt.ReadSamples(rt.TakeCPUSamples)
		for i := range samples {
			// Most such words are data, which would keep equal stacks apart.
			if word := &samples[i].Values[rt.WordAtSp]; !isCode(uintptr(*word)) {
				*word = 0
			}
		}
		p.ticks.add(samples)
	}
}

func (p *cpuProfile) encode(duration time.Duration) *encoder {
	period, spent := int64(time.Second)/int64(p.hertz), valueType{"cpu", "nanoseconds"}
	profile := newEncoder(spent, period, valueType{"samples", "count"}, spent)
	profile.setTime(p.start, duration)
	symbols := symbolizer{foreign: readSymbols()}
	instructions := newInstructionIndex()
	for _, sample := range p.ticks.samples {
		var locations stack
		if len(sample.Stack) > 0 {
			callers := sample.Stack
			if leaf := instructions.describe(callers[0] - 1); leaf != nil {
				if callers = callers[1:]; leaf.isFrameless {
					callers = append([]uintptr{uintptr(sample.Values[rt.WordAtSp])}, callers...)
				}
				locations = stack{&leaf.location}
			}
			locations = symbols.extend(locations, callers)
		}
		ticks := sample.Values[rt.Ticks]
		profile.addSample(locations, []int64{ticks, ticks * period}, sample.Labels, 0)
	}
	return profile
}
