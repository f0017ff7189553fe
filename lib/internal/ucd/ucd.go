// Package ucd classifies runes in constant time. It is apart from package unicode so that
// strconv and fmt do not depend on that package's large tables.
package ucd

// A Class is a general category, or a union of those that no function tells apart.
type Class uint8

const (
	Invisible Class = iota // controls, separators of lines, and what is not assigned
	Space
	Upper
	Lower
	Title
	OtherLetter
	Mark
	Digit
	OtherNumber
	Punct
	Symbol
)

// ClassOf walks a trie of three levels: 1,024 runes to a page, and 16 to a leaf.
func ClassOf(r rune) Class {
	if uint32(r) < 0x80 {
		return Class(ascii[r] - '0')
	}
	if uint32(r) > 0x10FFFF {
		return Invisible
	}
	leaf := entry(pages, entry(root, int(r>>10))<<6|int(r>>4&63))
	return Class(leaves[leaf<<4|int(r&15)] - '0')
}

// entry reads a number written as two digits in base 32.
func entry(table string, i int) int { return int(table[2*i]-'0')<<5 | int(table[2*i+1]-'0') }

func IsGraphic(r rune) bool { return ClassOf(r) != Invisible }
func IsPrint(r rune) bool   { return ClassOf(r) > Space || r == ' ' }
func IsLetter(r rune) bool  { return ClassOf(r)-Upper <= OtherLetter-Upper }
func IsUpper(r rune) bool   { return ClassOf(r) == Upper }
func IsDigit(r rune) bool   { return ClassOf(r) == Digit }

// IsSpace reports whether r has the property White_Space.
func IsSpace(r rune) bool {
	if uint32(r) < 0x80 {
		return r == ' ' || '\t' <= r && r <= '\r'
	}
	return r == 0x85 || r == 0x2028 || r == 0x2029 || ClassOf(r) == Space
}
