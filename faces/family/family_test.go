package family

import (
	"fmt"
	"strings"
	"testing"

	"example.com/polycond/faces/shape"
)

func TestSmallMembers(t *testing.T) {
	for spec, want := range map[string]string{
		"cube:2":           "[(0, 0) (0, 1) (1, 0) (1, 1)]",
		"Simplex:3":        "[(1, 0, 0) (0, 1, 0) (0, 0, 1)]",
		"unitsimplex:2":    "[(0, 0) (1, 0) (0, 1)]",
		"cross:2":          "[(1, 0) (-1, 0) (0, 1) (0, -1)]",
		"hypersimplex:3,2": "[(1, 1, 0) (1, 0, 1) (0, 1, 1)]",
		"birkhoff:2":       "[(1, 0, 0, 1) (0, 1, 1, 0)]",
		"ksparse:2, 2":     "[(1, 1) (1, -1) (-1, 1) (-1, -1)]",
		"permutahedron:3":  "[(1, 2, 3) (1, 3, 2) (2, 1, 3) (2, 3, 1) (3, 1, 2) (3, 2, 1)]",
		"cut:3":            "[(0, 0, 0) (0, 1, 1) (1, 0, 1) (1, 1, 0)]",
		"cyclic:3,4":       "[(-2, 4, -8) (-1, 1, -1) (0, 0, 0) (1, 1, 1)]",
		"spanningtree:3":   "[(1, 1, 0) (1, 0, 1) (0, 1, 1)]",
		"matching:4":       "[(1, 0, 0, 0, 0, 1) (0, 1, 0, 0, 1, 0) (0, 0, 1, 1, 0, 0)]",
	} {
		if atoms, err := Parse(spec); err != nil || fmt.Sprint(atoms) != want {
			t.Errorf("%s = %v, %v; want %s", spec, atoms, err, want)
		}
	}
}

// The sizes come from closed formulas and the atoms from enumeration, so each checks the other.
func TestAtomsAreDistinctAndAsManyAsPredicted(t *testing.T) {
	for _, f := range catalogue() {
		for n := 1; n <= 6; n++ {
			for k := 1; k <= 6; k++ {
				if !f.valid(n, k) || k > 1 && !strings.Contains(f.form, ",") {
					continue
				}
				described, err := f.describe(n, k)
				if err != nil {
					t.Fatal(err)
				}
				atoms, err := shape.Atoms(described)
				if err != nil {
					t.Fatal(err)
				}
				distinct := map[string]bool{}
				for _, atom := range atoms {
					distinct[atom.String()] = true
				}
				count, coordinates := described.Count(), described.Coordinates()
				if atoms.Validate() != nil || len(atoms) != len(distinct) ||
					int64(len(atoms)) != count.Int64() || atoms.Columns() != coordinates {
					t.Errorf("%s at %d, %d: %d atoms (%d distinct) in R^%d, want %d in R^%d",
						f.form, n, k, len(atoms), len(distinct), atoms.Columns(), count, coordinates)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for spec, want := range map[string]string{
		"sphere:3":                  "the families are cube:N",
		"cube:":                     "whole numbers",
		"cube:-1":                   "whole numbers",
		"cube:2,2":                  "expected cube:N",
		"cube:0":                    "needs N ≥ 1",
		"hypersimplex:3,3":          "needs 0 < K < N",
		"matching:5":                "an even N",
		"cube:18":                   "262144 atoms, past the limit",
		"birkhoff:100":              "at least 10^157 atoms",
		"birkhoff:2000":             "limit of 100000 coordinates",
		"cut:30":                    "past the limit of 16",
		"matching:100000":           "past the limit",
		"cyclic:100,100000":         "past the limit",
		"cross:2000":                "8000000 coordinates in all",
		"cube:99999999999999999999": "limit of 100000",
	} {
		if _, err := Parse(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", spec, err, want)
		}
	}
}

func ExampleParse() {
	atoms, _ := Parse("hypersimplex:3,2")
	fmt.Println(atoms)
	// Output: [(1, 1, 0) (1, 0, 1) (0, 1, 1)]
}
