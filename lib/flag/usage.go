package flag

import (
	"fmt"
	"reflect"
	"strings"
)

// UnquoteUsage returns what to call a flag's value, and its usage text. A name between back quotes
// in the text is used, and loses its quotes; otherwise the name comes from the flag's type.
func UnquoteUsage(flag *Flag) (name string, usage string) {
	before, rest, _ := strings.Cut(flag.Usage, "`")
	if quoted, after, ok := strings.Cut(rest, "`"); ok {
		return quoted, before + quoted + after
	}
	if isBoolean(flag.Value) {
		return "", flag.Usage
	}
	if builtin, ok := flag.Value.(interface{ placeholder() string }); ok {
		return builtin.placeholder(), flag.Usage
	}
	return "value", flag.Usage
}

func (f *FlagSet) printUsage() {
	heading := "Usage:"
	if f.name != "" {
		heading = "Usage of " + f.name + ":"
	}
	fmt.Fprintln(f.Output(), heading)
	f.PrintDefaults()
}

// PrintDefaults describes every flag, with its default unless that is a zero value.
func (f *FlagSet) PrintDefaults() {
	const usageIndent = "\n    \t"
	problems := ""
	for _, flag := range f.sorted(false) {
		name, usage := UnquoteUsage(flag)
		text := strings.TrimSuffix("  -"+flag.Name+" "+name, " ")
		if len(text) <= len("  -x") {
			text += "\t"
		} else {
			text += usageIndent
		}
		text += strings.ReplaceAll(usage, "\n", usageIndent)
		switch zero, problem := zeroText(flag); {
		case problem != "":
			problems += problem
		case flag.DefValue == zero:
		case reflect.TypeOf(flag.Value) == reflect.TypeFor[*stringValue]():
			text += fmt.Sprintf(" (default %q)", flag.DefValue)
		default:
			text += " (default " + flag.DefValue + ")"
		}
		fmt.Fprintln(f.Output(), text)
	}
	if problems != "" {
		fmt.Fprint(f.Output(), "\n", problems)
	}
}

// zeroText returns how the zero value of a flag's type prints.
func zeroText(flag *Flag) (text, problem string) {
	t := reflect.TypeOf(flag.Value)
	zero := reflect.Zero(t)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
		zero = reflect.New(t)
	}
	defer func() {
		if cause := recover(); cause != nil {
			problem = fmt.Sprintf("panic calling String method on zero %v for flag %s: %v\n",
				t, flag.Name, cause)
		}
	}()
	return zero.Interface().(Value).String(), ""
}
