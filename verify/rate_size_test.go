package verify_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// Rates on problems that are too large to walk, with data of 17 digits.

func describedBy(t *testing.T, spec string) shape.Shape {
	t.Helper()
	s, err := family.Describe(spec)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// asPrinted reads floats as the shortest decimals that stand for them.
func asPrinted(t *testing.T, bits int, rows ...[]float64) rational.Matrix {
	m := make(rational.Matrix, len(rows))
	for i, row := range rows {
		for _, x := range row {
			m[i] = append(m[i], exactNumber(t, strconv.FormatFloat(x, 'g', -1, bits)))
		}
	}
	return m
}

func normalRows(seed uint64, rows, columns int, size float64) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	m := make([][]float64, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], size*random.NormFloat64())
		}
	}
	return m
}

// floatGram returns xxᵀ, rounded as a float product is. The two halves add their terms in
// opposite orders if skewed is set.
func floatGram(x [][]float64, skewed bool) [][]float64 {
	gram := make([][]float64, len(x))
	for i := range x {
		gram[i] = make([]float64, len(x))
		for j := range x {
			for k := range x[i] {
				if skewed && i < j {
					k = len(x[i]) - 1 - k
				}
				gram[i][j] += x[i][k] * x[j][k]
			}
		}
	}
	return gram
}

func wideLasso(t *testing.T) verify.Problem {
	x := asPrinted(t, 64, normalRows(1, 40, 80, 1)...)
	y := asPrinted(t, 64, normalRows(2, 1, 40, 0.5)...)[0]
	return verify.Problem{Shape: describedBy(t, "cross:80"), Objective: verify.LeastSquares{X: x, Y: y}}
}

func TestTheBasisIsChosenByCost(t *testing.T) {
	projection := func(spec string, size float64) verify.Problem {
		s := describedBy(t, spec)
		m := s.Coordinates()
		return verify.Problem{Shape: s, Objective: verify.Quadratic{Q: rational.Identity(m), B: asPrinted(t, 64, normalRows(3, 1, m, size)...)[0]}}
	}
	stated := func(spec string) verify.Problem {
		return verify.Problem{Shape: describedBy(t, spec), Objective: verify.Stated{Mu: big.NewRat(1, 1), Lipschitz: big.NewRat(2, 1)}}
	}
	twins := wideLasso(t)
	for _, row := range twins.Objective.(verify.LeastSquares).X {
		copy(row[70:], row[:10])
	}
	curved := verify.Quadratic{Q: asPrinted(t, 64, floatGram(normalRows(4, 20, 30, 1), false)...)}
	repaired := verify.Quadratic{Q: asPrinted(t, 64, floatGram(normalRows(4, 30, 5, 1), false)...), Repair: true}
	for _, c := range []struct {
		name    string
		problem verify.Problem
		basis   verify.Basis
		measure verify.Measure
		squared string // if it is known
	}{
		{"a lasso with more features than samples", wideLasso(t), verify.BySimplexRoot, verify.ScaledPhiBound, ""},
		{"the same with repeated features", twins, verify.BySimplexRoot, verify.ScaledPhiBound, ""},
		{"a projection onto Birkhoff's polytope", projection("birkhoff:10", 0.1), verify.ByComparison, verify.ScaledPhiBound, "1/25"},
		{"a dense Q on a flat shape", verify.Problem{Shape: describedBy(t, "permutahedron:20"), Objective: curved}, verify.ByComparison, verify.ScaledPhiBound, ""},
		{"a repaired Q, with a tiny rate", verify.Problem{Shape: describedBy(t, "cube:30"), Objective: repaired}, verify.ByComparison, verify.ScaledPhiBound, ""},
		{"a large root that symmetry makes cheap", projection("simplex:40", 0.02), verify.ByWalk, verify.ScaledPhi, ""},
		{"a minimiser inside a box", projection("cube:30", 0), verify.ByComparison, verify.ScaledPhi, "1/30"},
		{"a stated function on a large cube", stated("cube:200"), verify.ByComparison, verify.GlobalPhi, "1/200"},
		{"a stated function on an l1 ball", stated("cross:100"), verify.ByComparison, verify.GlobalPhi, "1/99"},
		{"a stated function on a large simplex", stated("simplex:300"), verify.ByComparison, verify.GlobalPhi, "1/75"},
		{"a stated function on a small cube", stated("cube:5"), verify.ByWalk, verify.GlobalPhi, "1/5"},
		{"a stated function on Birkhoff's polytope", stated("birkhoff:10"), verify.ByComparison, verify.GlobalPhi, "1/25"},
	} {
		t.Run(c.name, func(t *testing.T) {
			g, _ := certifiedRate(t, c.problem, verify.RateOptions{}, big.NewRat(1, 1e6))
			if g.Basis != c.basis || g.Measure != c.measure || c.squared != "" && g.MeasureSquared.RatString() != c.squared {
				t.Errorf("got the %s by %s, squared %.40s", g.Measure, g.Basis, g.MeasureSquared.RatString())
			}
		})
	}
}

func TestWhereNoRuleAppliesTheErrorSaysWhy(t *testing.T) {
	x := asPrinted(t, 64, normalRows(1, 30, 80, 1)...)
	interpolating := verify.LeastSquares{X: x, Y: rational.Zeros(30)}
	for spec, want := range map[string]string{"cross:80": "160 atoms of the minimiser's face", "cube:80": "which are too many"} {
		_, err := verify.Rate(t.Context(), verify.Problem{Shape: describedBy(t, spec), Objective: interpolating}, verify.RateOptions{})
		if !errors.Is(err, verify.ErrNoRate) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "flat") {
			t.Errorf("%s: got %v", spec, err)
		}
	}
}

func TestAStoppedRunKeepsItsBound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	options := verify.RateOptions{Exact: true, Phase: func(phase string) {
		if phase == "the walk" {
			stop()
		}
	}}
	g, err := verify.Rate(ctx, wideLasso(t), options)
	if !errors.Is(err, verify.ErrStopped) || !errors.Is(err, context.Canceled) || g.Measure != verify.ScaledPhiBound {
		t.Fatalf("got %+v, %v", g, err)
	}
	requireChecks(t, g)
}

// No rule applies to a cyclic polytope, so the bound must come from the walk's own facets.
func TestAStoppedWalkGivesABound(t *testing.T) {
	var atoms rational.Matrix
	for s := range int64(21) {
		atom := rational.Ints(s - 9)
		for len(atom) < 10 {
			atom = append(atom, new(big.Rat).Mul(atom[0], atom[len(atom)-1]))
		}
		atoms = append(atoms, atom)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options := verify.RateOptions{Search: verify.Options{Jobs: 1, NoSymmetry: true, Progress: func(p verify.Progress) {
		if p.Phase == "faces" {
			stop()
		}
	}}}
	p := verify.Problem{Atoms: atoms, Objective: verify.Stated{Mu: big.NewRat(1, 1), Lipschitz: big.NewRat(1, 1)}}
	g, err := verify.Rate(ctx, p, options)
	if g == nil || (g.Basis == verify.ByStoppedWalk) != errors.Is(err, verify.ErrStopped) {
		t.Fatalf("got %+v, %v", g, err)
	}
	t.Log(g.Basis)
	requireChecks(t, g)
}

func requireChecks(t *testing.T, g *verify.Guarantee) {
	t.Helper()
	c, err := g.Certificate(big.NewRat(1, 2))
	if err == nil {
		_, err = cert.Check(t.Context(), c, cert.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestMatricesAsFloatsLeaveThem(t *testing.T) {
	const n = 40
	on := func(q rational.Matrix, repair bool) verify.Problem {
		return verify.Problem{Shape: describedBy(t, "simplex:40"), Objective: verify.Quadratic{Q: q, Repair: repair}}
	}
	lowRank := floatGram(normalRows(5, n, 4, 1), true)
	for _, bits := range []int{32, 64} {
		q := asPrinted(t, bits, lowRank...)
		_, _, err := on(q, false).Prepare(t.Context())
		if _, found := errors.AsType[*rational.IndefiniteError](err); !found || !strings.Contains(err.Error(), `"repair": true`) || len(err.Error()) > 200 {
			t.Errorf("float%d without repair: %v", bits, err)
		}
		repaired, notes, err := on(q, true).Prepare(t.Context())
		if err != nil || !strings.Contains(notes[len(notes)-1], "repaired by adding 1e-") {
			t.Fatalf("float%d: %q, %v", bits, notes, err)
		}
		// A tenth of the shift is not enough.
		used := repaired.Objective.(verify.Quadratic).Q
		tenth := used.Scale(big.NewRat(1, 1))
		for i := range n {
			shift := new(big.Rat).Sub(used[i][i], q[i][i])
			tenth[i][i].Add(q[i][i], shift.Mul(shift, big.NewRat(1, 10)))
		}
		if used.ValidateMetric(n) != nil || tenth.ValidateMetric(n) == nil {
			t.Errorf("float%d: the shift is not the least power of ten", bits)
		}
	}

	skewed := asPrinted(t, 64, floatGram(normalRows(6, n, 60, 1), true)...)
	if _, notes, err := on(skewed, false).Prepare(t.Context()); err != nil || len(notes) != 1 || !strings.Contains(notes[0], "symmetric part") {
		t.Errorf("a Q that is nearly symmetric: %q, %v", notes, err)
	}
	skewed[0][1] = new(big.Rat).Add(skewed[0][1], big.NewRat(1, 1e6))
	if err := on(skewed, true).Validate(); err == nil || !strings.Contains(err.Error(), "not symmetric") {
		t.Errorf("a Q that is not symmetric: %v", err)
	}
	saddle := rational.Identity(n)
	saddle[3][3] = big.NewRat(-1, 1e6)
	if _, _, err := on(saddle, true).Prepare(t.Context()); err == nil || !strings.Contains(err.Error(), "only what rounding can explain") {
		t.Errorf("a Q that is indefinite in earnest: %v", err)
	}
}

func TestConstantsOfALargeMatrix(t *testing.T) {
	// I + 11ᵀ has the eigenvalues 1 and n + 1.
	const n = 150
	q := rational.Identity(n)
	for _, row := range q {
		for _, x := range row {
			x.Add(x, big.NewRat(1, 1))
		}
	}
	q = q.Scale(exactNumber(t, "0.12345678901234567"))
	c, err := verify.Problem{Shape: describedBy(t, "cube:150"), Objective: verify.Quadratic{Q: q}, Step: verify.LipschitzStep}.Constants()
	if err != nil || rational.Decimal(c.Mu, 20) != "0.123456" || rational.Decimal(c.Lipschitz, 20) != "18.642" {
		t.Errorf("got μ = %v and L = %v, %v", c.Mu, c.Lipschitz, err)
	}
}
