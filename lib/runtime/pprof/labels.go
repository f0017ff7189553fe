package pprof

import (
	"context"
	"internal/rt"
	"slices"
	"strconv"
	"strings"
)

type label struct{ key, value string }

// LabelSet holds pairs of a key and a value.
type LabelSet struct{ pairs []label }

// A labelList is what a context and a goroutine carry. It is one text, so that the signal handler
// can copy it: the keys in order, each followed by its value, and each of these after its length.
type labelList struct{ encoded string }

type contextKey struct{}

func appendCounted(text []byte, part string) []byte {
	return append(appendVarint(text, uint64(len(part))), part...)
}

func (l *labelList) each(visit func(key, value string) bool) {
	if l == nil {
		return
	}
	for in := (reader{l.encoded}); in.rest != ""; {
		if key := in.take(in.number()); !visit(key, in.take(in.number())) {
			return
		}
	}
}

func (l *labelList) String() string {
	var pairs []string
	for key, value := range l.each {
		pairs = append(pairs, strconv.Quote(key)+":"+strconv.Quote(value))
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}

func labelsOf(ctx context.Context) *labelList {
	list, _ := ctx.Value(contextKey{}).(*labelList)
	return list
}

// Labels makes a set of alternating keys and values. Of two equal keys, the later one counts.
// Labels appear in the CPU and goroutine profiles.
func Labels(args ...string) LabelSet {
	if len(args)%2 != 0 {
		panic("uneven number of arguments to pprof.Labels")
	}
	pairs := make([]label, len(args)/2)
	for i := range pairs {
		pairs[i] = label{args[2*i], args[2*i+1]}
	}
	return LabelSet{pairs}
}

// WithLabels returns a context that has the labels too, in place of any with the same keys.
func WithLabels(ctx context.Context, labels LabelSet) context.Context {
	pairs := make([]label, 0, 8)
	for key, value := range labelsOf(ctx).each {
		pairs = append(pairs, label{key, value})
	}
	pairs = append(pairs, labels.pairs...)
	slices.SortStableFunc(pairs, func(a, b label) int { return strings.Compare(a.key, b.key) })
	encoded := make([]byte, 0, 128)
	for i, pair := range pairs {
		if i == len(pairs)-1 || pairs[i+1].key != pair.key {
			encoded = appendCounted(appendCounted(encoded, pair.key), pair.value)
		}
	}
	return context.WithValue(ctx, contextKey{}, &labelList{string(encoded)})
}

// Label returns the context's value for a key, and whether there is one.
func Label(ctx context.Context, key string) (string, bool) {
	for each, value := range labelsOf(ctx).each {
		if each == key {
			return value, true
		}
	}
	return "", false
}

// ForLabels calls f with each of the context's labels, until it returns false.
func ForLabels(ctx context.Context, f func(key, value string) bool) { labelsOf(ctx).each(f) }

// SetGoroutineLabels gives the goroutine the context's labels. Those that it starts inherit them.
func SetGoroutineLabels(ctx context.Context) {
	if list := labelsOf(ctx); list != nil {
		rt.SetLabels(&list.encoded)
	} else {
		rt.SetLabels(nil)
	}
}

// Do calls f with the labels added to both the context and the goroutine. Afterwards the goroutine
// has the labels of ctx.
func Do(ctx context.Context, labels LabelSet, f func(context.Context)) {
	defer SetGoroutineLabels(ctx)
	inner := WithLabels(ctx, labels)
	SetGoroutineLabels(inner)
	f(inner)
}
