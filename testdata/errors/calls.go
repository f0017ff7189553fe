// errorcheck -e

// Calls of functions and of built-in functions.
package p

import "unsafe"

func two(a int, b string)         {}
func many(first int, rest ...int) {}
func pair() (int, int)            { return 0, 0 }

func functions(n int, list []int) {
	two(1)              // ERROR "not enough arguments in call to two"
	two(1, "a", 2)      // ERROR "too many arguments in call to two"
	two("a", "b")       // ERROR "cannot use .a. .* as int value in argument to two"
	two(pair())         // ERROR "cannot use pair\(\) .* as string value in argument to two"
	two(1, list...)     // ERROR "cannot use \.\.\. in call to non-variadic two"
	many()              // ERROR "not enough arguments in call to many"
	many(1, 2, list...) // ERROR "too many arguments in call to many"
	n()                 // ERROR "invalid operation: cannot call n.*: int is not a function"

	many(pair())
	many(1, list...)
}

type outer struct{ *inner }
type inner struct{ field int }

func builtins(n int, real float64, list []int, table map[int]int, in <-chan int, o outer) {
	_ = append(n, 1)             // ERROR "invalid append: argument must be a slice; have n"
	_ = append(list, "a")        // ERROR "cannot use .a. .* as int value in argument to append"
	copy(list, "a")              // ERROR "invalid copy: arguments list .* and .a. .* have different element types int and byte"
	_ = len(n)                   // ERROR "invalid argument: n .* for built-in len"
	_ = cap(table)               // ERROR "invalid argument: table .* for built-in cap"
	_ = len(list, list)          // ERROR "invalid operation: too many arguments for len\(list, list\) \(expected 1, found 2\)"
	delete(list, 1)              // ERROR "invalid argument: list .* is not a map"
	delete(table, "a")           // ERROR "cannot use .a. .* as int value in argument to delete"
	close(in)                    // ERROR "invalid operation: cannot close receive-only channel in"
	clear(n)                     // ERROR "invalid argument: cannot clear n.*: argument must be \(or constrained by\) map or slice"
	_ = make(int)                // ERROR "invalid argument: cannot make int: type must be slice, map, or channel"
	_ = make([]int)              // ERROR "invalid operation: make\(\[\]int\) expects 2 or 3 arguments; found 1"
	_ = make([]int, -1)          // ERROR "invalid argument: index -1 .* must not be negative"
	_ = make([]int, 2, 1)        // ERROR "invalid argument: length and capacity swapped"
	_ = min(n, real)             // ERROR "invalid argument: mismatched types int \(previous argument\) and float64 \(type of real\)"
	_ = max(list)                // ERROR "invalid argument: list .* cannot be ordered"
	_ = complex(n, n)            // ERROR "invalid argument: arguments have type int, expected floating-point"
	_ = imag(real)               // ERROR "invalid argument: argument has type float64, expected complex type"
	_ = new(nil)                 // ERROR "use of untyped nil in argument to new"
	println(nil)                 // ERROR "use of untyped nil in argument to built-in println"
	len(list)                    // ERROR "len\(list\) .* is not used"
	_ = len                      // ERROR "len \(built-in\) must be called"
	_ = unsafe.Sizeof(int)       // ERROR "int \(type\) is not an expression"
	_ = unsafe.Offsetof(o.field) // ERROR "invalid argument: field field is embedded via a pointer in outer"
	_ = unsafe.Slice(n, 1)       // ERROR "invalid argument: n .* is not a pointer"
}

func arrays() [2]int { return [2]int{} }

var grid [2][3]int

const (
	_ = len(grid[1])
	_ = len(arrays()) // ERROR "len\(arrays\(\)\) .* is not constant"
)
