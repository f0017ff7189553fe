// Api measures each package of lib/ against the API that the installed Go lists in $GOROOT/api.
// It prints a Markdown table, and with -v what is missing. It fails if a name that is present has
// another type or value than in Go, or if lib/ exports a name that Go does not.
package main

import (
	"flag"
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// library is a types.Importer that prefers lib/ to the installed Go, as gominic does.
type library struct {
	files    *token.FileSet
	packages map[string]*types.Package
}

func (l library) Import(path string) (*types.Package, error) {
	if l.packages[path] == nil && len(sources(path)) == 0 {
		return importer.Default().Import(path)
	}
	if l.packages[path] == nil {
		var files []*ast.File
		for _, name := range sources(path) {
			files = append(files, must(parser.ParseFile(l.files, name, nil, 0)))
		}
		// Errors are the compiler's to report; here they come from mixing the two libraries.
		config := types.Config{Importer: l, IgnoreFuncBodies: true, Error: func(error) {}}
		l.packages[path], _ = config.Check(path, l.files, files, nil)
	}
	return l.packages[path], nil
}

// sources returns the files that lib/ has for a package under the installed release.
func sources(path string) []string {
	return slices.DeleteFunc(must(filepath.Glob("lib/"+path+"/*.go")), func(name string) bool {
		return strings.HasSuffix(name, "_test.go") || !must(build.Default.MatchFile(filepath.Split(name)))
	})
}

// An API line gives a package, an optional receiver, a name, and an optional field or method.
var feature = regexp.MustCompile(`(?m)^pkg ([\w/]+)(?: \(linux-amd64\))?, \w+ ` +
	`(?:\(\*?(\w+)[^)]*\) )?(\w+)(?:(?:\[.*?\])? (?:struct|interface), (?:embedded \*?)?([A-Z]\w*))?`)

// promised returns the names of each package, such as "Open" and "File.Close".
func promised() map[string]map[string]bool {
	names := map[string]map[string]bool{}
	for _, file := range must(filepath.Glob(filepath.Join(build.Default.GOROOT, "api", "go1*.txt"))) {
		for _, match := range feature.FindAllStringSubmatch(string(must(os.ReadFile(file))), -1) {
			if names[match[1]] == nil {
				names[match[1]] = map[string]bool{}
			}
			names[match[1]][strings.Trim(strings.Join(match[2:], "."), ".")] = true
		}
	}
	return names
}

const onPointer = "on the pointer: "

// describe returns "" for a name that pkg lacks.
func describe(pkg *types.Package, name string) string {
	name, member, isMember := strings.Cut(name, ".")
	object := pkg.Scope().Lookup(name)
	if object != nil && isMember {
		owner := object.Type()
		if object, _, _ = types.LookupFieldOrMethod(owner, false, pkg, member); object == nil {
			if object, _, _ = types.LookupFieldOrMethod(owner, true, pkg, member); object != nil {
				return onPointer + shape(object.Type())
			}
		}
	}
	switch object := object.(type) {
	case nil:
		return ""
	case *types.Const:
		return shape(object.Type()) + " = " + object.Val().ExactString()
	case *types.TypeName:
		return fmt.Sprintf("%T", object.Type().Underlying())
	}
	return shape(object.Type())
}

// shape writes a type without the names of parameters, which are no part of an API.
func shape(t types.Type) string {
	text := types.TypeString(t, nil)
	if signature, ok := t.(*types.Signature); ok {
		for i := range signature.TypeParams().Len() {
			name := regexp.MustCompile(`\b` + signature.TypeParams().At(i).String() + `\b`)
			text = name.ReplaceAllLiteralString(text, fmt.Sprint("T", i))
		}
	}
	text = parameterName.ReplaceAllString(text, "$1")
	return synonyms.Replace(loneResult.ReplaceAllString(text, ") $1"))
}

var (
	parameterName = regexp.MustCompile(`(\(|, )[a-z_#]\w* `)
	loneResult    = regexp.MustCompile(`\) \(([^,()]*)\)`)
	synonyms      = strings.NewReplacer("byte", "uint8", "rune", "int32", "interface{}", "any",
		"os.File", "io/fs.File", "os.DirEntry", "io/fs.DirEntry")
)

func main() {
	verbose := flag.Bool("v", false, "list the missing names")
	gaps := flag.Bool("gaps", false, "list all that the installation needs and gominic lacks")
	flag.Parse()
	build.Default.CgoEnabled = false
	ours := library{token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}}
	if *gaps {
		listGaps(ours, importer.Default())
		return
	}
	theirs, api := importer.Default(), promised()
	var faults []string
	fmt.Println("| Package | Names present | Of |\n| --- | --: | --: |")
	for _, path := range slices.Sorted(maps.Keys(api)) {
		if len(sources(path)) == 0 {
			continue
		}
		have, want := must(ours.Import(path)), must(theirs.Import(path))
		var present, missing []string
		for _, name := range slices.Sorted(maps.Keys(api[path])) {
			switch got, wanted := describe(have, name), describe(want, name); {
			case wanted == "": // it was withdrawn
			case got == "":
				missing = append(missing, name)
			case got != wanted && onPointer+got != wanted:
				faults = append(faults, fmt.Sprintf("%s.%s is %s, but in Go %s", path, name, got, wanted))
			default:
				present = append(present, name)
			}
		}
		for _, name := range have.Scope().Names() {
			if token.IsExported(name) && want.Scope().Lookup(name) == nil {
				faults = append(faults, fmt.Sprintf("%s.%s is not in Go", path, name))
			}
		}
		fmt.Printf("| `%s` | %d | %d |\n", path, len(present), len(present)+len(missing))
		if *verbose && len(missing) > 0 {
			fmt.Fprintf(os.Stderr, "%s lacks %s\n", path, strings.Join(missing, " "))
		}
	}
	if len(faults) > 0 {
		log.Fatal("\n" + strings.Join(faults, "\n"))
	}
}
