// Package flag parses command-line flags: -name, -name=value and -name value, with one dash or
// two, up to the first other argument or "--".
package flag

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
)

// ErrHelp is what Parse returns for -h or -help when no such flag is defined.
var ErrHelp = errors.New("flag: help requested")

// ErrorHandling says what Parse does on an error.
type ErrorHandling int

const (
	ContinueOnError ErrorHandling = iota // return it
	ExitOnError                          // exit with status 2, or 0 after help
	PanicOnError                         // panic with it
)

// Value is what a flag stores. With a method IsBoolFlag that returns true, -name alone means
// -name=true. String may be called on a zero receiver.
type Value interface {
	String() string
	Set(string) error
}

// Getter is a Value whose contents can be retrieved.
type Getter interface {
	Value
	Get() any
}

// Flag is a defined flag.
type Flag struct {
	Name     string
	Usage    string
	Value    Value
	DefValue string // the text of the default
}

// FlagSet is a group of flags that are parsed together. The zero value is ready for use.
type FlagSet struct {
	// Usage is called after a parsing error, and for help.
	Usage func()

	name      string
	onError   ErrorHandling
	output    io.Writer
	entries   map[string]*entry
	remaining []string
	hasParsed bool
}

type entry struct {
	flag     *Flag // nil for a name that was set but never defined
	wasSet   bool
	setEarly string // where that happened
}

// NewFlagSet returns an empty set.
func NewFlagSet(name string, errorHandling ErrorHandling) *FlagSet {
	f := &FlagSet{name: name, onError: errorHandling}
	f.Usage = f.printUsage
	return f
}

// Init sets the set's name and its handling of errors.
func (f *FlagSet) Init(name string, errorHandling ErrorHandling) {
	f.name, f.onError = name, errorHandling
}

// Name returns the set's name.
func (f *FlagSet) Name() string { return f.name }

// ErrorHandling returns what Parse does on an error.
func (f *FlagSet) ErrorHandling() ErrorHandling { return f.onError }

// SetOutput sets where messages go. Nil stands for standard error.
func (f *FlagSet) SetOutput(output io.Writer) { f.output = output }

// Output returns where messages go.
func (f *FlagSet) Output() io.Writer {
	if f.output != nil {
		return f.output
	}
	return os.Stderr
}

func (f *FlagSet) entryFor(name string) *entry {
	if f.entries == nil {
		f.entries = map[string]*entry{}
	}
	if f.entries[name] == nil {
		f.entries[name] = &entry{}
	}
	return f.entries[name]
}

// Var defines a flag whose default is the present state of value.
func (f *FlagSet) Var(value Value, name string, usage string) {
	if strings.HasPrefix(name, "-") {
		panic(f.complain("flag %q begins with -", name))
	}
	if strings.Contains(name, "=") {
		panic(f.complain("flag %q contains =", name))
	}
	flag, e := &Flag{name, usage, value, value.String()}, f.entryFor(name)
	switch {
	case e.flag != nil && f.name == "":
		panic(f.complain("flag redefined: %s", name))
	case e.flag != nil:
		panic(f.complain("%s flag redefined: %s", f.name, name))
	case e.setEarly != "":
		panic("flag " + name + " set at " + e.setEarly + " before being defined")
	}
	e.flag = flag
}

func (f *FlagSet) complain(format string, operands ...any) string {
	message := fmt.Sprintf(format, operands...)
	fmt.Fprintln(f.Output(), message)
	return message
}

// Lookup returns the named flag, or nil.
func (f *FlagSet) Lookup(name string) *Flag {
	if e := f.entries[name]; e != nil {
		return e.flag
	}
	return nil
}

// Set sets the named flag as parsing would.
func (f *FlagSet) Set(name, value string) error { return f.setForCaller(name, value) }

func (f *FlagSet) setForCaller(name, value string) error {
	e := f.entryFor(name)
	if e.flag == nil {
		// Defining the flag later is a mistake in the order of initialization.
		_, file, line, _ := runtime.Caller(2)
		e.setEarly = fmt.Sprint(file, ":", line)
		return errors.New("no such flag -" + name)
	}
	return e.set(value)
}

func (e *entry) set(value string) error {
	err := e.flag.Value.Set(value)
	e.wasSet = e.wasSet || err == nil
	return err
}

func (f *FlagSet) sorted(onlySet bool) []*Flag {
	var flags []*Flag
	for _, e := range f.entries {
		if e.flag != nil && (e.wasSet || !onlySet) {
			flags = append(flags, e.flag)
		}
	}
	slices.SortFunc(flags, func(a, b *Flag) int { return strings.Compare(a.Name, b.Name) })
	return flags
}

// VisitAll calls fn for every flag, in the order of their names.
func (f *FlagSet) VisitAll(fn func(*Flag)) {
	for _, flag := range f.sorted(false) {
		fn(flag)
	}
}

// Visit is VisitAll for the flags that have been set.
func (f *FlagSet) Visit(fn func(*Flag)) {
	for _, flag := range f.sorted(true) {
		fn(flag)
	}
}

// NFlag counts the flags that have been set.
func (f *FlagSet) NFlag() int { return len(f.sorted(true)) }

// Args returns the arguments after the flags.
func (f *FlagSet) Args() []string { return f.remaining }

// NArg is len(f.Args()).
func (f *FlagSet) NArg() int { return len(f.remaining) }

// Arg returns f.Args()[i], or "" if there is none.
func (f *FlagSet) Arg(i int) string {
	if uint(i) < uint(len(f.remaining)) {
		return f.remaining[i]
	}
	return ""
}

// Parsed reports whether Parse has been called.
func (f *FlagSet) Parsed() bool { return f.hasParsed }

// Parse sets flags from arguments, which do not include the command's name.
func (f *FlagSet) Parse(arguments []string) error {
	f.hasParsed, f.remaining = true, arguments
	for len(f.Arg(0)) > 1 && f.Arg(0)[0] == '-' {
		if f.Arg(0) == "--" {
			f.takeArgument()
			break
		}
		if err := f.parseFlag(); err != nil {
			return f.handle(err)
		}
	}
	return nil
}

func (f *FlagSet) takeArgument() (argument string) {
	argument, f.remaining = f.remaining[0], f.remaining[1:]
	return argument
}

func isBoolean(value Value) bool {
	boolean, ok := value.(interface{ IsBoolFlag() bool })
	return ok && boolean.IsBoolFlag()
}

func (f *FlagSet) parseFlag() error {
	name, value, hasValue := strings.Cut(strings.TrimPrefix(f.Arg(0)[1:], "-"), "=")
	if name == "" || name[0] == '-' {
		return errors.New("bad flag syntax: " + f.Arg(0))
	}
	f.takeArgument()
	flag := f.Lookup(name)
	switch {
	case flag == nil && (name == "h" || name == "help"):
		return ErrHelp
	case flag == nil:
		return errors.New("flag provided but not defined: -" + name)
	}
	var context string
	switch boolean := isBoolean(flag.Value); {
	case boolean && hasValue:
		context = fmt.Sprintf("invalid boolean value %q for -%s", value, name)
	case boolean:
		context, value = "invalid boolean flag "+name, "true"
	case !hasValue && f.NArg() == 0:
		return errors.New("flag needs an argument: -" + name)
	default:
		if !hasValue {
			value = f.takeArgument()
		}
		context = fmt.Sprintf("invalid value %q for flag -%s", value, name)
	}
	if err := f.entries[name].set(value); err != nil {
		return fmt.Errorf("%s: %v", context, err)
	}
	return nil
}

func (f *FlagSet) handle(err error) error {
	status := 0
	if err != ErrHelp {
		f.complain("%v", err)
		status = 2
	}
	if f.Usage != nil {
		f.Usage()
	} else {
		f.printUsage()
	}
	switch f.onError {
	case ExitOnError:
		os.Exit(status)
	case PanicOnError:
		panic(err)
	}
	return err
}
