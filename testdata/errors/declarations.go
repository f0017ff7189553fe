// errorcheck -e

// Declarations, and the cycles among them.
package p

import (
	"errors" // ERROR ".errors. imported and not used"
	text "strings" // ERROR ".strings. imported as text and not used"
)

var twice int

func twice() {} // ERROR "twice redeclared in this block"

var init = 1 // ERROR "cannot declare init - must be func"

const (
	lonely // ERROR "missing init expr for lonely"
	first, second = iota, iota
	third // ERROR "extra init expr"
	big     int8  = 128 // ERROR "cannot use 128 .* as int8 value in constant declaration \(overflows\)"
	list    []int = nil // ERROR "invalid constant type \[\]int"
	varying       = twice // ERROR "twice .* is not constant"
	huge          = 1 << 512 // ERROR "constant shift overflow"
)

var a, b = 1 // ERROR "assignment mismatch: 2 variables but 1 value"
var c, d = 1, 2, 3 // ERROR "extra init expr 3"

type loop struct{ next loop } // ERROR "invalid recursive type: loop refers to itself"

type ping [1]pong // ERROR "invalid recursive type ping"
type pong struct{ ping }

type sized [len(sized{})]int // ERROR "invalid recursive type: sized refers to itself"

type alias = []alias // ERROR "invalid recursive type: alias refers to itself"

type node struct {
	next     *node
	children []node
	lookup   func(node) map[string]node
}

var chicken = hatch() // ERROR "initialization cycle for chicken"

func hatch() int { return chicken }

const up, down = down, up // ERROR "initialization cycle for up"

type fields struct {
	name int
	name string // ERROR "name redeclared"
	*error // ERROR "embedded field type cannot be a pointer to an interface"
}

func (fields) name()  {} // ERROR "field and method with the same name name"
func (fields) other() {}
func (fields) other() {} // ERROR "method fields\.other already declared"

func (int) foreign() {} // ERROR "cannot define new methods on non-local type int"

type pointer *int

func (pointer) method() {} // ERROR "invalid receiver type pointer \(pointer or interface type\)"

type clash interface {
	error
	interface{ Error() int } // ERROR "duplicate method Error"
}

var _ map[[]int]int // ERROR "invalid map key type \[\]int"
var _ [-1]int // ERROR "invalid array length -1"
var _ [twice]int // ERROR "invalid array length twice"
var _ [...]int // ERROR "invalid use of \[\.\.\.\] array \(outside a composite literal\)"
var _ twice // ERROR "twice \(package-level variable\) is not a type"

func variadic(rest ...int, last int) {} // ERROR "can only use \.\.\. with final parameter"
