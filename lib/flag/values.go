package flag

// The kinds of flag that the package provides.

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"time"
)

// Programs tell these types apart by printing their names, so the names match gc's.
type (
	boolValue     bool
	intValue      int
	int64Value    int64
	uintValue     uint
	uint64Value   uint64
	float64Value  float64
	durationValue time.Duration
	stringValue   string
	funcValue     func(string) error
	boolFuncValue func(string) error
	textValue     struct{ target encoding.TextUnmarshaler }
)

var (
	errMalformed  = errors.New("parse error")
	errOutOfRange = errors.New("value out of range")
)

// brief drops from a parsing error what the flag's own message already says.
func brief(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, strconv.ErrRange):
		return errOutOfRange
	}
	return errMalformed
}

func (v *boolValue) Set(text string) error {
	parsed, err := strconv.ParseBool(text)
	*v = boolValue(parsed)
	return brief(err)
}

func (v *intValue) Set(text string) error {
	parsed, err := strconv.ParseInt(text, 0, 0)
	*v = intValue(parsed)
	return brief(err)
}

func (v *int64Value) Set(text string) error {
	parsed, err := strconv.ParseInt(text, 0, 64)
	*v = int64Value(parsed)
	return brief(err)
}

func (v *uintValue) Set(text string) error {
	parsed, err := strconv.ParseUint(text, 0, 0)
	*v = uintValue(parsed)
	return brief(err)
}

func (v *uint64Value) Set(text string) error {
	parsed, err := strconv.ParseUint(text, 0, 64)
	*v = uint64Value(parsed)
	return brief(err)
}

func (v *float64Value) Set(text string) error {
	parsed, err := strconv.ParseFloat(text, 64)
	*v = float64Value(parsed)
	return brief(err)
}

func (v *durationValue) Set(text string) error {
	parsed, err := time.ParseDuration(text)
	*v = durationValue(parsed)
	return brief(err)
}

func (v *stringValue) Set(text string) error {
	*v = stringValue(text)
	return nil
}

func (v *boolValue) Get() any     { return bool(*v) }
func (v *intValue) Get() any      { return int(*v) }
func (v *int64Value) Get() any    { return int64(*v) }
func (v *uintValue) Get() any     { return uint(*v) }
func (v *uint64Value) Get() any   { return uint64(*v) }
func (v *float64Value) Get() any  { return float64(*v) }
func (v *durationValue) Get() any { return time.Duration(*v) }
func (v *stringValue) Get() any   { return string(*v) }

func (v *boolValue) String() string     { return fmt.Sprint(v.Get()) }
func (v *intValue) String() string      { return fmt.Sprint(v.Get()) }
func (v *int64Value) String() string    { return fmt.Sprint(v.Get()) }
func (v *uintValue) String() string     { return fmt.Sprint(v.Get()) }
func (v *uint64Value) String() string   { return fmt.Sprint(v.Get()) }
func (v *float64Value) String() string  { return fmt.Sprint(v.Get()) }
func (v *durationValue) String() string { return fmt.Sprint(v.Get()) }
func (v *stringValue) String() string   { return fmt.Sprint(v.Get()) }

func (*intValue) placeholder() string      { return "int" }
func (*int64Value) placeholder() string    { return "int" }
func (*uintValue) placeholder() string     { return "uint" }
func (*uint64Value) placeholder() string   { return "uint" }
func (*float64Value) placeholder() string  { return "float" }
func (*durationValue) placeholder() string { return "duration" }
func (*stringValue) placeholder() string   { return "string" }

func (*boolValue) IsBoolFlag() bool    { return true }
func (boolFuncValue) IsBoolFlag() bool { return true }

func (fn funcValue) Set(text string) error     { return fn(text) }
func (fn boolFuncValue) Set(text string) error { return fn(text) }
func (funcValue) String() string               { return "" }
func (boolFuncValue) String() string           { return "" }

func (v textValue) Set(text string) error { return v.target.UnmarshalText([]byte(text)) }
func (v textValue) Get() any              { return v.target }

func (v textValue) String() string {
	if source, ok := v.target.(encoding.TextMarshaler); ok {
		if text, err := source.MarshalText(); err == nil {
			return string(text)
		}
	}
	return ""
}

// TextVar defines a flag that p parses. The default must have the type that p points to.
func (f *FlagSet) TextVar(p encoding.TextUnmarshaler, name string,
	value encoding.TextMarshaler, usage string) {
	target, initial := reflect.ValueOf(p), reflect.Indirect(reflect.ValueOf(value))
	if target.Kind() != reflect.Pointer {
		panic("variable value type must be a pointer")
	}
	if have, want := initial.Type(), target.Type().Elem(); have != want {
		panic(fmt.Sprintf("default type does not match variable type: %v != %v", have, want))
	}
	target.Elem().Set(initial)
	f.Var(textValue{p}, name, usage)
}

// Func defines a flag that calls fn with each value it is given.
func (f *FlagSet) Func(name, usage string, fn func(string) error) { f.Var(funcValue(fn), name, usage) }

// BoolFunc is Func for a flag that needs no value.
func (f *FlagSet) BoolFunc(name, usage string, fn func(string) error) {
	f.Var(boolFuncValue(fn), name, usage)
}
