// Package list is a doubly linked list. A method that is given an element of another list, or a
// removed one, changes nothing.
package list

// An Element is one entry of a List.
type Element struct {
	before, after *Element // nil at the ends
	owner         *List
	Value         any
}

func (e *Element) Next() *Element { return e.after }
func (e *Element) Prev() *Element { return e.before }

// A List is empty as a zero value.
type List struct {
	first, last *Element
	count       int
}

func New() *List { return new(List) }

// Init empties l.
func (l *List) Init() *List {
	*l = List{}
	return l
}

func (l *List) Len() int        { return l.count }
func (l *List) Front() *Element { return l.first }
func (l *List) Back() *Element  { return l.last }

// join makes neighbours of a and b, where nil stands for an end of the list.
func (l *List) join(a, b *Element) {
	if a == nil {
		l.first = b
	} else {
		a.after = b
	}
	if b == nil {
		l.last = a
	} else {
		b.before = a
	}
}

func (l *List) add(v any, before, after *Element) *Element {
	e := &Element{owner: l, Value: v}
	l.join(before, e)
	l.join(e, after)
	l.count++
	return e
}

func (l *List) PushFront(v any) *Element { return l.add(v, nil, l.first) }
func (l *List) PushBack(v any) *Element  { return l.add(v, l.last, nil) }

func (l *List) InsertBefore(v any, mark *Element) *Element {
	if mark.owner != l {
		return nil
	}
	return l.add(v, mark.before, mark)
}

func (l *List) InsertAfter(v any, mark *Element) *Element {
	if mark.owner != l {
		return nil
	}
	return l.add(v, mark, mark.after)
}

// Remove takes e out of l, and returns its value.
func (l *List) Remove(e *Element) any {
	if e.owner == l {
		l.join(e.before, e.after)
		e.before, e.after, e.owner = nil, nil, nil
		l.count--
	}
	return e.Value
}

// place moves e between two neighbours, unless it is one of them.
func (l *List) place(e, before, after *Element) {
	if e.owner == l && e != before && e != after {
		l.join(e.before, e.after)
		l.join(before, e)
		l.join(e, after)
	}
}

func (l *List) MoveToFront(e *Element) { l.place(e, nil, l.first) }
func (l *List) MoveToBack(e *Element)  { l.place(e, l.last, nil) }

func (l *List) MoveBefore(e, mark *Element) {
	if mark.owner == l {
		l.place(e, mark.before, mark)
	}
}

func (l *List) MoveAfter(e, mark *Element) {
	if mark.owner == l {
		l.place(e, mark, mark.after)
	}
}

// PushBackList appends the values of other, which may be l.
func (l *List) PushBackList(other *List) {
	e := other.first
	for range other.count {
		l.PushBack(e.Value)
		e = e.after
	}
}

// PushFrontList prepends the values of other, which may be l.
func (l *List) PushFrontList(other *List) {
	e := other.last
	for range other.count {
		l.PushFront(e.Value)
		e = e.before
	}
}
