// Packages strings, bytes, unicode, utf8, utf16, path, io and bufio, on chosen and on random text.
package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

var random = rand.New(rand.NewSource(1))

var atoms = []string{
	"a", "b", "A", "ab", " ", "\t", "\n", "\r\n", ",", "/", ".", "..", "é", "É", "\xff", "\xe2\x82",
	"\u2003", "\ufffd", "K", "k", "\u212a", "*", "?", "[", "]", "-", "^", `\`, "😀", "0123456789",
}

func text(most int) (s string) {
	first, count := random.Intn(len(atoms)), 2+random.Intn(len(atoms))
	for range random.Intn(most + 1) {
		s += atoms[(first+random.Intn(count))%len(atoms)]
	}
	return s
}

func all(values ...any) []any { return values }

// digest prints a hash of what f returns for many pairs of a text and a short one.
func digest(name string, f func(s, t string) []any) {
	var hash uint32
	for range 400 {
		for _, c := range fmt.Appendf(nil, "%#v", f(text(14), text(2))) {
			hash = hash*31 + uint32(c)
		}
	}
	fmt.Printf("%s %08x\n", name, hash)
}

func isOdd(r rune) bool { return r%2 == 1 }
func shift(r rune) rune { return []rune{r, -1, r + 300}[r%3] }

func onStrings() {
	digest("search", func(s, t string) []any {
		r, _ := utf8.DecodeRuneInString(t)
		return all(strings.Index(s, t), strings.LastIndex(s, t), strings.Count(s, t), strings.IndexAny(s, t),
			strings.LastIndexAny(s, t), strings.IndexRune(s, r), strings.LastIndexFunc(s, isOdd),
			strings.Compare(s, t), strings.EqualFold(s, strings.ToUpper(s)), all(strings.Cut(s, t)))
	})
	digest("split", func(s, t string) []any {
		return all(strings.Split(s, t), strings.SplitAfterN(s, t, 3), strings.Fields(s), strings.FieldsFunc(s, isOdd),
			slices.Collect(strings.SplitSeq(s, t)), slices.Collect(strings.Lines(s)), slices.Collect(strings.FieldsSeq(s)))
	})
	digest("trim", func(s, t string) []any {
		return all(strings.Trim(s, t), strings.TrimSpace(s), strings.TrimFunc(s, isOdd), strings.TrimSuffix(s, t))
	})
	digest("transform", func(s, t string) []any {
		return all(strings.ToLower(s), strings.Title(s), strings.Map(shift, s), strings.ToValidUTF8(s, t),
			strings.Replace(s, t, "<>", 2), strings.Repeat(t, 3), strings.Join([]string{s, s}, t),
			strings.NewReplacer(t, "1", "ab", "2", "a", "3").Replace(s))
	})
	digest("bytes", func(s, t string) []any {
		b, sep := []byte(s), []byte(t)
		for _, piece := range bytes.Fields(b) {
			_ = append(piece, '!')
		}
		return all(b, bytes.Split(b, sep), bytes.Trim(b, t), bytes.TrimSpace(b), bytes.ToUpper(b), bytes.Runes(b),
			bytes.ReplaceAll(b, sep, nil), bytes.LastIndex(b, sep), bytes.Join([][]byte{b, nil}, sep), all(bytes.Cut(b, sep)))
	})
	digest("utf", func(s, t string) []any {
		return all(utf8.ValidString(s), utf8.RuneCountInString(s), all(utf8.DecodeLastRuneInString(s)),
			utf8.FullRuneInString(t), utf16.Decode(utf16.Encode([]rune(s))[min(len(s), 1):]))
	})
	digest("path", func(s, t string) []any {
		matched, err := path.Match(t+"*", s)
		return all(path.Clean(s), path.Join(t, s), path.Dir(s), path.Base(s), path.Ext(s), matched, err == nil)
	})
}

func onStreams() {
	digest("reader", func(s, _ string) (seen []any) {
		r := bufio.NewReaderSize(io.MultiReader(strings.NewReader(s), bytes.NewReader([]byte(s))), 16)
		return all(fmt.Sprint(r.ReadRune()), r.UnreadRune() == nil, fmt.Sprint(r.Peek(5)), fmt.Sprint(r.ReadLine()),
			fmt.Sprint(r.Discard(2)), fmt.Sprint(r.ReadString(',')), fmt.Sprint(r.UnreadByte()), fmt.Sprint(io.ReadAll(r)))
	})
	digest("scanner", func(s, _ string) (seen []any) {
		for _, split := range []bufio.SplitFunc{bufio.ScanLines, bufio.ScanWords, bufio.ScanRunes} {
			scanner := bufio.NewScanner(strings.NewReader(s))
			scanner.Buffer(make([]byte, 2), 20)
			for scanner.Split(split); scanner.Scan(); {
				seen = append(seen, scanner.Text())
			}
			seen = append(seen, fmt.Sprint(scanner.Err()))
		}
		return seen
	})
	var queue bytes.Buffer
	digest("writer", func(s, t string) []any {
		w := bufio.NewWriterSize(&queue, 8)
		w.WriteString(s)
		w.WriteRune('é')
		w.Write([]byte(t))
		return all(w.Buffered(), w.Flush(), string(queue.Next(20)), queue.Len(), fmt.Sprint(queue.ReadString('/')))
	})

	r, w := io.Pipe()
	go func() {
		io.CopyN(io.MultiWriter(w, io.Discard), io.NewSectionReader(strings.NewReader("0123456789"), 2, 6), 5)
		w.CloseWithError(errors.New("the end"))
	}()
	var copied strings.Builder
	fmt.Println(io.ReadFull(io.TeeReader(r, &copied), make([]byte, 9)))
	fmt.Println(copied.String())
}

// A slice that is written between two calls must be read again.
func afterWrites() {
	b := []byte(" abc ")
	for i := range b {
		before := bytes.HasPrefix(b[i:], []byte("x"))
		b[i] = 'x'
		fmt.Println(before, bytes.HasPrefix(b[i:], []byte("x")), len(bytes.TrimSpace(b)), utf8.RuneCount(b))
	}
}

func main() {
	onStrings()
	onStreams()
	afterWrites()
	var hash uint32
	for r := rune(-1); r <= unicode.MaxRune+1; r += 1 + r>>12&0xFF {
		for _, is := range []func(rune) bool{
			unicode.IsLetter, unicode.IsUpper, unicode.IsLower, unicode.IsDigit, unicode.IsNumber,
			unicode.IsSpace, unicode.IsPunct, unicode.IsSymbol, unicode.IsMark, unicode.IsPrint,
		} {
			if hash *= 31; is(r) {
				hash++
			}
		}
		hash += uint32(unicode.ToUpper(r) + 3*unicode.ToLower(r) + 5*unicode.SimpleFold(r))
	}
	fmt.Println(hash, unicode.Is(unicode.Scripts["Greek"], 'λ'), unicode.In('7', unicode.Han, unicode.Letter))

	defer func() { fmt.Println(recover()) }()
	var original strings.Builder
	original.WriteByte('a')
	duplicate := original
	duplicate.WriteByte('b')
}
