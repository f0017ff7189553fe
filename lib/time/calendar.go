package time

type Month int

const (
	January Month = iota + 1
	February
	March
	April
	May
	June
	July
	August
	September
	October
	November
	December
)

type Weekday int

const (
	Sunday Weekday = iota
	Monday
	Tuesday
	Wednesday
	Thursday
	Friday
	Saturday
)

var monthNames = [...]string{
	"January", "February", "March", "April", "May", "June",
	"July", "August", "September", "October", "November", "December",
}

var weekdayNames = [...]string{"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"}

func (m Month) String() string   { return nameOf(monthNames[:], "Month", int(m), 1) }
func (d Weekday) String() string { return nameOf(weekdayNames[:], "Weekday", int(d), 0) }

func nameOf(names []string, kind string, value, first int) string {
	if uint(value-first) < uint(len(names)) {
		return names[value-first]
	}
	return "%!" + kind + "(" + string(appendDigits(nil, uint64(value), 0)) + ")"
}

// Days count from the start of 1970. The conversions reckon in years that start in March, so that
// a leap day comes last, and in cycles of 400 years.
const (
	daysPerCycle      = 146097
	daysFromMarchZero = 719468
)

// dayNumber accepts any month and day, and carries the excess.
func dayNumber(year int, month Month, day int) int64 {
	years, sinceMarch := divide(int64(month-March), 12)
	cycles, y := divide(int64(year)+years, 400)
	inCycle := y*365 + y/4 - y/100 + (153*sinceMarch+2)/5
	return cycles*daysPerCycle + inCycle + int64(day-1) - daysFromMarchZero
}

func dateOf(days int64) (year int, month Month, day int) {
	cycles, rest := divide(days+daysFromMarchZero, daysPerCycle)
	y := (rest - rest/1460 + rest/36524 - rest/(daysPerCycle-1)) / 365
	rest -= y*365 + y/4 - y/100
	sinceMarch := (5*rest + 2) / 153
	day = int(rest-(153*sinceMarch+2)/5) + 1
	return int(cycles*400 + y + sinceMarch/10), Month((sinceMarch+2)%12 + 1), day
}

func weekdayOf(days int64) Weekday {
	_, weekday := divide(days+int64(Thursday), 7)
	return Weekday(weekday)
}

// ordinalOf returns the year and the day in it, counted from 1.
func ordinalOf(days int64) (year, day int) {
	year, _, _ = dateOf(days)
	return year, int(days - dayNumber(year, January, 0))
}

func clockOf(seconds int64) (hour, min, sec int) {
	return int(seconds / 3600), int(seconds / 60 % 60), int(seconds % 60)
}

// Date returns the Time that clocks in loc show as given. Values outside their ranges are carried.
// A time that is skipped or repeated at a transition is read in one of the two zones.
func Date(year int, month Month, day, hour, min, sec, nsec int, loc *Location) Time {
	if loc == nil {
		panic("time: missing Location in call to Date")
	}
	carry, nanos := divide(int64(nsec), billion)
	shown := dayNumber(year, month, day)*secondsPerDay + int64(hour*3600+min*60+sec) + carry
	guess := shown - loc.offsetAt(shown)
	return timeAt(shown-loc.offsetAt(guess)+secondsTo1970, nanos, nil).In(loc)
}

// shown returns the local day, and the seconds since its midnight.
func (t Time) shown() (days, seconds int64) {
	instant := t.Unix()
	return divide(instant+t.loc.offsetAt(instant), secondsPerDay)
}

func (t Time) days() int64 {
	days, _ := t.shown()
	return days
}

func (t Time) sinceMidnight() int64 {
	_, seconds := t.shown()
	return seconds
}

func (t Time) Date() (year int, month Month, day int) { return dateOf(t.days()) }
func (t Time) Weekday() Weekday                       { return weekdayOf(t.days()) }
func (t Time) Clock() (hour, min, sec int)            { return clockOf(t.sinceMidnight()) }
func (t Time) Hour() int                              { return int(t.sinceMidnight() / 3600) }
func (t Time) Minute() int                            { return int(t.sinceMidnight() / 60 % 60) }
func (t Time) Second() int                            { return int(t.sinceMidnight() % 60) }

func (t Time) Year() int {
	year, _, _ := t.Date()
	return year
}

func (t Time) Month() Month {
	_, month, _ := t.Date()
	return month
}

func (t Time) Day() int {
	_, _, day := t.Date()
	return day
}

// YearDay returns the day of the year, counted from 1.
func (t Time) YearDay() int {
	_, day := ordinalOf(t.days())
	return day
}

// ISOWeek returns the week of ISO 8601, which belongs to the year of its Thursday.
func (t Time) ISOWeek() (year, week int) {
	days := t.days()
	year, day := ordinalOf(days - int64(weekdayOf(days-1)) + 3)
	return year, (day + 6) / 7
}

// AddDate adds to the fields of the date, and carries any excess as Date does.
func (t Time) AddDate(years int, months int, days int) Time {
	today, seconds := t.shown()
	year, month, day := dateOf(today)
	return Date(year+years, month+Month(months), day+days, 0, 0, int(seconds), t.Nanosecond(), t.Location())
}
