package search

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/reference"
)

// eachScreenedFace runs test on every face of polytopes that are hard for floats. It passes the
// square of the exact sum rule's bound.
func eachScreenedFace(t *testing.T, test func(s *Search, points, facets []int32, exact *big.Rat)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for range 3 {
			atoms := reference.Grid(r, 9, 3, 3)
			distortion.Apply(r, atoms)
			s := prepared(t, Query{Atoms: atoms})
			walker := s.lattice.NewWalker(func(f *lattice.Face) lattice.Step {
				points := s.root.at(f.Points())
				facets := slices.Sorted(slices.Values(f.Facets()))
				p := s.screen.exactSum(facets).Front()
				test(s, points, facets, s.screen.squaredBound(p, s.solver.Gap(p, points)).Rat())
				return lattice.Continue
			})
			walker.Walk(t.Context(), lattice.Whole(s.lattice.Root(nil)))
		}
	}
}

// compareLength returns the sign of length − √square, exactly. The length is in the embedding's units.
func (s *Search) compareLength(length float64, square *big.Rat) int {
	switch {
	case length < 0:
		return -1
	case math.IsInf(length, 1):
		return 1
	}
	exact := new(big.Rat).SetFloat64(length)
	exact.Mul(exact, reference.Power(2, s.screen.embedding.Unit))
	return exact.Mul(exact, exact).Cmp(square)
}

func TestFloatBoundBracketsTheExactOne(t *testing.T) {
	tight := 0
	eachScreenedFace(t, func(s *Search, points, facets []int32, exact *big.Rat) {
		g := s.screen.newGauge()
		g.sum(facets)
		b := g.bound(points)
		if math.IsInf(g.length, 1) || math.IsNaN(b.low+b.high) {
			if b.low > 0 {
				t.Errorf("%v: the face %v has the bound %v after an overflow", s.query.Atoms, points, b.low)
			}
			return
		}
		if s.compareLength(b.low, exact) > 0 || s.compareLength(b.high, exact) < 0 {
			t.Errorf("%v: the bound of the face %v is not within %v", s.query.Atoms, points, b)
		}
		if b.high < b.low*(1+1e-9) {
			tight++
		}
	})
	if tight < 500 {
		t.Errorf("only %d brackets are tight", tight)
	}
}

// A face whose bound equals the bar may be the minimiser, so no float test may dismiss it.
func TestNoFaceIsDismissedAtItsOwnBound(t *testing.T) {
	eachScreenedFace(t, func(s *Search, points, facets []int32, exact *big.Rat) {
		bar := s.screen.lengthAround(exact)
		if s.compareLength(bar.low, exact) > 0 || s.compareLength(bar.high, exact) < 0 {
			t.Errorf("the root of %v is not within %v", exact, bar)
		}
		g := s.screen.newGauge()
		g.sum(facets)
		if needed := g.neededGap(bar.high); needed < 1 || g.gapExceeds(needed, points[0], len(points)) {
			t.Errorf("%v: the sum rule dismisses the face %v", s.query.Atoms, points)
		}
	})
}

func TestExactBoundsAreBelowTheFacesValue(t *testing.T) {
	eachScreenedFace(t, func(s *Search, points, facets []int32, exact *big.Rat) {
		value := must(s.solver.Solve(t.Context(), points)).Value
		if exact.Cmp(value) > 0 || s.screen.lowerBound().Cmp(value) > 0 {
			t.Errorf("%v: the face %v has the value %v, below a bound", s.query.Atoms, points, value)
		}
		rank := len(must(intvec.Basis(t.Context(), intvec.Select(s.space.Chart, points), len(points))))
		if isLight(s.screen.cuttingWeight(facets, s.space.Dimension()+1-rank), s.screen.lengthAround(value).high) {
			t.Errorf("%v: the weight rule dismisses the face %v at its own value", s.query.Atoms, points)
		}
	})
}
