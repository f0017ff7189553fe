// errorcheck -d=ssa/check_bce/debug=1

// An unexported field that no code in its package can make negative is known not to be.
package p

type Lexer struct {
	src []byte
	pos int
}

func (l *Lexer) Start(src []byte) { l.src, l.pos = src, 0 }

func (l *Lexer) Finish() { l.pos = len(l.src) }

func (l *Lexer) Peek() byte {
	if l.pos < len(l.src) {
		return l.src[l.pos]
	}
	return 0
}

func (l *Lexer) SkipSpaces() {
	for l.pos < len(l.src) && l.src[l.pos] == ' ' {
		l.pos++
	}
}

func (l *Lexer) SkipDigits() {
	src, i := l.src, l.pos
	for i < len(src) && src[i]-'0' < 10 {
		i++
	}
	l.pos = i
}

type Seeker struct {
	src []byte
	pos int
}

func (s *Seeker) Seek(to int) { s.pos = to }

func (s *Seeker) Peek() byte {
	if s.pos < len(s.src) {
		return s.src[s.pos] // ERROR "Found IsInBounds$"
	}
	return 0
}

type Open struct {
	Src []byte
	Pos int
}

func (o *Open) Peek() byte {
	if o.Pos < len(o.Src) {
		return o.Src[o.Pos] // ERROR "Found IsInBounds$"
	}
	return 0
}
