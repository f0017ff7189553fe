package main

// The Unicode Character Database, as Go's public API reports it, so that both agree on a version.

import (
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// classes is in the order of the constants of lib/internal/ucd; anything else is 0.
var classes = []*unicode.RangeTable{
	1: unicode.Zs, unicode.Lu, unicode.Ll, unicode.Lt, unicode.L, unicode.M, unicode.Nd, unicode.N,
	unicode.P, unicode.S,
}

// releasesByVersion holds a build constraint for each version of Unicode that a supported Go has.
var releasesByVersion = map[string]string{"15.0.0": "!go1.27", "17.0.0": "go1.27"}

// saveForVersion writes the installed Go's tables beside those of the other versions.
func (s *source) saveForVersion(directory string) {
	releases, isKnown := releasesByVersion[unicode.Version]
	if !isKnown {
		log.Fatalf("add Unicode %s to releasesByVersion", unicode.Version)
	}
	major, _, _ := strings.Cut(unicode.Version, ".")
	constrained := new(source)
	constrained.printf("%s", strings.Replace(s.String(), "package ", "//go:build "+releases+"\n\npackage ", 1))
	constrained.save(directory + "/tables_unicode" + major + ".go")
}

// A level of the trie holds each distinct block once.
type level struct{ blocks []string }

// number returns the block's position as two digits in base 32, counted from '0'.
func (l *level) number(block string) string {
	at := slices.Index(l.blocks, block)
	if at < 0 {
		at, l.blocks = len(l.blocks), append(l.blocks, block)
	}
	return string([]byte{'0' + byte(at/32), '0' + byte(at%32)})
}

func (l *level) numberAll(text string, blockSize int) (numbers string) {
	for block := range slices.Chunk([]byte(text), blockSize) {
		numbers += l.number(string(block))
	}
	return numbers
}

func writeCharacterClasses() {
	var all []byte
	for r := range unicode.MaxRune + 1 {
		class := slices.IndexFunc(classes[1:], func(t *unicode.RangeTable) bool { return unicode.Is(t, r) })
		all = append(all, '0'+byte(class+1))
	}
	var leaves, pages level
	root := pages.numberAll(leaves.numberAll(string(all), 16), 2*64)
	s := newSource("ucd")
	s.printf("// Derived from the Unicode Character Database %s, by the Unicode Consortium.\n", unicode.Version)
	constant := func(name, text string) {
		lines := mapped(slices.Collect(slices.Chunk([]byte(text), 128)), func(b []byte) string { return string(b) })
		s.printf("\nconst %s = \"\" +\n\"%s\"\n", name, strings.Join(lines, "\" +\n\""))
	}
	constant("ascii", string(all[:0x80]))
	constant("root", root)
	constant("pages", strings.Join(pages.blocks, ""))
	constant("leaves", strings.Join(leaves.blocks, ""))
	s.saveForVersion("lib/internal/ucd")
}

func rangeTable(t *unicode.RangeTable) string {
	triple := func(lo, hi, stride any) string { return fmt.Sprintf("{%#x, %#x, %d}", lo, hi, stride) }
	var fields []string
	if len(t.R16) > 0 {
		fields = append(fields, "R16: []Range16"+braced(mapped(t.R16, func(r unicode.Range16) string {
			return triple(r.Lo, r.Hi, r.Stride)
		})))
	}
	if len(t.R32) > 0 {
		fields = append(fields, "R32: []Range32"+braced(mapped(t.R32, func(r unicode.Range32) string {
			return triple(r.Lo, r.Hi, r.Stride)
		})))
	}
	if t.LatinOffset > 0 {
		fields = append(fields, fmt.Sprint("LatinOffset: ", t.LatinOffset))
	}
	return "&RangeTable{" + strings.Join(fields, ", ") + "}"
}

func mapLiteral[V any](m map[string]V, value func(string) string) string {
	return braced(mapped(slices.Sorted(maps.Keys(m)), func(key string) string {
		return fmt.Sprintf("%q: %s", key, value(key))
	}))
}

func caseRanges(ranges []unicode.CaseRange) string {
	return braced(mapped(ranges, func(r unicode.CaseRange) string {
		deltas := fmt.Sprintf("%d, %d, %d", r.Delta[0], r.Delta[1], r.Delta[2])
		deltas = strings.ReplaceAll(deltas, fmt.Sprint(unicode.UpperLower), "UpperLower")
		return fmt.Sprintf("{%#x, %#x, d{%s}}", r.Lo, r.Hi, deltas)
	}))
}

func writeUnicodeTables() {
	s := newSource("unicode")
	s.printf("// Version is that of the Unicode Consortium's database, from which these tables derive.\n")
	s.printf("const Version = %q\n", unicode.Version)
	declared := map[*unicode.RangeTable]string{}
	group := func(name string, tables map[string]*unicode.RangeTable) {
		s.printf("\nvar %s = map[string]*RangeTable%s\n\n", name, mapLiteral(tables, func(key string) string { return key }))
		for _, key := range slices.Sorted(maps.Keys(tables)) {
			if declared[tables[key]] != "" {
				s.printf("var %s = %s\n", key, declared[tables[key]])
				continue
			}
			declared[tables[key]] = key
			s.printf("var %s = %s\n", key, rangeTable(tables[key]))
		}
	}
	group("Categories", unicode.Categories)
	group("Scripts", unicode.Scripts)
	group("Properties", unicode.Properties)
	folds := func(name string, tables map[string]*unicode.RangeTable) {
		s.printf("\nvar %s = map[string]*RangeTable%s\n", name, mapLiteral(tables, func(key string) string {
			return rangeTable(tables[key])[len("&RangeTable"):]
		}))
	}
	folds("FoldCategory", unicode.FoldCategory)
	folds("FoldScript", unicode.FoldScript)
	s.printf("\nvar CategoryAliases = map[string]string%s\n", mapLiteral(unicode.CategoryAliases, func(key string) string {
		return fmt.Sprintf("%q", unicode.CategoryAliases[key])
	}))
	s.printf("\nvar CaseRanges = []CaseRange%s\n", caseRanges(unicode.CaseRanges))
	s.printf("\nvar TurkishCase = SpecialCase%s\n", caseRanges(unicode.TurkishCase))
	s.printf("\nvar irregularFolds = [...][2]rune%s\n", braced(irregularFolds()))
	s.saveForVersion("lib/unicode")
}

// irregularFolds lists the runes for which SimpleFold is not just the other case.
func irregularFolds() (pairs []string) {
	for r := range unicode.MaxRune + 1 {
		other := unicode.ToLower(r)
		if other == r {
			other = unicode.ToUpper(r)
		}
		if next := unicode.SimpleFold(r); next != other {
			pairs = append(pairs, fmt.Sprintf("{%#x, %#x}", r, next))
		}
	}
	return pairs
}
