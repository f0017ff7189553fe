package testing

// Fuzz tests run on their seed inputs only: no new ones are generated.

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// InternalFuzzTarget is a fuzz test as the generated main function lists it.
type InternalFuzzTarget struct {
	Name string
	Fn   func(f *F)
}

// F is the state of a fuzz test.
type F struct {
	*common
	test      *T
	seeds     []seed
	hasFuzzed bool
}

type seed struct {
	name   string
	values []any
}

func (target InternalFuzzTarget) asTest(t *T) {
	f := &F{common: &t.common, test: t}
	target.Fn(f)
	if !f.hasFuzzed && !f.Failed() {
		f.Error("returned without calling F.Fuzz, F.Fail, or F.Skip")
	}
}

func isFuzzable(t reflect.Type) bool {
	if t == nil || t == reflect.TypeFor[[]byte]() {
		return t != nil
	}
	kind := t.Kind()
	isBasic := kind == reflect.String || kind <= reflect.Float64 && kind != reflect.Uintptr
	return isBasic && t.PkgPath() == ""
}

// Add adds a seed input.
func (f *F) Add(args ...any) {
	for _, arg := range args {
		if !isFuzzable(reflect.TypeOf(arg)) {
			panic(fmt.Sprintf("testing: unsupported type to Add %T", arg))
		}
	}
	f.seeds = append(f.seeds, seed{"seed#" + strconv.Itoa(len(f.seeds)), slices.Clone(args)})
}

func fuzzedTypes(t reflect.Type) []reflect.Type {
	switch {
	case t == nil || t.Kind() != reflect.Func:
		panic("testing: F.Fuzz must receive a function")
	case t.NumIn() < 2 || t.In(0) != reflect.TypeFor[*T]():
		panic("testing: fuzz target must receive at least two arguments, where the first argument is a *T")
	case t.NumOut() != 0:
		panic("testing: fuzz target must not return a value")
	}
	types := slices.Collect(t.Ins())[1:]
	for _, param := range types {
		if !isFuzzable(param) {
			panic("testing: unsupported type for fuzzing " + param.String())
		}
	}
	return types
}

// Fuzz runs ff, a func(*T, ...), as a subtest for each input from Add and in testdata/fuzz/NAME.
func (f *F) Fuzz(ff any) {
	if f.hasFuzzed {
		panic("testing: F.Fuzz called more than once")
	}
	f.hasFuzzed = true
	types := fuzzedTypes(reflect.TypeOf(ff))
	if f.Failed() {
		return
	}
	for _, input := range append(f.seeds, f.savedSeeds()...) {
		args := make([]reflect.Value, 1)
		var seedTypes []reflect.Type
		for _, value := range input.values {
			args, seedTypes = append(args, reflect.ValueOf(value)), append(seedTypes, reflect.TypeOf(value))
		}
		if len(seedTypes) != len(types) {
			f.Fatalf("wrong number of values in corpus entry: %d, want %d", len(seedTypes), len(types))
		} else if !slices.Equal(seedTypes, types) {
			f.Fatalf("mismatched types in corpus entry: %v, want %v", seedTypes, types)
		}
		f.test.Run(input.name, func(t *T) {
			args[0] = reflect.ValueOf(t)
			reflect.ValueOf(ff).Call(args)
		})
	}
}

func (f *F) savedSeeds() (seeds []seed) {
	dir := path.Join("testdata/fuzz", f.name)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		file := path.Join(dir, entry.Name())
		values, err := readSeedFile(file)
		f.require(strconv.Quote(file), err)
		seeds = append(seeds, seed{entry.Name(), values})
	}
	return seeds
}

// readSeedFile reads a version line, and then on each line a conversion such as int(7).
func readSeedFile(file string) (values []any, err error) {
	contents, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	version, rest, _ := strings.Cut(string(contents), "\n")
	if strings.TrimSpace(version) != "go test fuzz v1" {
		return nil, errors.New("unknown encoding version: " + version)
	}
	for line := range strings.Lines(rest) {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		typeName, literal, _ := strings.Cut(strings.TrimSuffix(line, ")"), "(")
		value, err := parseSeedValue(typeName, literal)
		if err != nil {
			return nil, fmt.Errorf("malformed line %q: %v", line, err)
		}
		values = append(values, value)
	}
	return values, nil
}

func parseSeedValue(typeName, literal string) (any, error) {
	switch typeName {
	case "string":
		return strconv.Unquote(literal)
	case "[]byte":
		text, err := strconv.Unquote(literal)
		return []byte(text), err
	case "math.Float32frombits":
		bits, err := strconv.ParseUint(literal, 0, 32)
		return math.Float32frombits(uint32(bits)), err
	case "math.Float64frombits":
		bits, err := strconv.ParseUint(literal, 0, 64)
		return math.Float64frombits(bits), err
	}
	zero, ok := map[string]any{
		"bool": false, "byte": byte(0), "rune": rune(0), "float32": float32(0), "float64": 0.0,
		"int": 0, "int8": int8(0), "int16": int16(0), "int32": int32(0), "int64": int64(0),
		"uint": uint(0), "uint8": byte(0), "uint16": uint16(0), "uint32": uint32(0), "uint64": uint64(0),
	}[typeName]
	if !ok {
		return nil, errors.New("expected []byte or primitive type")
	}
	if character, ok := strings.CutPrefix(literal, "'"); ok {
		r, _, _, err := strconv.UnquoteChar(character, '\'')
		if err != nil {
			return nil, err
		}
		literal = strconv.Itoa(int(r))
	}
	value := reflect.New(reflect.TypeOf(zero))
	_, err := fmt.Sscan(literal, value.Interface())
	return value.Elem().Interface(), err
}
