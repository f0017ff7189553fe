// The last value of a setting counts, and so does a change to GODEBUG while the program runs.
package main

import (
	"fmt"
	"math/rand"
	"os"
)

func report() {
	defer func() {
		rand.Seed(1)
		first := rand.Int63()
		rand.Seed(1)
		fmt.Println("recovered nil:", recover() == nil, "seeded:", first == rand.Int63())
	}()
	panic(nil)
}

func main() {
	report()
	os.Setenv("GODEBUG", "panicnil=0,randseednop=0,panicnil=1")
	report()
	os.Unsetenv("GODEBUG")
	report()
}
