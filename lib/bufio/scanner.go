package bufio

import (
	"errors"
	"internal/rt"
	"internal/ucd"
	"io"
	"unicode/utf8"
)

// MaxScanTokenSize bounds a Scanner's buffer, unless Buffer sets another bound.
const MaxScanTokenSize = 64 << 10

var (
	ErrTooLong         = errors.New("bufio.Scanner: token too long")
	ErrNegativeAdvance = errors.New("bufio.Scanner: SplitFunc returns negative advance count")
	ErrAdvanceTooFar   = errors.New("bufio.Scanner: SplitFunc returns advance count beyond input")
	ErrBadReadCount    = errors.New("bufio.Scanner: Read returned impossible count")
	// ErrFinalToken, from a SplitFunc, ends the scan without an error.
	ErrFinalToken = errors.New("final token")
)

// A SplitFunc finds the first token of data, and says how many bytes it used up. A nil token asks
// for more data.
type SplitFunc func(data []byte, atEOF bool) (advance int, token []byte, err error)

// A Scanner reads one token at a time; lines, unless told otherwise.
type Scanner struct {
	source            io.Reader
	split             SplitFunc
	held              []byte // what was read; its capacity is the whole buffer
	next              int    // held[next:] is not yet split
	limit             int
	token             []byte
	ended             error // why there is no more input; io.EOF gives way to any other error
	stalls            int   // tokens in a row that used up nothing
	started, finished bool
}

func NewScanner(r io.Reader) *Scanner {
	return &Scanner{source: r, split: ScanLines, limit: MaxScanTokenSize}
}

// Split sets the split function, before the first Scan.
func (s *Scanner) Split(split SplitFunc) {
	if s.started {
		panic("Split called after Scan")
	}
	s.split = split
}

// Buffer sets the first buffer and how large it may grow, before the first Scan.
func (s *Scanner) Buffer(buf []byte, max int) {
	if s.started {
		panic("Buffer called after Scan")
	}
	s.held, s.limit = buf[:0], max
}

// Bytes returns the token, which the next Scan may overwrite.
func (s *Scanner) Bytes() []byte { return s.token }
func (s *Scanner) Text() string  { return string(s.token) }

// Err returns the first error other than io.EOF.
func (s *Scanner) Err() error {
	if s.ended == io.EOF {
		return nil
	}
	return s.ended
}

func (s *Scanner) end(err error) {
	if s.Err() == nil {
		s.ended = err
	}
}

// Scan moves to the next token, and reports false at the end of the input or on an error.
func (s *Scanner) Scan() bool {
	s.started = true
	for !s.finished {
		if s.next < len(s.held) || s.ended != nil {
			if found, goOn := s.cut(); found || !goOn {
				return found
			}
		}
		if s.ended != nil {
			s.held, s.next = s.held[:0], 0
			return false
		}
		if !s.makeRoom() {
			s.end(ErrTooLong)
			return false
		}
		s.read()
	}
	return false
}

// cut asks the split function for a token.
func (s *Scanner) cut() (found, goOn bool) {
	data := s.held[s.next:]
	advance, token, err := s.split(data, s.ended != nil)
	switch {
	case err == nil && uint(advance) <= uint(len(data)):
		s.next, s.token = s.next+advance, token
		if token == nil {
			return false, true
		}
		if s.stalls++; advance > 0 || s.ended == nil {
			s.stalls = 0
		} else if s.stalls > patience {
			panic("bufio.Scan: too many empty tokens without progressing")
		}
		return true, true
	case err == ErrFinalToken:
		s.token, s.finished = token, true
		return token != nil, false
	case err != nil:
		s.end(err)
	case advance < 0:
		s.end(ErrNegativeAdvance)
	default:
		s.end(ErrAdvanceTooFar)
	}
	return false, false
}

// makeRoom reports false if the buffer is full and may not grow.
func (s *Scanner) makeRoom() bool {
	room, size := s.held[:0], cap(s.held)
	if len(s.held) < size && s.next <= size/2 {
		return true
	}
	if s.next == 0 {
		if size >= s.limit {
			return false
		}
		if size *= 2; size == 0 {
			size = usualSize
		}
		room = make([]byte, 0, min(size, s.limit))
	}
	s.held, s.next = append(room, s.held[s.next:]...), 0
	return true
}

func (s *Scanner) read() {
	free := s.held[len(s.held):cap(s.held)]
	for range patience + 1 {
		n, err := s.source.Read(free)
		if uint(n) > uint(len(free)) {
			n, err = 0, ErrBadReadCount
		}
		if s.held, s.ended = s.held[:len(s.held)+n], err; n > 0 || err != nil {
			return
		}
	}
	s.ended = io.ErrNoProgress
}

// ScanBytes makes a token of each byte.
func ScanBytes(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if len(data) == 0 {
		return 0, nil, nil
	}
	return 1, data[:1], nil
}

var encodedRuneError = [...]byte{0xEF, 0xBF, 0xBD}

// ScanRunes makes a token of each rune. A malformed byte becomes U+FFFD.
func ScanRunes(data []byte, atEOF bool) (advance int, token []byte, err error) {
	switch r, size := utf8.DecodeRune(data); {
	case r != utf8.RuneError || size > 1:
		return size, data[:size], nil
	case size == 0 || !atEOF && !utf8.FullRune(data):
		return 0, nil, nil
	}
	return 1, encodedRuneError[:], nil
}

// ScanLines makes a token of each line, without its "\n" or "\r\n".
func ScanLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if end := rt.IndexByte(data, '\n'); end >= 0 {
		return end + 1, withoutReturn(data[:end]), nil
	}
	if !atEOF || len(data) == 0 {
		return 0, nil, nil
	}
	return len(data), withoutReturn(data), nil
}

// ScanWords makes a token of each run without white space.
func ScanWords(data []byte, atEOF bool) (advance int, token []byte, err error) {
	start := 0
	for at := 0; at < len(data); {
		if c := data[at]; ' ' < c && c < utf8.RuneSelf {
			at++
			continue
		}
		r, size := utf8.DecodeRune(data[at:])
		if ucd.IsSpace(r) {
			if at > start {
				return at + size, data[start:at], nil
			}
			start += size
		}
		at += size
	}
	if atEOF && start < len(data) {
		return len(data), data[start:], nil
	}
	return start, nil, nil
}
