// needs: go

// Programs tell the library's frames from their own by the folder of the file.
package main

import (
	"fmt"
	"runtime"
	"strings"
)

func main() {
	sources := runtime.GOROOT() + "/src/"
	fmt.Println(len(sources) > len("/src/"))
	strings.Map(func(r rune) rune {
		pcs := make([]uintptr, 8)
		for frames, more := runtime.CallersFrames(pcs[:runtime.Callers(1, pcs)]), true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			pkg, _, _ := strings.Cut(frame.Function, ".")
			if !strings.HasPrefix(pkg, "internal/") {
				fmt.Println(pkg, strings.HasPrefix(frame.File, sources+pkg+"/"))
			}
		}
		return r
	}, "x")
}
