package polycond_test

import (
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "example.com/polycond/"

// layers lists the folders from the bottom up. A package belongs to the longest folder
// that holds it, and may import only from its own layer and those below.
var layers = [][]string{
	{"internal/table/excerpt", "internal/table/numeral"},
	{"rational"},
	{"internal"},
	{"floatsolver"},
	{"exactlp"},
	{"exactlp/lpfile"},
	{"faces"},
	{"faces/atomfile"},
	{"verify"},
	{"verify/problemfile", "verify/tracefile"},
	{"cmd"},
	{"bench", "examples"},
}

func layerOf(t *testing.T, name string) int {
	t.Helper()
	for folder := name; folder != "."; folder = filepath.ToSlash(filepath.Dir(folder)) {
		layer := slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
		if layer >= 0 {
			return layer
		}
	}
	t.Fatalf("%s is in no layer", name)
	return 0
}

// load reads a package's imports for all platforms and tags together. Tests are left out.
func load(t *testing.T, name string) *build.Package {
	t.Helper()
	everywhere := build.Default
	everywhere.UseAllFiles = true
	pkg, err := everywhere.ImportDir(name, 0)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

// packages returns the module's packages, other than its root.
func packages(t *testing.T) []string {
	t.Helper()
	var names []string
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.Name() == "testdata" || entry.Name() == ".git" && entry.IsDir() {
			return filepath.SkipDir
		}
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			names = append(names, filepath.ToSlash(filepath.Dir(path)))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// dependencies returns what a package imports, directly or through other packages of the module.
func dependencies(t *testing.T, name string) map[string]bool {
	t.Helper()
	found := map[string]bool{}
	for pending := []string{name}; len(pending) > 0; pending = pending[1:] {
		for _, path := range load(t, pending[0]).Imports {
			if inner, isOurs := strings.CutPrefix(path, module); isOurs && !found[path] {
				pending = append(pending, inner)
			}
			found[path] = true
		}
	}
	return found
}

func TestImportsRunOneWay(t *testing.T) {
	for _, name := range packages(t) {
		for _, path := range load(t, name).Imports {
			if inner, isOurs := strings.CutPrefix(path, module); isOurs && layerOf(t, inner) > layerOf(t, name) {
				t.Errorf("%s imports %s, which lies above it", name, inner)
			}
		}
	}
}

// Their agreement is evidence only while they share no code.
func TestFloatAndExactPackagesAreIndependent(t *testing.T) {
	for path := range dependencies(t, "floatsolver") {
		if strings.HasPrefix(path, module) && !strings.HasPrefix(path, module+"floatsolver/") {
			t.Errorf("floatsolver imports %s", path)
		}
	}
	for _, name := range []string{"rational", "exactlp", "faces", "faces/shape", "verify"} {
		if dependencies(t, name)[module+"floatsolver"] {
			t.Errorf("%s imports floatsolver", name)
		}
	}
}

const checker = "verify/cert"

func TestCheckerIsPlainGoOnTheStandardLibrary(t *testing.T) {
	for path := range dependencies(t, checker) {
		host, _, _ := strings.Cut(path, "/")
		if strings.Contains(host, ".") || path == "unsafe" || path == "C" {
			t.Errorf("the checker imports %s", path)
		}
	}
	for _, file := range load(t, checker).SFiles {
		t.Errorf("the checker has assembly in %s", file)
	}
}

// Types find a float however it is spelled, as in x := 0.5 or y.Float64(). A constant
// such as 1e6 that is used as an integer has an integer type.
func TestCheckerHasNoFloats(t *testing.T) {
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range load(t, checker).GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(checker, name), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importer.Default()}
	if _, err := config.Check(checker, positions, files, info); err != nil {
		t.Fatal(err)
	}
	for expression, value := range info.Types {
		if isFloat(value.Type) {
			t.Errorf("%s: %s is a float", positions.Position(expression.Pos()), types.ExprString(expression))
		}
	}
}

func isFloat(t types.Type) bool {
	if results, isTuple := t.(*types.Tuple); isTuple {
		return slices.ContainsFunc(slices.Collect(results.Variables()), func(v *types.Var) bool { return isFloat(v.Type()) })
	}
	if basic, isBasic := t.Underlying().(*types.Basic); isBasic {
		return basic.Info()&(types.IsFloat|types.IsComplex) != 0 && basic.Info()&types.IsUntyped == 0
	}
	return strings.TrimPrefix(t.String(), "*") == "math/big.Float"
}
