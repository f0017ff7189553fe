// The runtime recurses over nested interface values, here on a small stack among others.
package main

import (
	"fmt"
	"reflect"
	"sync"
)

type cons struct {
	tail any
	head int
}

func list(n int, end any) any {
	for i := range n {
		end = cons{[1]any{end}, i}
	}
	return end
}

func failure(action func()) (message any) {
	defer func() { message = recover() }()
	action()
	return nil
}

// Each call has 3 KB of arguments on the stack, so one of them is the first not to fit.
func callDeeply(depth int) int {
	params := make([]reflect.Type, 127)
	args := make([]reflect.Value, len(params))
	for i := range params {
		params[i], args[i] = reflect.TypeFor[[]int](), reflect.ValueOf([]int{i})
	}
	var function reflect.Value
	calls := 0
	function = reflect.MakeFunc(reflect.FuncOf(params, nil, false), func(in []reflect.Value) []reflect.Value {
		if calls += int(in[126].Index(0).Int()) / 126; calls < depth {
			function.Call(args)
		}
		return nil
	})
	function.Call(args)
	return calls
}

func main() {
	var started, done sync.WaitGroup
	release := make(chan int)
	started.Add(200)
	for range 200 {
		done.Go(func() { started.Done(); <-release })
	}
	started.Wait()
	finished := make(chan bool)
	go func() {
		const depth = 20_000
		fmt.Println(list(depth, 1) == list(depth, 1), list(depth, 1) == list(depth, 2))
		counts := map[any]int{list(depth, 1): 1}
		counts[list(depth, 1)]++
		fmt.Println(len(counts), counts[list(depth, 1)], counts[list(depth, 2)])
		fmt.Println(failure(func() { _ = list(depth, []int{}) == list(depth, []int{}) }))
		fmt.Println(failure(func() { counts[list(depth, []int{})]++ }))
		fmt.Println(callDeeply(200))
		finished <- true
	}()
	<-finished
	close(release)
	done.Wait()
	fmt.Println("ok")
}
