package passing_test

import (
	"fmt"

	"example.test/sample/passing"
)

func ExampleDouble() {
	fmt.Println(passing.Double(2), `// Output: no`) // a remark
	fmt.Println("  \"é\"")
	// Output:
	// 4 // Output: no
	//   "é"
}

func Example_unordered() {
	fmt.Println("b\na")
	// Unordered output: a
	// b
}

func Example_compiledOnly() { panic("not run") }
