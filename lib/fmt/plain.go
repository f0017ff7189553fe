package fmt

import (
	"os"
	"strconv"
)

// The compiler calls these in place of Print and Println when each operand is a string or an int.

func printPlain(a ...any) (n int, err error) {
	p := newPrinter()
	wasNumber := false
	for _, operand := range a {
		_, isNumber := operand.(int)
		if wasNumber && isNumber {
			p.putByte(' ')
		}
		p.plain(operand)
		wasNumber = isNumber
	}
	return p.finishWriting(os.Stdout)
}

func printlnPlain(a ...any) (n int, err error) {
	p := newPrinter()
	for i, operand := range a {
		if i > 0 {
			p.putByte(' ')
		}
		p.plain(operand)
	}
	p.putByte('\n')
	return p.finishWriting(os.Stdout)
}

func (p *printer) plain(operand any) {
	switch value := operand.(type) {
	case string:
		p.put(value)
	case int:
		p.out = strconv.AppendInt(p.out, int64(value), 10)
	}
}
