// errorcheck -e

// Operators, indexing, selectors, literals and conversions.
package p

type point struct{ x, y int }

type shape interface{ area() float64 }

type left struct{ shared int }
type right struct{ shared int }
type both struct {
	left
	right
}

func (p *point) move() {}

func pair() (count int, err error) { return 0, nil }
func nothing()                     {}

func operators(n int, small uint8, real float64, list []int, at *point, s shape, box any) {
	_ = n + 1.5            // ERROR "1\.5 .* truncated to int"
	_ = small + 300        // ERROR "300 .* overflows uint8"
	_ = n + real           // ERROR "invalid operation: n \+ real \(mismatched types int and float64\)"
	_ = n + "a"            // ERROR "invalid operation: n \+ .a. \(mismatched types int and untyped string\)"
	_ = real % 2           // ERROR "invalid operation: operator % not defined on real"
	_ = !n                 // ERROR "invalid operation: operator ! not defined on n"
	_ = n / 0              // ERROR "invalid operation: division by zero"
	_ = list == list       // ERROR "invalid operation: list == list \(slice can only be compared to nil\)"
	_ = nil == nil         // ERROR "invalid operation: nil == nil \(operator == not defined on untyped nil\)"
	_ = at < at            // ERROR "invalid operation: at < at \(operator < not defined on pointer\)"
	_ = n == nil           // ERROR "invalid operation: n == nil \(mismatched types int and untyped nil\)"
	_ = s == 1             // ERROR "invalid operation: s == 1 \(mismatched types shape and untyped int\)"
	_ = box == 1<<70       // ERROR "1 << 70 .* overflows int"
	_ = 1 << -1            // ERROR "invalid operation: negative shift count -1"
	_ = 1 << real          // ERROR "invalid operation: shift count real .* must be integer"
	_ = real << 1          // ERROR "invalid operation: shifted operand real .* must be integer"
	var _ float64 = 1 << n // ERROR "invalid operation: shifted operand 1 \(type float64\) must be integer"
	_ = -uint(1)           // ERROR "-uint\(1\) .* overflows uint"
	_ = int8(100) * 2      // ERROR "int8\(100\) \* 2 .* overflows int8"
	_ = *n                 // ERROR "invalid operation: cannot indirect n"
	_ = &pair              // ERROR "invalid operation: cannot take address of pair"
	_ = <-n                // ERROR "invalid operation: cannot receive from non-channel int n"
	_ = pair() + 1         // ERROR "multiple-value pair\(\) .* in single-value context"
	_ = nothing()          // ERROR "nothing\(\) \(no value\) used as value"

	_ = real / 0
	_ = box == 1
	_ = list == nil
	var _ int = 1.0 << n
}

func indexing(n int, real float64, list []int, table map[string]int, text string) {
	_ = n[0]        // ERROR "cannot index n"
	_ = list[real]  // ERROR "invalid argument: index real .* must be integer"
	_ = list[-1]    // ERROR "invalid argument: index -1 .* must not be negative"
	_ = table[1]    // ERROR "cannot use 1 .* as string value in map index"
	_ = "abc"[3]    // ERROR "invalid argument: index 3 out of bounds \[0:3\]"
	_ = list[2:1]   // ERROR "invalid slice indices: 1 < 2"
	_ = text[0:1:2] // ERROR "invalid operation: 3-index slice of string"
	_ = [2]int{}[:] // ERROR "cannot slice unaddressable value \[2\]int\{\}"
	_ = &table["a"] // ERROR "invalid operation: cannot take address of table\[.a.\]"
}

func selectors(p point, b both, s shape, indirect *shape) {
	_ = p.z         // ERROR "p\.z undefined \(type point has no field or method z\)"
	_ = p.X         // ERROR "p\.X undefined \(type point has no field or method X, but does have field x\)"
	_ = b.shared    // ERROR "ambiguous selector b\.shared"
	_ = point.move  // ERROR "invalid method expression point\.move \(needs pointer receiver \(\*point\)\.move\)"
	point{}.move()  // ERROR "cannot call pointer method move on point"
	indirect.area() // ERROR "indirect\.area undefined \(type \*shape is pointer to interface, not interface\)"
	_ = s.(point)   // ERROR "impossible type assertion: s\.\(point\)"
	_ = p.(shape)   // ERROR "invalid operation: p .* is not an interface"
}

func literals(n int) {
	_ = point{1}                       // ERROR "too few values in struct literal of type point"
	_ = point{1, 2, 3}                 // ERROR "too many values in struct literal of type point"
	_ = point{z: 1}                    // ERROR "unknown field z in struct literal of type point"
	_ = point{x: 1, x: 2}              // ERROR "duplicate field name x in struct literal"
	_ = point{x: 1, 2}                 // ERROR "mixture of field:value and value elements in struct literal"
	_ = both{left: {}}                 // ERROR "missing type in composite literal"
	_ = [1]int{1, 2}                   // ERROR "index 1 is out of bounds \(>= 1\)"
	_ = []int{1: 1, 1: 2}              // ERROR "duplicate index 1 in array or slice literal"
	_ = []int{n: 1}                    // ERROR "index n must be integer constant"
	_ = map[string]int{"a": 1, "a": 2} // ERROR "duplicate key .a. in map literal"
	_ = map[string]int{1}              // ERROR "missing key in map literal"
	_ = int{}                          // ERROR "invalid composite literal type int"

	_ = map[any]int{1: 1, 1.0: 2, "1": 3}
	_ = []*point{{1, 2}}
}

func conversions(real float64, p point) {
	_ = int(1.5)     // ERROR "cannot convert 1\.5 .* to type int"
	_ = uint8(256)   // ERROR "constant 256 overflows uint8"
	_ = string(real) // ERROR "cannot convert real .* to type string"
	_ = []byte(1)    // ERROR "cannot convert 1 .* to type \[\]byte"
	_ = shape(p)     // ERROR "cannot convert p .* to type shape: point does not implement shape \(missing method area\)"
	_ = int()        // ERROR "missing argument in conversion to int"
	_ = int(1, 2)    // ERROR "too many arguments in conversion to int"
}
