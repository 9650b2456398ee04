package nearest

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

// A problem has its first size atoms inside.
type problem struct {
	atoms, metric rational.Matrix
	linear        rational.Vector
	size          int
}

func (p problem) solver() *Solver {
	return New(intvec.Points(p.atoms), intvec.NewForm(p.metric), p.linear)
}

func (p problem) inside() []int32 {
	points := make([]int32, p.size)
	for i := range points {
		points[i] = int32(i)
	}
	return points
}

// requireFeasible recomputes a pair's difference and value in plain rationals.
func (p problem) requireFeasible(t *testing.T, pair Pair) {
	t.Helper()
	var ends [2]rational.Vector
	for side, terms := range [][]Term{pair.Inside, pair.Beyond} {
		ends[side] = rational.Zeros(p.atoms.Columns())
		total := new(big.Rat)
		for _, term := range terms {
			if term.Weight.Sign() <= 0 || (int(term.Point) < p.size) != (side == 0) {
				t.Fatalf("%+v: side %d has the term %v", p, side, term)
			}
			total.Add(total, term.Weight)
			ends[side] = ends[side].Add(p.atoms[term.Point].Scale(term.Weight))
		}
		if total.Cmp(big.NewRat(1, 1)) != 0 || !ends[side].Equal(p.solver().Combination(terms)) {
			t.Fatalf("%+v: the weights of side %d sum to %v, or give another point", p, side, total)
		}
	}
	d := ends[1].Sub(ends[0])
	value := p.metric.Form(d, d)
	if p.linear != nil {
		value.Add(value, p.linear.Dot(d))
	}
	if !d.Equal(pair.Difference.Coordinates()) || value.Cmp(pair.Value) != 0 {
		t.Fatalf("%+v: the pair has the value %v, not %v, or another difference", p, value, pair.Value)
	}
}

// eachHardProblem covers hulls that overlap, singular metrics and linear terms.
func eachHardProblem(test func(p problem)) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for round := range 9 {
			p := problem{atoms: reference.Grid(r, 3+r.IntN(3), 1+r.IntN(3), 3)}
			distortion.Apply(r, p.atoms)
			p.size = 1 + r.IntN(len(p.atoms)-1)
			if round%3 > 0 {
				root := reference.Grid(r, 1+r.IntN(3), p.atoms.Columns(), 3)
				p.metric = root.Transpose().Mul(root).Scale(big.NewRat(1, 3))
			}
			if round%3 > 1 {
				p.linear = reference.Grid(r, 1, p.atoms.Columns(), 4)[0].Scale(big.NewRat(-1, 2))
			}
			test(p)
		}
	}
}

func TestSolveEqualsBruteForce(t *testing.T) {
	eachHardProblem(func(p problem) {
		pair, err := p.solver().Solve(t.Context(), p.inside())
		if err != nil {
			t.Fatal(err)
		}
		p.requireFeasible(t, pair)
		if want := reference.Value(p.atoms, p.metric, p.linear, 1<<p.size-1); pair.Value.Cmp(want) != 0 {
			t.Errorf("%+v: got %v, want %v", p, pair.Value, want)
		}
	})
}

// With a stopped estimate, the exact method gets no help from floats.
func TestEstimatesBracketTheMinimumAndDoNotDecideIt(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	eachHardProblem(func(p problem) {
		s := p.solver()
		unaided, err := s.Refine(t.Context(), s.Estimate(stopped, p.inside()))
		if err != nil {
			t.Fatal(err)
		}
		p.requireFeasible(t, unaided)
		if bound := s.Bound(unaided.Difference, p.inside()).Rat(); bound.Cmp(unaided.Value) != 0 {
			t.Errorf("%+v: the value %v has the bound %v", p, unaided.Value, bound)
		}
		estimate := s.Estimate(t.Context(), p.inside())
		rounded := s.Rounded(estimate)
		p.requireFeasible(t, rounded)
		if lower := s.Bound(estimate.Difference(), p.inside()).Rat(); lower.Cmp(unaided.Value) > 0 || rounded.Value.Cmp(unaided.Value) < 0 {
			t.Errorf("%+v: %v is not between %v and %v", p, unaided.Value, lower, rounded.Value)
		}
	})
}

// A simplex near the regular one has a corral of all its points, which is solved by lifting.
func TestLargeCorralAndItsStop(t *testing.T) {
	const n = 24
	p := problem{atoms: reference.Grid(rand.New(rand.NewPCG(2, 2)), n, n, 1<<30), size: n / 2}
	for i, atom := range p.atoms {
		atom[i].SetInt64(1 << 40)
	}
	s := p.solver()
	pair, err := s.Solve(t.Context(), p.inside())
	if err != nil {
		t.Fatal(err)
	}
	p.requireFeasible(t, pair)
	if len(slices.Concat(pair.Inside, pair.Beyond)) != n || s.Bound(pair.Difference, p.inside()).Rat().Cmp(pair.Value) != 0 {
		t.Errorf("%v is not the minimum, or does not use every point", pair.Value)
	}

	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	early, err := s.Refine(stopped, s.Estimate(t.Context(), p.inside()))
	p.requireFeasible(t, early)
	if ratio, _ := new(big.Rat).Quo(early.Value, pair.Value).Float64(); !errors.Is(err, context.Canceled) || ratio > 1+1e-9 {
		t.Errorf("a stopped solve gives %v and %v times the minimum", err, ratio)
	}
}
