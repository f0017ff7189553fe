package unicode

import "internal/sorting"

// The indexes of CaseRange.Delta.
const (
	UpperCase = iota
	LowerCase
	TitleCase
	MaxCase
)

// UpperLower is the Delta of a range in which upper and lower case alternate.
const UpperLower = MaxRune + 1

// A CaseRange says what to add to the runes from Lo to Hi inclusive to reach each case.
type CaseRange struct {
	Lo, Hi uint32
	Delta  d
}

type d [MaxCase]rune // the name is part of Go's API

// A SpecialCase holds the mappings in which one language departs from CaseRanges.
type SpecialCase []CaseRange

var AzeriCase = TurkishCase

// convert reports false when no range holds r.
func convert(ranges []CaseRange, toCase int, r rune) (rune, bool) {
	i := sorting.Search(len(ranges), func(i int) bool { return ranges[i].Hi >= uint32(r) })
	if i == len(ranges) || uint32(r) < ranges[i].Lo {
		return r, false
	}
	if delta := ranges[i].Delta[toCase]; delta != UpperLower {
		return r + delta, true
	}
	upper := r - (r-rune(ranges[i].Lo))&1
	if toCase == LowerCase {
		return upper + 1, true
	}
	return upper, true
}

// To converts r to UpperCase, LowerCase or TitleCase.
func To(toCase int, r rune) rune {
	if uint(toCase) >= MaxCase {
		return ReplacementChar
	}
	r, _ = convert(CaseRanges, toCase, r)
	return r
}

// fromASCII converts r, toggling the case of the 26 letters from first on without a search.
func fromASCII(first rune, toCase int, r rune) rune {
	if r > MaxASCII {
		return To(toCase, r)
	}
	if uint32(r-first) < 26 {
		return r ^ 0x20
	}
	return r
}

func ToUpper(r rune) rune { return fromASCII('a', UpperCase, r) }
func ToLower(r rune) rune { return fromASCII('A', LowerCase, r) }
func ToTitle(r rune) rune { return fromASCII('a', TitleCase, r) }

func (special SpecialCase) to(toCase int, r rune) rune {
	if converted, found := convert(special, toCase, r); found {
		return converted
	}
	return To(toCase, r)
}

func (special SpecialCase) ToUpper(r rune) rune { return special.to(UpperCase, r) }
func (special SpecialCase) ToLower(r rune) rune { return special.to(LowerCase, r) }
func (special SpecialCase) ToTitle(r rune) rune { return special.to(TitleCase, r) }

// SimpleFold returns the next larger rune that folds as r does, or else the smallest.
func SimpleFold(r rune) rune {
	switch {
	case r > MaxASCII || r == 'k' || r == 's':
		return foldByTables(r)
	case uint32(r|0x20-'a') <= 'z'-'a':
		return r ^ 0x20
	}
	return r
}

//go:noinline
func foldByTables(r rune) rune {
	folds := &irregularFolds
	i := sorting.Search(len(folds), func(i int) bool { return uint32(folds[i][0]) >= uint32(r) })
	if i < len(folds) && folds[i][0] == r {
		return folds[i][1]
	}
	if lower := ToLower(r); lower != r {
		return lower
	}
	return ToUpper(r)
}
