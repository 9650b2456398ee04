package polycond_test

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

const module = "example.com/polycond/"

// dependencies returns what a package of this module imports, directly or through
// other packages of the module. Tests are left out.
func dependencies(t *testing.T, name string) []string {
	t.Helper()
	pkg, err := build.ImportDir(name, 0)
	if err != nil {
		t.Fatal(err)
	}
	all := slices.Clone(pkg.Imports)
	for _, path := range pkg.Imports {
		if inner, ok := strings.CutPrefix(path, module); ok {
			all = append(all, dependencies(t, inner)...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestCheckerUsesOnlyTheStandardLibrary(t *testing.T) {
	for _, path := range dependencies(t, "verify/cert") {
		if host, _, _ := strings.Cut(path, "/"); strings.Contains(host, ".") || path == "unsafe" {
			t.Errorf("verify/cert imports %s", path)
		}
	}
}

// Their agreement is evidence only while they share no code.
func TestFloatAndExactPackagesAreIndependent(t *testing.T) {
	for _, path := range dependencies(t, "floatsolver") {
		if strings.HasPrefix(path, module) {
			t.Errorf("floatsolver imports %s", path)
		}
	}
	for _, name := range []string{"rational", "exactlp", "faces", "verify"} {
		if slices.Contains(dependencies(t, name), module+"floatsolver") {
			t.Errorf("%s imports floatsolver", name)
		}
	}
}
