package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// A survey finds what the installed Go needs of gominic, and gominic lacks.
type survey struct {
	ours    library
	visited map[string]bool
	defined map[string]bool   // link symbols
	needed  map[string]string // link symbols, each with a package that needs it
	gaps    map[string]bool
}

var (
	linkName   = regexp.MustCompile(`(?m)^//go:linkname (\w+) (\S+)`)
	textSymbol = regexp.MustCompile(`(?m)^TEXT\s+·(\w+)`)
	setting    = regexp.MustCompile(`Name: "(\w+)", Package: "([\w/]+)"`)
	unbuilt    = regexp.MustCompile(`(^|/)(internal|vendor)/|^(plugin|runtime/(cgo|coverage|race))$`)
)

func (s *survey) report(format string, args ...any) { s.gaps[fmt.Sprintf(format, args...)] = true }

func text(path string) string { return string(must(os.ReadFile(path))) }

func output(command ...string) string {
	return string(must(exec.Command(command[0], command[1:]...).Output()))
}

// exportedNames lists a package's names as describe takes them.
func exportedNames(pkg *types.Package) (names []string) {
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		names = append(names, name)
		if _, isType := object.(*types.TypeName); !isType {
			continue
		}
		var members []types.Object
		for _, receiver := range []types.Type{object.Type(), types.NewPointer(object.Type())} {
			for method := range types.NewMethodSet(receiver).Methods() {
				members = append(members, method.Obj())
			}
		}
		if named, ok := object.Type().(*types.Named); ok {
			for method := range named.Methods() { // generic ones are in no method set
				members = append(members, method)
			}
		}
		if record, ok := object.Type().Underlying().(*types.Struct); ok {
			for field := range record.Fields() {
				members = append(members, field)
			}
		}
		for _, member := range members {
			if member.Exported() {
				names = append(names, name+"."+member.Name())
			}
		}
	}
	return names
}

// readSymbols notes which link symbols a file defines, and for the installation, which it needs.
func (s *survey) readSymbols(path, name string, isInstalled bool) *ast.File {
	source := text(name)
	file := must(parser.ParseFile(s.ours.files, name, source, parser.SkipObjectResolution))
	links := map[string]string{}
	for _, match := range linkName.FindAllStringSubmatch(source, -1) {
		links[match[1]] = match[2]
	}
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || function.Recv != nil {
			continue
		}
		symbol, isLinked := links[function.Name.Name]
		if !isLinked {
			symbol = path + "." + function.Name.Name
		}
		if function.Body != nil {
			s.defined[symbol] = true
		} else if isInstalled && !(isLinked && strings.HasPrefix(symbol, path+".")) { // not an alias of its own
			s.needed[symbol] = path
		}
	}
	return file
}

// checkUses reports the names that a file takes from packages that lib/ stands in for.
func (s *survey) checkUses(path string, file *ast.File) {
	builtIn := map[string]*types.Package{}
	for _, spec := range file.Imports {
		if imported := must(strconv.Unquote(spec.Path.Value)); len(sources(imported)) > 0 {
			pkg := must(s.ours.Import(imported))
			if spec.Name != nil {
				builtIn[spec.Name.Name] = pkg
			} else {
				builtIn[pkg.Name()] = pkg
			}
		}
	}
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			qualifier, _ := selector.X.(*ast.Ident)
			if qualifier == nil || !strings.Contains(pathOf(builtIn[qualifier.Name]), "internal/") {
				continue
			}
			if pkg := builtIn[qualifier.Name]; pkg.Scope().Lookup(selector.Sel.Name) == nil {
				s.report("name\t%s.%s, used by %s", pkg.Path(), selector.Sel.Name, path)
			}
		}
	}
}

func pathOf(pkg *types.Package) string {
	if pkg == nil {
		return ""
	}
	return pkg.Path()
}

// visit surveys a package that is compiled from the installation, and those that it imports.
func (s *survey) visit(path string) {
	if strings.HasPrefix(path, "golang.org/") {
		path = "vendor/" + path
	}
	if s.visited[path] || path == "unsafe" || len(sources(path)) > 0 {
		return
	}
	s.visited[path] = true
	pkg := must(build.ImportDir(filepath.Join(build.Default.GOROOT, "src", path), 0))
	for _, name := range pkg.GoFiles {
		s.checkUses(path, s.readSymbols(path, filepath.Join(pkg.Dir, name), true))
	}
	for _, name := range pkg.SFiles {
		for _, match := range textSymbol.FindAllStringSubmatch(text(filepath.Join(pkg.Dir, name)), -1) {
			s.defined[path+"."+match[1]] = true
		}
	}
	for _, imported := range pkg.Imports {
		s.visit(imported)
	}
}

// readBuiltIn notes the symbols of lib/ and of the C runtime, and returns all their source.
func (s *survey) readBuiltIn() string {
	var all strings.Builder
	for _, root := range []string{"lib", "runtime"} {
		filepath.WalkDir(root, func(name string, entry os.DirEntry, err error) error {
			if path, ok := strings.CutPrefix(name, "lib/"); ok && entry.IsDir() {
				for _, file := range sources(path) {
					s.readSymbols(path, file, false)
					all.WriteString(text(file))
				}
			} else if strings.HasSuffix(name, ".c") {
				all.WriteString(text(name))
			}
			return err
		})
	}
	for _, symbol := range strings.Fields(output("nm", "--defined-only", "-j", "dist/runtime.o")) {
		s.defined[symbol] = true
	}
	return all.String()
}

// listGaps prints a line for each thing that is lacking.
func listGaps(ours library, theirs types.Importer) {
	s := &survey{ours, map[string]bool{}, map[string]bool{}, map[string]string{}, map[string]bool{}}
	builtIn := s.readBuiltIn()
	for _, path := range strings.Fields(output("go", "list", "-f", "{{if .GoFiles}}{{.ImportPath}}{{end}}", "std")) {
		if unbuilt.MatchString(path+"/") || unbuilt.MatchString(path) {
			continue
		}
		s.visit(path)
		if len(sources(path)) == 0 {
			continue
		}
		for _, name := range exportedNames(must(theirs.Import(path))) {
			if describe(must(ours.Import(path)), name) == "" {
				s.report("name\t%s.%s", path, name)
			}
		}
	}
	for symbol, user := range s.needed {
		if !s.defined[symbol] {
			s.report("hook\t%s, used by %s", symbol, user)
		}
	}
	table := text(filepath.Join(build.Default.GOROOT, "src/internal/godebugs/table.go"))
	for _, match := range setting.FindAllStringSubmatch(table, -1) {
		isForWindows := strings.HasPrefix(match[1], "win")
		if len(sources(match[2])) > 0 && !isForWindows && !strings.Contains(builtIn, strconv.Quote(match[1])) {
			s.report("setting\tGODEBUG=%s of %s", match[1], match[2])
		}
	}
	for _, gap := range slices.Sorted(maps.Keys(s.gaps)) {
		fmt.Println(gap)
	}
	fmt.Printf("%s needs %d things that gominic lacks\n", runtime.Version(), len(s.gaps))
	fmt.Print("its default experiments: ", output("go", "list", "-f", "{{context.ToolTags}}", "errors"))
}
