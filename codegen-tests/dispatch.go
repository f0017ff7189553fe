package p

type node interface{ kind() }

type leaf[T any] struct{ value T }

func (*leaf[T]) kind() {}

func Many(n node) int {
	switch n.(type) {
	case *leaf[int], *leaf[int8], *leaf[int16], *leaf[int32]: // amd64:"jmpq? \*"
		return 1
	case *leaf[uint], *leaf[uint8], *leaf[uint16], *leaf[uint32]:
		return 2
	}
	return 0
}

func Few(n node) int {
	switch n.(type) {
	case *leaf[int], *leaf[string]: // amd64:-"jmpq? \*",-"call"
		return 1
	}
	return 0
}

func Group(groups map[string][]int, key string) {
	groups[key] = append(groups[key], 1) // amd64:"call.*mapassign",-"call.*mapaccess"
}

var depth int

func Nested(work func()) {
	depth++
	defer func() { depth-- }() // amd64:-"call"
	work()
} // amd64:"(dec|sub|add)q.*depth"
