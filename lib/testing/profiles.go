package testing

import (
	"cmp"
	"flag"
	"io"
	"os"
	"path"
	"runtime"
	"runtime/pprof"
	"sync"
)

var profiles struct {
	cover, cpu, memory, block, mutex     string
	memoryRate, blockRate, mutexFraction int
	cpuFile                              *os.File
	finishing                            sync.Once
}

func defineProfileFlags() {
	p := &profiles
	flag.StringVar(&p.cover, "test.coverprofile", "", "write the counts of coverage to `file`")
	flag.StringVar(&p.cpu, "test.cpuprofile", "", "write a CPU profile to `file`")
	flag.StringVar(&p.memory, "test.memprofile", "", "write a profile of allocations to `file`")
	flag.StringVar(&p.block, "test.blockprofile", "", "write a profile of waits to `file`")
	flag.StringVar(&p.mutex, "test.mutexprofile", "", "write a profile of contended locks to `file`")
	flag.IntVar(&p.memoryRate, "test.memprofilerate", 0, "set runtime.MemProfileRate to `rate`")
	flag.IntVar(&p.blockRate, "test.blockprofilerate", 1, "call runtime.SetBlockProfileRate with `rate`")
	flag.IntVar(&p.mutexFraction, "test.mutexprofilefraction", 1, "sample one in `n` waits for a lock")
}

// outputPath places a relative name under -test.outputdir.
func outputPath(name string) string {
	for _, directory := range []string{options.outputDir, startDirectory} {
		if !path.IsAbs(name) {
			name = path.Join(directory, name)
		}
	}
	return name
}

func createOutput(name string) *os.File {
	file, err := os.Create(outputPath(name))
	if err != nil {
		giveUp("testing: %v", err)
	}
	return file
}

// writeOutput does nothing for an empty name.
func writeOutput(name string, write func(io.Writer) error) {
	if name == "" {
		return
	}
	file := createOutput(name)
	if err := cmp.Or(write(file), file.Close()); err != nil {
		giveUp("testing: can't write %s: %v", name, err)
	}
}

func startProfiles() {
	p := &profiles
	if p.cover != "" && covered == nil {
		giveUp("testing: cannot use -test.coverprofile because test binary was not built with coverage enabled")
	}
	if p.memoryRate > 0 {
		runtime.MemProfileRate = p.memoryRate
		runtime.GC() // ends the runs of free objects that were cut for the old rate
	}
	if p.block != "" && p.blockRate >= 0 {
		runtime.SetBlockProfileRate(p.blockRate)
	}
	if p.mutex != "" {
		runtime.SetMutexProfileFraction(p.mutexFraction)
	}
	if p.cpu != "" && p.cpuFile == nil {
		p.cpuFile = createOutput(p.cpu)
		if err := pprof.StartCPUProfile(p.cpuFile); err != nil {
			giveUp("testing: can't start cpu profile: %v", err)
		}
	}
}

// finishProfiles acts once: at the end of the first M.Run, or when the time is up.
func finishProfiles() {
	p := &profiles
	p.finishing.Do(func() {
		if p.cpuFile != nil {
			pprof.StopCPUProfile()
			p.cpuFile.Close()
		}
		if p.memory != "" {
			runtime.GC() // the profile is as of the last collection
		}
		for _, each := range [][2]string{{p.memory, "allocs"}, {p.block, "block"}, {p.mutex, "mutex"}} {
			writeOutput(each[0], func(w io.Writer) error { return pprof.Lookup(each[1]).WriteTo(w, 0) })
		}
		if covered != nil {
			reportCoverage()
		}
	})
}
