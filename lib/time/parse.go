package time

// A ParseError says which element of the layout did not fit which part of the value.
type ParseError struct {
	Layout     string
	Value      string
	LayoutElem string
	ValueElem  string
	Message    string
}

func (e *ParseError) Error() string {
	problem := e.Message
	if problem == "" {
		problem = " as " + quoted(e.Layout) + ": cannot parse " + quoted(e.ValueElem) + " as " + quoted(e.LayoutElem)
	}
	return "parsing time " + quoted(e.Value) + problem
}

// Parse reads a time as layout shows. Without a zone it is in UTC, and a zone is looked up in Local.
func Parse(layout, value string) (Time, error) { return parseIn(layout, value, UTC, Local) }

// ParseInLocation is Parse with loc in the place of both UTC and Local.
func ParseInLocation(layout, value string, loc *Location) (Time, error) {
	return parseIn(layout, value, loc, loc)
}

const absent = -1 << 31

// A parser collects the fields of a time.
type parser struct {
	input
	outOfRange string // the name of a field

	year, month, day, yearDay   int
	hour, minute, second, nanos int
	isAM, isPM, isUTC           bool
	offset                      int
	zone                        string
}

func parseIn(layout, value string, unzoned, known *Location) (Time, error) {
	// Copies keep the arguments from escaping on the path without errors.
	fail := func(element, found, message string) (Time, error) {
		return Time{}, &ParseError{layout, string([]byte(value)), element, string([]byte(found)), message}
	}
	p := parser{input: input{rest: value}, month: absent, day: absent, yearDay: absent, offset: absent}
	rest := layout
	if isRFC3339(layout) && p.usualStart() {
		p.optionalFraction()
		if rest = "Z07:00"; p.rest == "Z" {
			rest, p.rest, p.isUTC = "", "", true
		}
	}
	for rest != "" {
		var literal, element string
		literal, element, rest = cutLayout(rest)
		if !p.literal(literal) {
			return fail(literal, p.rest, "")
		}
		before := p.rest
		p.element(element, rest)
		if p.outOfRange != "" {
			return fail(element, p.rest, ": "+p.outOfRange+" out of range")
		} else if p.failed {
			return fail(element, before, "")
		}
	}
	if p.rest != "" {
		return fail("", p.rest, ": extra text: "+quoted(p.rest))
	}
	if problem := p.settleDate(); problem != "" {
		return fail("", "", ": "+problem)
	}
	return p.locate(unzoned, known), nil
}

// usualStart reads "2006-01-02T15:04:05" in one step, or else changes nothing.
func (p *parser) usualStart() bool {
	s := p.rest
	if len(s) < 19 || s[4] != '-' || s[7] != '-' || s[10] != 'T' || s[13] != ':' || s[16] != ':' {
		return false
	}
	century, year, month, day := pair(s[0], s[1]), pair(s[2], s[3]), pair(s[5], s[6]), pair(s[8], s[9])
	hour, minute, second := pair(s[11], s[12]), pair(s[14], s[15]), pair(s[17], s[18])
	if max(century, year, day) > 99 || month < 1 || month > 12 || hour > 23 || max(minute, second) > 59 {
		return false
	}
	p.year, p.month, p.day = century*100+year, month, day
	p.hour, p.minute, p.second, p.rest = hour, minute, second, s[19:]
	return true
}

// pair returns the value of two digits, or 100 if they are not digits.
func pair(tens, ones byte) int {
	if !isDigit(tens) || !isDigit(ones) {
		return 100
	}
	return int(tens-'0')*10 + int(ones-'0')
}

func isBlank(c byte) bool { return c == ' ' }

// literal lets a run of spaces match any other, or the end.
func (p *parser) literal(text string) bool {
	for i := range len(text) {
		if text[i] != ' ' {
			if p.rest == "" || p.rest[0] != text[i] {
				return false
			}
			p.rest = p.rest[1:]
		} else if at(text, i+1) != ' ' && p.span(isBlank) == "" && p.rest != "" {
			return false
		}
	}
	return true
}

// bounded reads one or two digits.
func (p *parser) bounded(field string, leastDigits, low, high int) int {
	value := p.number(leastDigits, 2)
	if !p.failed && (value < low || value > high) {
		p.outOfRange = field
	}
	return value
}

func (p *parser) element(element, layoutAfter string) {
	switch width := len(element); element {
	case "":
	case "2006":
		p.year = p.number(4, 4)
	case "06":
		p.year = 1900 + p.signed(2)
		if p.year < 1969 {
			p.year += 100
		}
	case "1", "01":
		p.month = p.bounded("month", width, 1, 12)
	case "2", "02":
		p.day = p.number(width, 2)
	case "_2":
		p.accept(" ")
		p.day = p.number(1, 2)
	case "002":
		p.yearDay = p.number(3, 3)
	case "__2":
		_ = p.accept("  ") || p.accept(" ")
		p.yearDay = p.number(1, 3)
	case "15":
		p.hour = p.bounded("hour", 1, 0, 23)
	case "3", "03":
		p.hour = p.bounded("hour", width, 0, 12)
	case "4", "04":
		p.minute = p.bounded("minute", width, 0, 59)
	case "5", "05":
		p.second = p.bounded("second", width, 0, 59)
		if !isFraction(p.rest) || p.outOfRange != "" {
			break
		}
		if _, next, _ := cutLayout(layoutAfter); !isFraction(next) {
			p.optionalFraction()
		}
	case "January", "Jan":
		p.month = 1 + p.name(monthNames[:], width == 3)
	case "Monday", "Mon":
		p.name(weekdayNames[:], width == 3)
	case "PM", "pm":
		found, halves := p.take(2), halvesOfDay(element)
		p.require(found == halves[0] || found == halves[1])
		p.isAM, p.isPM = p.isAM || found == halves[0], p.isPM || found == halves[1]
	case "MST":
		if p.accept("UTC") {
			p.isUTC = true
		} else {
			p.zone = p.take(abbreviationLength(p.rest))
			p.require(p.zone != "")
		}
	default:
		if !isFraction(element) {
			p.numericZone(element)
		} else if element[1] == '9' {
			p.optionalFraction()
		} else {
			p.fixedFraction(width - 1)
		}
	}
}

// signed reads a field of fixed width, of which a sign may take one place.
func (p *parser) signed(width int) int {
	if sign := p.sign(); sign != 0 {
		return sign * p.number(width-1, width-1)
	}
	return p.number(width, width)
}

// name matches without regard to case, and returns an index.
func (p *parser) name(names []string, shortened bool) int {
	for index, name := range names {
		if shortened {
			name = name[:3]
		}
		n := 0
		for n < len(name) && at(p.rest, n)|0x20 == name[n]|0x20 {
			n++
		}
		if n == len(name) {
			p.take(n)
			return index
		}
	}
	p.failed = true
	return 0
}

func (p *parser) optionalFraction() {
	if isFraction(p.rest) && isDigit(at(p.rest, 1)) {
		p.take(1)
		p.setFraction(p.digits())
	}
}

func (p *parser) fixedFraction(count int) {
	p.require(isFraction(p.take(1)))
	field := input{rest: p.take(count)}
	sign := field.sign()
	if p.setFraction(field.rest); sign < 0 && p.nanos != 0 && !p.failed {
		p.outOfRange = "fractional second"
	} else if sign != 0 {
		p.require(field.rest != "")
		p.nanos /= 10
	}
}

func (p *parser) setFraction(digits string) {
	p.nanos = 0
	for i := range 9 {
		if p.nanos *= 10; i < len(digits) {
			p.require(isDigit(digits[i]))
			p.nanos += int(digits[i] - '0')
		}
	}
}

func (p *parser) numericZone(element string) {
	if element[0] == 'Z' && p.accept("Z") {
		p.isUTC = true
		return
	}
	field := input{rest: p.take(len(element))}
	for i := range len(element) {
		p.require(element[i] != ':' || at(field.rest, i) == ':')
	}
	if p.failed {
		return
	}
	sign := field.take(1)
	p.offset = 0
	for i, name := range [...]string{"hour", "minute", "second"} {
		value := 0
		if field.rest != "" && !field.failed {
			_ = i > 0 && at(element, 3) == ':' && field.accept(":")
			value = field.number(2, 2)
		}
		if !field.failed && (value > 60 || i == 0 && value > 24) {
			p.outOfRange = "time zone offset " + name
		}
		p.offset = p.offset*60 + value
	}
	if sign == "-" {
		p.offset = -p.offset
	}
	p.require(!field.failed && (sign == "+" || sign == "-"))
}

// abbreviationLength returns the length of what looks like the name of a zone, or 0.
func abbreviationLength(s string) int {
	if len(s) < 3 {
		return 0
	}
	if n := firstOf(s, "ChST", "MeST"); n > 0 {
		return n
	}
	in := input{rest: s}
	if isGMT := in.accept("GMT"); isGMT || s[0] == '+' || s[0] == '-' {
		bare := len(s) - len(in.rest)
		if in.sign() == 0 {
			return bare
		}
		digits := in.digits()
		if hours, used := decimalPrefix(digits); used == 0 || hours > 23 {
			return bare
		}
		return len(s) - len(in.rest)
	}
	name := in.span(isUpper)
	if n := len(name); n == 3 || name == "WITA" || (n == 4 || n == 5) && name[n-1] == 'T' {
		return n
	}
	return 0
}

// settleDate fills in the month and day, and says what is wrong with them, if anything.
func (p *parser) settleDate() (problem string) {
	if p.yearDay != absent {
		year, month, day := dateOf(dayNumber(p.year, January, p.yearDay))
		switch {
		case year != p.year:
			return "day-of-year out of range"
		case p.month != absent && p.month != int(month):
			return "day-of-year does not match month"
		case p.day != absent && p.day != day:
			return "day-of-year does not match day"
		}
		p.month, p.day = int(month), day
	}
	if p.month = max(p.month, 1); p.day == absent {
		p.day = 1
	}
	month := Month(p.month)
	if p.day < 1 || p.day > 28 && dayNumber(p.year, month, p.day) >= dayNumber(p.year, month+1, 1) {
		return "day out of range"
	}
	return ""
}

func (p *parser) locate(unzoned, known *Location) Time {
	if p.isPM && p.hour < 12 {
		p.hour += 12
	} else if p.isAM && p.hour == 12 {
		p.hour = 0
	}
	if p.isUTC || p.offset != absent || p.zone != "" {
		unzoned = UTC
	}
	t := Date(p.year, Month(p.month), p.day, p.hour, p.minute, p.second, p.nanos, unzoned)
	switch {
	case p.isUTC:
		return t
	case p.offset != absent:
		t = t.Add(-Duration(p.offset) * Second)
		if zone := known.periodAt(t.Unix()); zone.offset == p.offset && (p.zone == "" || p.zone == zone.abbreviation) {
			return t.In(known)
		}
	case p.zone != "":
		if offset, found := known.offsetNamed(p.zone, t.Unix()); found {
			return t.Add(-Duration(offset) * Second).In(known)
		}
		p.offset = 0
		if in := (input{rest: p.zone}); in.accept("GMT") {
			p.offset = in.sign() * in.number(0, len(in.rest)) * 3600
		}
	default:
		return t
	}
	return t.In(FixedZone(string([]byte(p.zone)), p.offset))
}
