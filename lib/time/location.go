package time

import (
	"internal/sorting"
	"sync"
)

// A Location is the history of the clocks of some place. A nil or zero one is UTC.
type Location struct {
	name    string
	zones   []zoneKind // the first holds before any change
	changes []change   // in order
	future  *rule      // holds from the last change on; may be nil
	usual   period     // the one in which it was loaded, which most instants lie in
}

type zoneKind struct {
	abbreviation string
	offset       int // seconds east of UTC
	isSummer     bool
}

// Instants in this file are seconds since 1970.
type change struct {
	at   int64
	zone int
}

const dawn, doom int64 = -1 << 63, 1<<63 - 1

// A period is the time from start until end in which one zone holds.
type period struct {
	zoneKind
	start, end int64
}

func (p *period) holds(instant int64) bool { return p.start <= instant && instant < p.end }

var (
	universal  = Location{name: "UTC"}
	system     Location
	systemRead sync.Once

	UTC = &universal
	// Local is the zone that $TZ names, or else that of /etc/localtime.
	Local = &system
)

func (l *Location) loaded() *Location {
	if l == &system {
		systemRead.Do(loadSystem)
	} else if l == nil {
		return &universal
	}
	return l
}

func (l *Location) String() string { return l.loaded().name }

func newFixedZone(name string, offset int) *Location {
	zone := zoneKind{abbreviation: name, offset: offset}
	return &Location{name: name, zones: []zoneKind{zone}, usual: period{zone, dawn, doom}}
}

// Nameless zones of whole hours are shared, so that Times parsed from the same text are ==.
var hourZones struct {
	once  sync.Once
	zones [12 + 1 + 14]*Location
}

// FixedZone returns a Location that is always offset seconds east of UTC.
func FixedZone(name string, offset int) *Location {
	index := offset/3600 + 12
	if name != "" || offset%3600 != 0 || uint(index) >= uint(len(hourZones.zones)) {
		return newFixedZone(name, offset)
	}
	hourZones.once.Do(func() {
		for i := range hourZones.zones {
			hourZones.zones[i] = newFixedZone("", (i-12)*3600)
		}
	})
	return hourZones.zones[index]
}

func (l *Location) offsetAt(instant int64) int64 {
	if l == nil || l == &universal {
		return 0
	}
	if usual := &l.loaded().usual; usual.holds(instant) {
		return int64(usual.offset)
	}
	return int64(l.periodAt(instant).offset)
}

func (l *Location) periodAt(instant int64) period {
	if l = l.loaded(); len(l.zones) == 0 {
		return period{zoneKind{abbreviation: "UTC"}, dawn, doom}
	}
	if l.usual.holds(instant) {
		return l.usual
	}
	p := period{l.zones[0], dawn, doom}
	next := sorting.Search(len(l.changes), func(i int) bool { return l.changes[i].at > instant })
	if next > 0 {
		p.zoneKind, p.start = l.zones[l.changes[next-1].zone], l.changes[next-1].at
	}
	if next < len(l.changes) {
		p.end = l.changes[next].at
	} else if l.future != nil {
		ruled := l.future.periodAt(instant)
		p = period{ruled.zoneKind, max(p.start, ruled.start), ruled.end}
	}
	return p
}

// offsetNamed looks up an abbreviation, and prefers what it meant when clocks showed `shown`.
func (l *Location) offsetNamed(abbreviation string, shown int64) (offset int, found bool) {
	for _, zone := range l.loaded().zones {
		if zone.abbreviation != abbreviation {
			continue
		}
		if then := l.periodAt(shown - int64(zone.offset)); then.abbreviation == abbreviation {
			return then.offset, true
		}
		if !found {
			offset, found = zone.offset, true
		}
	}
	return offset, found
}

// A rule is a TZ string of POSIX, such as "CET-1CEST,M3.5.0,M10.5.0/3".
type rule struct {
	winter, summer zoneKind // summer.isSummer is false if clocks never change
	begins, ends   yearlyDate
}

type yearlyDate struct {
	month         Month // 0 if day counts from the start of the year
	week, day     int   // week 5 is the last; day is a Weekday in a month
	skipsLeapDays bool
	seconds       int
}

func (d yearlyDate) in(year int, zone zoneKind) int64 {
	days := dayNumber(year, January, 1+d.day)
	switch {
	case d.month != 0:
		days = dayNumber(year, d.month, 1)
		days += int64((d.day-int(weekdayOf(days))+7)%7 + 7*(d.week-1))
		if days >= dayNumber(year, d.month+1, 1) {
			days -= 7
		}
	case d.skipsLeapDays && d.day >= 60:
		days = dayNumber(year, March, d.day-59)
	case d.skipsLeapDays:
		days--
	}
	return days*secondsPerDay + int64(d.seconds-zone.offset)
}

func (r *rule) periodAt(instant int64) period {
	p := period{r.winter, dawn, doom}
	if !r.summer.isSummer {
		return p
	}
	consider := func(at int64, zone zoneKind) {
		if at > instant {
			p.end = min(p.end, at)
		} else if at >= p.start {
			p.start, p.zoneKind = at, zone
		}
	}
	year, _, _ := dateOf(instant / secondsPerDay)
	for y := year - 1; y <= year+1; y++ {
		consider(r.begins.in(y, r.winter), r.summer)
		consider(r.ends.in(y, r.summer), r.winter)
	}
	return p
}

// parseRule returns nil for a malformed rule.
func parseRule(text string) *rule {
	in, r := input{rest: text}, new(rule)
	r.winter = zoneKind{in.ruleName(), -in.ruleSeconds(), false}
	if in.rest != "" {
		r.summer = zoneKind{in.ruleName(), r.winter.offset + 3600, true}
		if in.rest != "" && in.rest[0] != ',' {
			r.summer.offset = -in.ruleSeconds()
		}
		if in.rest == "" {
			in.rest = ",M3.2.0,M11.1.0" // those of the United States
		}
		r.begins, r.ends = in.ruleDate(), in.ruleDate()
	}
	if in.failed || in.rest != "" {
		return nil
	}
	return r
}

func (in *input) ruleName() (name string) {
	if in.accept("<") {
		name = in.span(func(c byte) bool { return c != '>' })
		in.take(1)
		return name
	}
	name = in.span(func(c byte) bool { return isUpper(c &^ 0x20) })
	in.require(len(name) >= 3)
	return name
}

func (in *input) ruleSeconds() int {
	sign, seconds := in.sign()|1, in.number(1, 3)*3600
	for unit := 60; unit > 0 && in.accept(":"); unit /= 60 {
		seconds += in.number(1, 2) * unit
	}
	return sign * seconds
}

func (in *input) ruleDate() (d yearlyDate) {
	in.require(in.accept(","))
	if in.accept("M") {
		d.month = Month(in.number(1, 2))
		in.require(January <= d.month && d.month <= December && in.accept("."))
		d.week = in.number(1, 1)
		in.require(in.accept("."))
	} else {
		d.skipsLeapDays = in.accept("J")
	}
	d.day, d.seconds = in.number(1, 3), 2*3600
	if in.accept("/") {
		d.seconds = in.ruleSeconds()
	}
	return d
}
