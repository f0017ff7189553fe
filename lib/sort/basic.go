package sort

import (
	"cmp"
	"slices"
)

// IntSlice is the Interface of a []int in the order of slices.Sort.
type IntSlice []int

func (x IntSlice) Len() int           { return len(x) }
func (x IntSlice) Less(i, j int) bool { return cmp.Less(x[i], x[j]) }
func (x IntSlice) Swap(i, j int)      { x[i], x[j] = x[j], x[i] }
func (x IntSlice) Sort()              { Ints(x) }
func (x IntSlice) Search(v int) int   { return SearchInts(x, v) }

func Ints(x []int)                  { slices.Sort(x) }
func IntsAreSorted(x []int) bool    { return slices.IsSorted(x) }
func SearchInts(a []int, x int) int { return firstAtLeast(a, x) }

// Float64Slice is the Interface of a []float64 in the order of slices.Sort.
type Float64Slice []float64

func (x Float64Slice) Len() int             { return len(x) }
func (x Float64Slice) Less(i, j int) bool   { return cmp.Less(x[i], x[j]) }
func (x Float64Slice) Swap(i, j int)        { x[i], x[j] = x[j], x[i] }
func (x Float64Slice) Sort()                { Float64s(x) }
func (x Float64Slice) Search(v float64) int { return SearchFloat64s(x, v) }

func Float64s(x []float64)                      { slices.Sort(x) }
func Float64sAreSorted(x []float64) bool        { return slices.IsSorted(x) }
func SearchFloat64s(a []float64, x float64) int { return firstAtLeast(a, x) }

// StringSlice is the Interface of a []string in the order of slices.Sort.
type StringSlice []string

func (x StringSlice) Len() int            { return len(x) }
func (x StringSlice) Less(i, j int) bool  { return cmp.Less(x[i], x[j]) }
func (x StringSlice) Swap(i, j int)       { x[i], x[j] = x[j], x[i] }
func (x StringSlice) Sort()               { Strings(x) }
func (x StringSlice) Search(v string) int { return SearchStrings(x, v) }

func Strings(x []string)                     { slices.Sort(x) }
func StringsAreSorted(x []string) bool       { return slices.IsSorted(x) }
func SearchStrings(a []string, x string) int { return firstAtLeast(a, x) }

func firstAtLeast[E cmp.Ordered](a []E, x E) int {
	return Search(len(a), func(i int) bool { return a[i] >= x })
}
