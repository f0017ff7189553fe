// parser exercises a compiler's kind of work: a lexer over a string, a recursive parser that
// returns errors, type switches over a tree, rewriting it, and printing it.
package main

import (
	"errors"
	"fmt"
	"math/rand"
	"strconv"
	"strings"
	"unicode"
)

type node any

type (
	number   int
	variable string
	binary   struct {
		operator    byte
		left, right node
	}
	call struct {
		name      string
		arguments []node
	}
)

type token struct {
	kind byte // 'n' for a number, 'w' for a word, 0 at the end, or else the character
	text string
}

type parser struct {
	source string
	offset int
	ahead  token
}

func (p *parser) span(belongs func(rune) bool) string {
	start := p.offset
	for p.offset < len(p.source) && belongs(rune(p.source[p.offset])) {
		p.offset++
	}
	return p.source[start:p.offset]
}

func (p *parser) next() token {
	taken := p.ahead
	p.span(unicode.IsSpace)
	if digits := p.span(unicode.IsDigit); digits != "" {
		p.ahead = token{'n', digits}
	} else if word := p.span(unicode.IsLetter); word != "" {
		p.ahead = token{'w', word}
	} else if p.offset < len(p.source) {
		p.ahead = token{kind: p.source[p.offset]}
		p.offset++
	} else {
		p.ahead = token{}
	}
	return taken
}

var precedence = [256]int{'|': 1, '+': 2, '-': 2, '*': 3}

func (p *parser) expression(above int) (node, error) {
	left, err := p.operand()
	for err == nil && precedence[p.ahead.kind] > above {
		operator := p.next().kind
		var right node
		right, err = p.expression(precedence[operator])
		left = &binary{operator, left, right}
	}
	return left, err
}

func (p *parser) operand() (node, error) {
	switch t := p.next(); {
	case t.kind == 'n':
		value, err := strconv.Atoi(t.text)
		return number(value), err
	case t.kind == '(':
		inner, err := p.expression(0)
		if err == nil && p.next().kind != ')' {
			err = errors.New("missing parenthesis")
		}
		return inner, err
	case t.kind != 'w':
		return nil, fmt.Errorf("unexpected %q", t.kind)
	case p.ahead.kind != '(':
		return variable(t.text), nil
	default:
		c := &call{name: t.text}
		for p.next().kind != ')' {
			argument, err := p.expression(0)
			if err != nil {
				return nil, err
			}
			c.arguments = append(c.arguments, argument)
		}
		return c, nil
	}
}

func apply(operator byte, a, b number) number {
	switch operator {
	case '+':
		return a + b
	case '-':
		return a - b
	case '*':
		return a * b
	}
	return a | b
}

func fold(n node, known map[variable]number) node {
	switch n := n.(type) {
	case variable:
		if value, found := known[n]; found {
			return value
		}
	case *binary:
		left, right := fold(n.left, known), fold(n.right, known)
		a, leftIsKnown := left.(number)
		if b, isKnown := right.(number); isKnown && leftIsKnown {
			return apply(n.operator, a, b) & 0xFFFF
		}
		return &binary{n.operator, left, right}
	case *call:
		folded := &call{name: n.name}
		for _, argument := range n.arguments {
			folded.arguments = append(folded.arguments, fold(argument, known))
		}
		return folded
	}
	return n
}

func write(out *strings.Builder, n node) {
	switch n := n.(type) {
	case number:
		out.WriteString(strconv.Itoa(int(n)))
	case variable:
		out.WriteString(string(n))
	case *binary:
		out.WriteByte('(')
		write(out, n.left)
		out.Write([]byte{' ', n.operator, ' '})
		write(out, n.right)
		out.WriteByte(')')
	case *call:
		out.WriteString(n.name)
		for i, argument := range n.arguments {
			out.WriteByte("(,"[min(i, 1)])
			write(out, argument)
		}
		out.WriteByte(')')
	}
}

var names = []variable{"width", "height", "x", "y", "offset", "scale"}

func generate(random *rand.Rand, depth int) node {
	switch choice := random.Intn(10); {
	case depth == 0 && choice < 5:
		return number(random.Intn(1000))
	case depth == 0:
		return names[random.Intn(len(names))]
	case choice == 0:
		return &call{"clamp", []node{generate(random, depth-1), generate(random, depth/2)}}
	}
	return &binary{"+-*|"[random.Intn(4)], generate(random, depth-1), generate(random, random.Intn(depth))}
}

func main() {
	random := rand.New(rand.NewSource(2))
	var read, written int
	for range 3000 {
		var text strings.Builder
		write(&text, generate(random, 14))
		known := map[variable]number{}
		for _, name := range names {
			p := parser{source: text.String()}
			p.next()
			tree, err := p.expression(0)
			if err != nil {
				panic(err)
			}
			known[name] = number(random.Intn(50))
			text.Reset()
			write(&text, fold(tree, known))
			read, written = read+len(p.source), written+text.Len()
		}
	}
	fmt.Println("read", read, "written", written)
}
