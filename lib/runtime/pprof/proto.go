package pprof

// The format is that of profile.proto in github.com/google/pprof, compressed by gzip.

import (
	"io"
	"os"
	"time"
)

// A message is an encoded protocol buffer.
type message []byte

func appendVarint(bytes []byte, value uint64) []byte {
	for ; value >= 0x80; value >>= 7 {
		bytes = append(bytes, byte(value)|0x80)
	}
	return append(bytes, byte(value))
}

func (m message) number(field int, value int64) message {
	if value == 0 {
		return m
	}
	return appendVarint(appendVarint(m, uint64(field<<3)), uint64(value))
}

func (m message) nested(field int, bytes []byte) message {
	return append(appendVarint(appendVarint(m, uint64(field<<3|2)), uint64(len(bytes))), bytes...)
}

// numbers makes a message whose fields, from 1 on, have these values.
func numbers(values ...int64) (m message) {
	for i, value := range values {
		m = m.number(i+1, value)
	}
	return m
}

// The fields of Profile, and those of Sample and Location that are not single numbers.
const (
	profileSampleType, profileSample, profileMapping, profileLocation = 1, 2, 3, 4
	profileFunction, profileString, profileTime, profileDuration      = 5, 6, 9, 10
	profilePeriodType, profilePeriod, profileDefaultType              = 11, 12, 14

	sampleLocations, sampleValues, sampleLabel = 1, 2, 3
	locationLine                               = 4
)

const executableMapping = 1

type valueType struct{ name, unit string }

// An encoder builds one profile. It writes each string, function and location at its first use.
type encoder struct {
	profile   message
	start     time.Time
	strings   map[string]int64
	functions map[frame]int64 // by a frame without a line
	locations map[*location]int64
}

func newEncoder(periodType valueType, period int64, sampleTypes ...valueType) *encoder {
	e := &encoder{nil, time.Now(), map[string]int64{}, map[frame]int64{}, map[*location]int64{}}
	e.text("")
	for _, each := range sampleTypes {
		e.add(profileSampleType, numbers(e.text(each.name), e.text(each.unit)))
	}
	e.add(profilePeriodType, numbers(e.text(periodType.name), e.text(periodType.unit)))
	e.profile = e.profile.number(profilePeriod, period)

	// The four flags say that the profile has functions, files, lines and inlined frames.
	const loadAddress = 0x400000
	_, end := codeRange()
	path, _ := os.Executable()
	e.add(profileMapping, numbers(executableMapping, loadAddress, int64(end), 0, e.text(path), 0, 1, 1, 1, 1))
	return e
}

func (e *encoder) add(field int, bytes []byte) { e.profile = e.profile.nested(field, bytes) }

func (e *encoder) setTime(start time.Time, duration time.Duration) {
	e.start, e.profile = start, e.profile.number(profileDuration, int64(duration))
}

func (e *encoder) setDefaultType(name string) {
	index := e.text(name)
	e.profile = e.profile.number(profileDefaultType, index)
}

func (e *encoder) text(s string) int64 {
	index, isKnown := e.strings[s]
	if !isKnown {
		index = int64(len(e.strings))
		e.strings[s] = index
		e.add(profileString, []byte(s))
	}
	return index
}

func (e *encoder) function(f frame) int64 {
	f.line = 0
	if e.functions[f] == 0 {
		id, name := int64(len(e.functions)+1), e.text(f.function)
		e.functions[f] = id
		e.add(profileFunction, numbers(id, name, name, e.text(f.file), int64(f.startLine)))
	}
	return e.functions[f]
}

func (e *encoder) location(place *location) int64 {
	if e.locations[place] == 0 {
		id := int64(len(e.locations) + 1)
		e.locations[place] = id
		m := numbers(id, executableMapping, int64(place.address))
		for _, each := range place.frames {
			m = m.nested(locationLine, numbers(e.function(each), int64(each.line)))
		}
		e.add(profileLocation, m)
	}
	return e.locations[place]
}

// addSample takes the encoded labels of a goroutine, and the size of an object or 0.
func (e *encoder) addSample(locations stack, values []int64, labels string, size int64) {
	if len(locations) == 0 {
		locations = stack{named(lostFrames)}
	}
	var ids, amounts []byte
	for _, place := range locations {
		ids = appendVarint(ids, uint64(e.location(place)))
	}
	for _, value := range values {
		amounts = appendVarint(amounts, uint64(value))
	}
	m := message(nil).nested(sampleLocations, ids).nested(sampleValues, amounts)
	for key, value := range (&labelList{labels}).each {
		m = m.nested(sampleLabel, numbers(e.text(key), e.text(value)))
	}
	if size != 0 {
		m = m.nested(sampleLabel, numbers(e.text("bytes"), 0, size))
	}
	e.add(profileSample, m)
}

func (e *encoder) writeTo(w io.Writer) error {
	_, err := w.Write(gzipped(e.profile.number(profileTime, e.start.UnixNano())))
	return err
}
