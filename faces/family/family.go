// Package family generates the vertices of standard polytopes from short names
// such as "cube:6" and "hypersimplex:7,3". See [Parse] for the list.
package family

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/rational"
)

// Limits on a family's size. They are checked before anything is generated.
const (
	maxParameter = 2000
	maxAtoms     = 200_000
	maxEntries   = 4_000_000
)

// A family is one row of the catalogue. The one-parameter families ignore k.
type family struct {
	form     string // the name and the parameters, as a user writes them
	domain   string // what valid says, in words
	valid    func(n, k int) bool
	size     func(n, k int) (atoms *big.Int, coordinates int)
	generate func(n, k int) rational.Matrix
}

func catalogue() []family {
	atLeast := func(least int) func(n, _ int) bool { return func(n, _ int) bool { return n >= least } }
	return []family{
		{"cube:N", "N ≥ 1", atLeast(1),
			func(n, _ int) (*big.Int, int) { return power(2, n), n }, cube},
		{"simplex:N", "N ≥ 2", atLeast(2),
			func(n, _ int) (*big.Int, int) { return big.NewInt(int64(n)), n }, simplex},
		{"cross:N", "N ≥ 1", atLeast(1),
			func(n, _ int) (*big.Int, int) { return big.NewInt(int64(2 * n)), n }, cross},
		{"hypersimplex:N,K", "0 < K < N", func(n, k int) bool { return 0 < k && k < n },
			func(n, k int) (*big.Int, int) { return binomial(n, k), n }, hypersimplex},
		{"birkhoff:N", "N ≥ 2", atLeast(2),
			func(n, _ int) (*big.Int, int) { return factorial(n), n * n }, birkhoff},
		{"ksparse:N,K", "0 < K ≤ N", func(n, k int) bool { return 0 < k && k <= n },
			func(n, k int) (*big.Int, int) { return new(big.Int).Lsh(binomial(n, k), uint(k)), n }, ksparse},
		{"permutahedron:N", "N ≥ 2", atLeast(2),
			func(n, _ int) (*big.Int, int) { return factorial(n), n }, permutahedron},
		{"cut:N", "N ≥ 2", atLeast(2),
			func(n, _ int) (*big.Int, int) { return power(2, n-1), edgeCount(n) }, cut},
		{"cyclic:D,N", "0 < D < N and D ≤ 100", func(d, n int) bool { return 0 < d && d < n && d <= 100 },
			func(d, n int) (*big.Int, int) { return big.NewInt(int64(n)), d }, cyclic},
		{"spanningtree:N", "N ≥ 3", atLeast(3),
			func(n, _ int) (*big.Int, int) { return power(n, n-2), edgeCount(n) }, spanningTrees},
		{"matching:N", "an even N ≥ 4", func(n, _ int) bool { return n >= 4 && n%2 == 0 },
			func(n, _ int) (*big.Int, int) { return pairings(n), edgeCount(n) }, perfectMatchings},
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

// Parse returns the vertices, one per row, of the polytope that spec names:
//
//	cube:N            {0,1}^N
//	simplex:N         the unit vectors of R^N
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
// A set of edges is a 0/1 vector in the order 12, 13, …, 1N, 23, …. A polytope
// with more than 200,000 vertices or 4,000,000 coordinates in all is refused.
func Parse(spec string) (rational.Matrix, error) {
	f, found := lookUp(spec)
	if !found {
		return nil, fmt.Errorf("%.40q is not a family; the families are %s", spec, strings.Join(Forms(), ", "))
	}
	_, list, _ := strings.Cut(spec, ":")
	if strings.Count(list, ",") != strings.Count(f.form, ",") {
		return nil, fmt.Errorf("%.40s: expected %s", spec, f.form)
	}
	var parameters [2]int
	for i, text := range strings.Split(list, ",") {
		text = strings.TrimSpace(text)
		if text == "" || strings.Trim(text, "0123456789") != "" {
			return nil, fmt.Errorf("%.40s: expected %s in whole numbers, with %s", spec, f.form, f.domain)
		}
		var err error
		if parameters[i], err = strconv.Atoi(text); err != nil || parameters[i] > maxParameter {
			return nil, fmt.Errorf("%.40s is past the limit of %d on a family's parameters", spec, maxParameter)
		}
	}
	n, k := parameters[0], parameters[1]
	if !f.valid(n, k) {
		return nil, fmt.Errorf("%s: %s needs %s", spec, f.form, f.domain)
	}
	atoms, coordinates := f.size(n, k)
	if atoms.Cmp(big.NewInt(maxAtoms)) > 0 {
		count := atoms.String()
		if !atoms.IsInt64() {
			count = fmt.Sprintf("at least 10^%d", len(count)-1)
		}
		return nil, fmt.Errorf("%s has %s atoms, past the limit of %d", spec, count, maxAtoms)
	}
	if entries := atoms.Int64() * int64(coordinates); entries > maxEntries {
		return nil, fmt.Errorf("%s has %d coordinates in all, past the limit of %d", spec, entries, maxEntries)
	}
	return f.generate(n, k), nil
}

func power(base, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
}

func binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }

func factorial(n int) *big.Int { return new(big.Int).MulRange(1, int64(n)) }

// pairings returns n!/(2^(n/2)·(n/2)!), the number of ways to pair off n things.
func pairings(n int) *big.Int {
	count := new(big.Int).MulRange(int64(n/2+1), int64(n))
	return count.Rsh(count, uint(n/2))
}

// A builder collects vectors whose entries are mostly 0 and ±1. The rows share
// these three values, which the aliasing rule of package rational allows.
type builder struct {
	rows                rational.Matrix
	origin              rational.Vector
	zero, one, minusOne *big.Rat
}

func newBuilder(coordinates int) *builder {
	b := &builder{zero: big.NewRat(0, 1), one: big.NewRat(1, 1), minusOne: big.NewRat(-1, 1)}
	b.origin = slices.Repeat(rational.Vector{b.zero}, coordinates)
	return b
}

// add appends the 0/1 vector with the given ones, and returns it for changes.
func (b *builder) add(ones ...int) rational.Vector {
	row := slices.Clone(b.origin)
	for _, i := range ones {
		row[i] = b.one
	}
	b.rows = append(b.rows, row)
	return row
}
