// Package unicode tests the properties of code points and converts their case.
package unicode

import (
	"internal/sorting"
	"internal/ucd"
)

const (
	MaxASCII        = '\u007F'
	MaxLatin1       = '\u00FF'
	MaxRune         = '\U0010FFFF'
	ReplacementChar = '\uFFFD'
)

// A RangeTable is a set of runes, as sorted ranges that do not overlap.
type RangeTable struct {
	R16         []Range16
	R32         []Range32 // from U+10000 on
	LatinOffset int       // how many of R16 end within Latin-1
}

// A Range16 holds every Stride'th rune from Lo to Hi inclusive.
type Range16 struct{ Lo, Hi, Stride uint16 }

// A Range32 holds every Stride'th rune from Lo to Hi inclusive.
type Range32 struct{ Lo, Hi, Stride uint32 }

// The long names of some categories.
var (
	Letter = L
	Upper  = Lu
	Lower  = Ll
	Title  = Lt
	Mark   = M
	Number = N
	Digit  = Nd
	Punct  = P
	Symbol = S
	Space  = Z
	Other  = C
)

var (
	GraphicRanges = []*RangeTable{L, M, N, P, S, Zs}
	PrintRanges   = []*RangeTable{L, M, N, P, S}
)

func onStride(r, low, stride uint32) bool { return r >= low && (stride == 1 || (r-low)%stride == 0) }

// Is reports whether r is in the table.
func Is(rangeTab *RangeTable, r rune) bool {
	code, short, long := uint32(r), rangeTab.R16, rangeTab.R32
	if i := sorting.Search(len(short), func(i int) bool { return uint32(short[i].Hi) >= code }); i < len(short) {
		return onStride(code, uint32(short[i].Lo), uint32(short[i].Stride))
	}
	i := sorting.Search(len(long), func(i int) bool { return long[i].Hi >= code })
	return i < len(long) && onStride(code, long[i].Lo, long[i].Stride)
}

// In reports whether r is in any of the tables.
func In(r rune, ranges ...*RangeTable) bool {
	for _, table := range ranges {
		if Is(table, r) {
			return true
		}
	}
	return false
}

// IsOneOf is In with its arguments the other way round.
func IsOneOf(ranges []*RangeTable, r rune) bool { return In(r, ranges...) }

func IsControl(r rune) bool { return uint32(r) < 0x20 || 0x7F <= r && r < 0xA0 }
func IsGraphic(r rune) bool { return ucd.IsGraphic(r) }
func IsPrint(r rune) bool   { return ucd.IsPrint(r) }
func IsSpace(r rune) bool   { return ucd.IsSpace(r) }
func IsLetter(r rune) bool  { return ucd.IsLetter(r) }
func IsUpper(r rune) bool   { return ucd.IsUpper(r) }
func IsLower(r rune) bool   { return ucd.ClassOf(r) == ucd.Lower }
func IsTitle(r rune) bool   { return ucd.ClassOf(r) == ucd.Title }
func IsMark(r rune) bool    { return ucd.ClassOf(r) == ucd.Mark }
func IsDigit(r rune) bool   { return '0' <= r && r <= '9' || r > MaxLatin1 && ucd.IsDigit(r) }
func IsNumber(r rune) bool  { return ucd.ClassOf(r)-ucd.Digit <= ucd.OtherNumber-ucd.Digit }
func IsPunct(r rune) bool   { return ucd.ClassOf(r) == ucd.Punct }
func IsSymbol(r rune) bool  { return ucd.ClassOf(r) == ucd.Symbol }
