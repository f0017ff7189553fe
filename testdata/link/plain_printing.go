// Print and Println have a short way for strings and ints, which no other operand may take.
package main

import "fmt"

type name string

func (name) String() string { return "method" }

func main() {
	n, err := fmt.Println("a", -1, 2, "", "b")
	fmt.Println(n, err)
	fmt.Print("a", 1, 2, "b", "c", 3, "\n")
	fmt.Println()
	fmt.Print()
	fmt.Println("a", name("x"), int8(1))
	fmt.Println([]any{1: "after nil"}...)
	fmt.Println([]any{"a", 1, "b"}[1:]...)
	defer fmt.Println("deferred", n)
}
