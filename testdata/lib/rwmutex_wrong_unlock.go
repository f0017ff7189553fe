// RUnlock of a mutex that is held for writing is a fatal error.
// needs: go
package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
)

func main() {
	if len(os.Args) > 1 {
		var table sync.RWMutex
		table.Lock()
		table.RUnlock()
		fmt.Println("went unnoticed")
		return
	}
	self, _ := os.Executable()
	text, _ := exec.Command(self, "child").CombinedOutput()
	first, _, _ := strings.Cut(string(text), "\n")
	fmt.Println(first)
}
