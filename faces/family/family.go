// Package family gives the standard polytopes from short names such as "cube:6" and
// "hypersimplex:7,3". See [Describe] for the list.
package family

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// A family is one row of the catalogue. The one-parameter families ignore k.
type family struct {
	form     string // the name and the parameters, as a user writes them
	domain   string // what valid says, in words
	valid    func(n, k int) bool
	describe func(n, k int) (shape.Shape, error)
}

func catalogue() []family {
	atLeast := func(least int) func(n, _ int) bool { return func(n, _ int) bool { return n >= least } }
	return []family{
		{"cube:N", "N ≥ 1", atLeast(1), cube},
		{"simplex:N", "N ≥ 2", atLeast(2), simplex},
		{"unitsimplex:N", "N ≥ 1", atLeast(1), unitSimplex},
		{"cross:N", "N ≥ 1", atLeast(1), cross},
		{"hypersimplex:N,K", "0 < K < N", func(n, k int) bool { return 0 < k && k < n }, hypersimplex},
		{"birkhoff:N", "N ≥ 2", atLeast(2), birkhoff},
		{"ksparse:N,K", "0 < K ≤ N", func(n, k int) bool { return 0 < k && k <= n }, ksparse},
		{"permutahedron:N", "N ≥ 2", atLeast(2), permutahedron},
		{"cut:N", "N ≥ 2", atLeast(2), cuts},
		{"cyclic:D,N", "0 < D < N and D ≤ 100", func(d, n int) bool { return 0 < d && d < n && d <= 100 }, cyclic},
		{"spanningtree:N", "N ≥ 3", atLeast(3), spanningTrees},
		{"matching:N", "an even N ≥ 4", func(n, _ int) bool { return n >= 4 && n%2 == 0 }, perfectMatchings},
	}
}

// Forms lists the families in the form that [Parse] takes, such as "cube:N".
func Forms() []string {
	var forms []string
	for _, f := range catalogue() {
		forms = append(forms, f.form)
	}
	return forms
}

// IsSpec reports whether text starts with a family's name and a colon, and so
// is meant for [Parse] whether or not its parameters are right.
func IsSpec(text string) bool {
	_, found := lookUp(text)
	return found
}

func lookUp(spec string) (family, bool) {
	for _, f := range catalogue() {
		if strings.HasPrefix(strings.ToLower(spec), f.form[:strings.Index(f.form, ":")+1]) {
			return f, true
		}
	}
	return family{}, false
}

// Parse returns the vertices, one per row, of the polytope that spec names: see
// [Describe]. A polytope with more than 200,000 vertices or 4,000,000 coordinates in
// all is refused.
func Parse(spec string) (rational.Matrix, error) {
	described, err := Describe(spec)
	if err != nil {
		return nil, err
	}
	if err := shape.CheckListable(described); err != nil {
		return nil, fmt.Errorf("%s has %w", spec, err)
	}
	return shape.Atoms(described)
}

// Describe returns the polytope that spec names, without listing its vertices:
//
//	cube:N            {0,1}^N
//	simplex:N         the unit vectors of R^N
//	unitsimplex:N     the origin and the unit vectors of R^N
//	cross:N           the unit vectors of R^N and their negatives
//	hypersimplex:N,K  the 0/1 vectors of R^N with K ones
//	birkhoff:N        the N×N permutation matrices, row after row
//	ksparse:N,K       the vectors of R^N with K entries ±1 and the rest 0
//	permutahedron:N   the permutations of (1, …, N)
//	cut:N             the cuts of the complete graph K_N
//	cyclic:D,N        (t, t², …, t^D) for N consecutive integers t from −⌊N/2⌋
//	spanningtree:N    the spanning trees of K_N
//	matching:N        the perfect matchings of K_N
//
// A set of edges is a 0/1 vector in the order 12, 13, …, 1N, 23, …. The families cut,
// cyclic and matching have no description but their list, so [Parse]'s limits apply.
func Describe(spec string) (shape.Shape, error) {
	f, found := lookUp(spec)
	if !found {
		return nil, fmt.Errorf("%.40q is not a family; the families are %s", spec, strings.Join(Forms(), ", "))
	}
	n, k, err := f.parameters(spec)
	if err != nil {
		return nil, err
	}
	described, err := f.describe(n, k)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", spec, err)
	}
	return described, nil
}

// parameters returns the numbers in spec, which starts with the family's name.
func (f family) parameters(spec string) (n, k int, err error) {
	_, list, _ := strings.Cut(spec, ":")
	if strings.Count(list, ",") != strings.Count(f.form, ",") {
		return 0, 0, fmt.Errorf("%.40s: expected %s", spec, f.form)
	}
	var numbers [2]int
	for i, text := range strings.Split(list, ",") {
		text = strings.TrimSpace(text)
		if text == "" || strings.Trim(text, "0123456789") != "" {
			return 0, 0, fmt.Errorf("%.40s: expected %s in whole numbers, with %s", spec, f.form, f.domain)
		}
		numbers[i], err = strconv.Atoi(text)
		if err != nil || numbers[i] > shape.MaxCoordinates {
			return 0, 0, fmt.Errorf("%.40s is past the limit of %d on a family's parameters", spec, shape.MaxCoordinates)
		}
	}
	if !f.valid(numbers[0], numbers[1]) {
		return 0, 0, fmt.Errorf("%s: %s needs %s", spec, f.form, f.domain)
	}
	return numbers[0], numbers[1], nil
}
