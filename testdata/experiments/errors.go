// errorcheck -e -experiment=appendassign,assigncopy,roslices

// What the experiments still refuse.
package p

import "unsafe"

type cell struct {
	value int
	pair  [2]int
	next  *cell
}

func (c *cell) reset() {}

func appending(list []int, boxes []any, text string) {
	list += list          // ERROR "cannot use list .* as int value in append assignment"
	list -= 1             // ERROR "mismatched types"
	_ = list + 1          // ERROR "mismatched types"
	copy(list, boxes)     // ERROR "different element types"
	copy(boxes, text)     // ERROR "different element types"
	_ = append(list, boxes...) // ERROR "cannot use boxes"
}

func variadic(...int) {}

func fill[S ~[]int](S) {}

func writes(view [].int, cells [].cell, row []int) {
	view[0] = 1                // ERROR "read-only"
	view[0]++                  // ERROR "read-only"
	cells[0].value = 1         // ERROR "read-only"
	cells[0].pair[1] = 1       // ERROR "read-only"
	_ = &view[0]               // ERROR "read-only"
	_ = cells[0].pair[:]       // ERROR "read-only"
	cells[0].reset()           // ERROR "read-only"
	copy(view, row)            // ERROR "read-only"
	_ = append(view, 1)        // ERROR "read-only"
	view += 1                  // ERROR "read-only"
	clear(view)                // ERROR "read-only"
	_ = unsafe.SliceData(view) // ERROR "read-only"
	row = view[1:]             // ERROR "cannot use view.* read-only"
	_ = []int(view)            // ERROR "cannot convert view.* read-only"
	variadic(view...)          // ERROR "cannot use view.* read-only"
	_ = (*[1]int)(view)        // ERROR "cannot convert view"
	_ = (*[]int)(&view)        // ERROR "cannot convert &view"
	fill(view)                 // ERROR "does not satisfy"
	for _, view[0] = range row { // ERROR "read-only"
	}

	copy(row, view)
	cells[0].next.value = 1
}

func generic[S []int | [].int](s S) {
	s[0] = 1 // ERROR "read-only"
	clear(s) // ERROR "read-only"
}
