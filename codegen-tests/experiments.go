// asmcheck -experiment=appendassign,assigncopy,roslices

package codegen

//go:noinline
func consume(view [].byte) {}

func stringAsView(text string) [].byte {
	// amd64:-"call"
	return text
}

func passString(text string) {
	// amd64:1"call",1"call.*consume"
	consume(text)
}

func sumView(view [].int) (sum int) {
	for i := range view {
		// amd64:-"call"
		sum += view[i]
	}
	return sum
}

func appendAssign(s []int, v int) []int {
	// amd64:1"call",1"call.*growslice"
	s += v
	return s
}

func appendCall(s []int, v int) []int {
	// amd64:1"call",1"call.*growslice"
	s = append(s, v)
	return s
}

func copyIdentical(to, from []int) {
	// amd64:"call.*memmove"
	copy(to, from)
}

func copyPointers(to []any, from []*int) {
	// amd64:-"call"
	copy(to, from)
}
