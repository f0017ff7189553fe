// Package metrics reads the runtime's figures by name. The names are gc's, and All lists those that
// gominic's runtime has. Any other reads as KindBad.
package metrics

import (
	"internal/debugvars"
	"math"
	"slices"
	"strings"
)

// ValueKind says which method of a Value may be called.
type ValueKind int

const (
	KindBad ValueKind = iota // there is no such metric
	KindUint64
	KindFloat64
	KindFloat64Histogram
)

// Description describes a metric.
type Description struct {
	Name        string // a path, a colon and a unit
	Description string
	Kind        ValueKind
	Cumulative  bool // it never goes down
}

// Float64Histogram is a distribution. Counts[i] is of the values from Buckets[i] up to, but without,
// Buckets[i+1]. Buckets is shared, and must not be changed.
type Float64Histogram struct {
	Counts  []uint64
	Buckets []float64
}

// Value is what Read found.
type Value struct {
	kind      ValueKind
	bits      uint64
	histogram *Float64Histogram
}

// Sample is a metric's name, and the place for its value.
type Sample struct {
	Name  string
	Value Value
}

// Kind returns the kind of the value. The other methods panic for any but their own.
func (v Value) Kind() ValueKind { return v.kind }

func (v Value) Uint64() uint64 {
	if v.kind != KindUint64 {
		panic("called Uint64 on non-uint64 metric value")
	}
	return v.bits
}

func (v Value) Float64() float64 {
	if v.kind != KindFloat64 {
		panic("called Float64 on non-float64 metric value")
	}
	return math.Float64frombits(v.bits)
}

func (v Value) Float64Histogram() *Float64Histogram {
	if v.kind != KindFloat64Histogram {
		panic("called Float64Histogram on non-Float64Histogram metric value")
	}
	return v.histogram
}

// All describes the metrics, in the order of their names.
func All() []Description {
	all := make([]Description, len(table))
	for i, entry := range table {
		all[i] = Description{entry.name, entry.description, entry.kind(), entry.isCumulative}
	}
	for uses := range debugvars.AllUses {
		text := "Times that the GODEBUG setting " + uses.Name + " changed what the program did."
		all = append(all, Description{usesPrefix + uses.Name + usesUnit, text, KindUint64, true})
	}
	slices.SortFunc(all, func(a, b Description) int { return strings.Compare(a.Name, b.Name) })
	return all
}

const usesPrefix, usesUnit = "/godebug/non-default-behavior/", ":events"

// usesNamed gives the zero Value unless a package of the program has such a setting.
func usesNamed(name string) Value {
	for uses := range debugvars.AllUses {
		if name == usesPrefix+uses.Name+usesUnit {
			return Value{kind: KindUint64, bits: uses.Load()}
		}
	}
	return Value{}
}

// Read sets the value of each sample. It reuses a histogram that the sample already has.
func Read(m []Sample) {
	var now snapshot
	for i := range m {
		value := &m[i].Value
		at, exists := slices.BinarySearchFunc(table, m[i].Name, func(entry metric, name string) int {
			return strings.Compare(entry.name, name)
		})
		if !exists {
			*value = usesNamed(m[i].Name)
			continue
		}
		value.kind = table[at].kind()
		switch read := table[at].read.(type) {
		case func(*snapshot) uint64:
			value.bits = read(&now)
		case func(*snapshot) float64:
			value.bits = math.Float64bits(read(&now))
		case func(*snapshot, *Float64Histogram):
			if value.histogram == nil {
				value.histogram = new(Float64Histogram)
			}
			read(&now, value.histogram)
		}
	}
}

type metric struct {
	name, description string
	isCumulative      bool
	read              any // one of the three kinds of function that Read calls
}

func (m metric) kind() ValueKind {
	switch m.read.(type) {
	case func(*snapshot) uint64:
		return KindUint64
	case func(*snapshot) float64:
		return KindFloat64
	}
	return KindFloat64Histogram
}
