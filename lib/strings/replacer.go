package strings

import (
	"io"
	"sync"
)

// A Replacer makes several replacements in one pass. It is safe for concurrent use.
type Replacer struct {
	pairs []string
	built sync.Once
	// A trie of the old strings, whose first level is a table.
	root   trieNode
	starts *[256]*trieNode
	// What each byte becomes, if all the strings are single bytes.
	translation *[256]byte
}

type trieNode struct {
	replacement int // its index in pairs, or 0 if no old string ends here
	labels      []byte
	children    []*trieNode
}

// NewReplacer takes pairs of old and new strings. At each position the first old string that
// matches is replaced, and the search goes on after it.
func NewReplacer(oldnew ...string) *Replacer {
	if len(oldnew)%2 != 0 {
		panic("strings.NewReplacer: odd argument count")
	}
	return &Replacer{pairs: append([]string(nil), oldnew...)}
}

func (node *trieNode) child(label byte) *trieNode {
	for i, own := range node.labels {
		if own == label {
			return node.children[i]
		}
	}
	return nil
}

func (r *Replacer) build() {
	for i := len(r.pairs) - 1; i > 0; i -= 2 {
		node := &r.root
		for _, label := range []byte(r.pairs[i-1]) {
			if node.child(label) == nil {
				node.labels, node.children = append(node.labels, label), append(node.children, new(trieNode))
			}
			node = node.child(label)
		}
		node.replacement = i
	}
	r.starts = new([256]*trieNode)
	for i, label := range r.root.labels {
		r.starts[label] = r.root.children[i]
	}
	for _, each := range r.pairs {
		if len(each) != 1 {
			return
		}
	}
	r.translation = new([256]byte)
	for c, node := range r.starts {
		if r.translation[c] = byte(c); node != nil {
			r.translation[c] = r.pairs[node.replacement][0]
		}
	}
}

func translate(s string, table *[256]byte) string {
	for same := range len(s) {
		if table[s[same]] == s[same] {
			continue
		}
		out := []byte(s)
		for i := same; i < len(out); i++ {
			out[i] = table[out[i]]
		}
		return freeze(out)
	}
	return s
}

// match returns the index of the replacement for the first old string that is a prefix of s and
// not empty, or 0.
func (r *Replacer) match(s string) int {
	best := 0
	for node, depth := r.starts[s[0]], 1; node != nil; depth++ {
		if node.replacement != 0 && (best == 0 || node.replacement < best) {
			best = node.replacement
		}
		if depth == len(s) {
			break
		}
		node = node.child(s[depth])
	}
	return best
}

// Replace returns s with all replacements made.
func (r *Replacer) Replace(s string) string {
	if len(r.pairs) == 2 && r.pairs[0] != "" {
		return ReplaceAll(s, r.pairs[0], r.pairs[1])
	}
	r.built.Do(r.build)
	if r.translation != nil {
		return translate(s, r.translation)
	}
	var out []byte
	copied := 0 // how much of s is accounted for in out
	replace := func(at, index int) {
		if out == nil {
			out = make([]byte, 0, len(s)+len(s)/8+len(r.pairs[index]))
		}
		out = append(append(out, s[copied:at]...), r.pairs[index]...)
		copied = at + len(r.pairs[index-1])
	}
	ofEmpty, starts := r.root.replacement, r.starts
	for at := 0; at < len(s); at++ {
		if starts[s[at]] == nil && ofEmpty == 0 {
			continue
		}
		// An empty match does not keep a longer one from following at the same place.
		index := r.match(s[at:])
		if ofEmpty != 0 && (index == 0 || ofEmpty < index) {
			replace(at, ofEmpty)
		}
		if index != 0 {
			replace(at, index)
			at = copied - 1
		}
	}
	if ofEmpty != 0 {
		replace(len(s), ofEmpty)
	}
	if out == nil {
		return s
	}
	return freeze(append(out, s[copied:]...))
}

// WriteString writes s to w with all replacements made.
func (r *Replacer) WriteString(w io.Writer, s string) (n int, err error) {
	if s = r.Replace(s); s == "" {
		return 0, nil
	}
	return io.WriteString(w, s)
}
