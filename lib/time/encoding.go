package time

import "errors"

// appendRFC3339 refuses a time that the standard cannot express.
func (t Time) appendRFC3339(b []byte, method string) ([]byte, error) {
	if year := t.Year(); year < 0 || year > 9999 {
		return nil, errors.New("Time." + method + ": year outside of range [0,9999]")
	}
	if _, offset := t.Zone(); max(offset, -offset) >= secondsPerDay {
		return nil, errors.New("Time." + method + ": timezone hour outside of range [0,23]")
	}
	return t.AppendFormat(b, RFC3339Nano), nil
}

func (t Time) AppendText(b []byte) ([]byte, error) { return t.appendRFC3339(b, "AppendText") }

func (t Time) MarshalText() ([]byte, error) {
	return t.appendRFC3339(make([]byte, 0, len(RFC3339Nano)), "MarshalText")
}

func (t Time) MarshalJSON() ([]byte, error) {
	b, err := t.appendRFC3339(append(make([]byte, 0, len(RFC3339Nano)+2), '"'), "MarshalJSON")
	if err != nil {
		return nil, err
	}
	return append(b, '"'), nil
}

func (t *Time) UnmarshalText(data []byte) (err error) {
	*t, err = Parse(RFC3339, string(data))
	return err
}

// UnmarshalJSON leaves t as it is for null.
func (t *Time) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if len(data) < 2 || data[0] != '"' || data[len(data)-1] != '"' {
		return errors.New("Time.UnmarshalJSON: input is not a JSON string")
	}
	return t.UnmarshalText(data[1 : len(data)-1])
}

// The binary form is a version, and then these big-endian numbers: seconds since the zero Time (8
// bytes), nanoseconds (4), minutes of offset or -1 for UTC (2), and in version 2 its seconds (1).
const binaryLength = 15

func appendBigEndian(b []byte, value int64, size int) []byte {
	for size--; size >= 0; size-- {
		b = append(b, byte(value>>(8*size)))
	}
	return b
}

// bigEndian reads a signed number.
func (in *input) bigEndian(size int) (value int64) {
	for _, c := range []byte(in.take(size)) {
		value = value<<8 | int64(c)
	}
	return value << (64 - 8*size) >> (64 - 8*size)
}

func (t Time) AppendBinary(b []byte) ([]byte, error) {
	_, offset := t.Zone()
	minutes, version := offset/60, byte(1)
	if minutes == -1 || minutes != int(int16(minutes)) {
		return b, errors.New("Time.MarshalBinary: unexpected zone offset")
	}
	if t.Location() == UTC {
		minutes = -1
	} else if offset%60 != 0 {
		version = 2
	}
	b = appendBigEndian(append(b, version), t.seconds(), 8)
	b = appendBigEndian(appendBigEndian(b, t.nanos(), 4), int64(minutes), 2)
	return appendBigEndian(b, int64(offset%60), int(version-1)), nil
}

func (t Time) MarshalBinary() ([]byte, error) {
	b, err := t.AppendBinary(make([]byte, 0, binaryLength+1))
	if err != nil {
		return nil, err
	}
	return b, nil
}

func (t *Time) UnmarshalBinary(data []byte) error {
	switch {
	case len(data) == 0:
		return errors.New("Time.UnmarshalBinary: no data")
	case data[0] != 1 && data[0] != 2:
		return errors.New("Time.UnmarshalBinary: unsupported version")
	case len(data) != binaryLength+int(data[0]-1):
		return errors.New("Time.UnmarshalBinary: invalid length")
	}
	in := input{rest: string(data[1:])}
	*t = Unix(in.bigEndian(8)-secondsTo1970, in.bigEndian(4))
	offset := int(in.bigEndian(2))*60 + int(int8(at(in.rest, 0)))
	if offset == -60 {
		*t = t.UTC()
	} else if offset != t.period().offset {
		*t = t.In(FixedZone("", offset))
	}
	return nil
}

func (t Time) GobEncode() ([]byte, error)   { return t.MarshalBinary() }
func (t *Time) GobDecode(data []byte) error { return t.UnmarshalBinary(data) }
