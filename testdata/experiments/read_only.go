// flags: -experiment=roslices

// [].T shows a slice or string without a copy, and nothing writes through it.
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"reflect"
	"sort"
	"strings"
	"testing"
)

//go:noinline
func commas(view [].byte) (n int) {
	for _, c := range view {
		if c == ',' {
			n++
		}
	}
	return n
}

func last[T any](view [].T) T { return view[len(view)-1] }

//go:noinline
func escaping() [].int {
	local := [3]int{4, 5, 6}
	return local[:]
}

func refused(write func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	write()
	return
}

var kept [].byte

var constant [].byte = "static"

func main() {
	text := strings.Repeat("a,b", 50)
	fmt.Println(commas(text), commas([]byte("x,y")), commas(",,"), testing.AllocsPerRun(10, func() { kept = text }))

	row := []int{3, 2, 1}
	var view, empty [].int = row, nil
	row[1] = 9
	copied := make([]int, 2)
	fmt.Println(len(view), cap(view[:1]), view[1:][0], last(view), last(row), empty == nil, view != nil)
	fmt.Println(append([]int(nil), view...), copy(copied, view), copied, [2]int(view), escaping())
	fmt.Println(string(kept[:3]), string(constant), string([].byte(text)[:1]))

	// The owner can still write, so a string made from the view must be a copy.
	buffer := []byte("old")
	var window [].byte = buffer
	before := string(window)
	buffer[0] = 'b'
	fmt.Println(before, string(window))

	var box any = view
	_, isSlice := box.([]int)
	_, isView := box.([].int)
	fmt.Printf("%T %v %s %v %v\n", box, box, window, isSlice, isView)

	value := reflect.ValueOf(view)
	reflect.ValueOf(window).Bytes()[0] = 'x'
	fmt.Println(value.Index(0).CanSet(), value.Slice(0, 1).Index(0).CanSet(),
		value.CanConvert(reflect.TypeOf(row)), value.CanConvert(reflect.TypeOf(&[1]int{})))
	fmt.Println(
		refused(value.Clear),
		refused(func() { reflect.Copy(value, reflect.ValueOf(copied)) }),
		refused(func() { reflect.Append(value.Slice(0, 0), reflect.ValueOf(0)) }),
		refused(func() { reflect.Swapper(view)(0, 1) }),
		refused(func() { sort.Slice(view, func(i, j int) bool { return view[i] < view[j] }) }),
		binary.Read(bytes.NewReader([]byte("new")), binary.BigEndian, window) != nil,
	)
	fmt.Println(row, string(buffer))
}
