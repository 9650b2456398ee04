package exactlp

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/polycond/rational"
)

// Exact pivots would hide a fault in the floats and only be slow, so demand that
// the floats alone reach the optimum of a degenerate assignment problem.
func TestProposalsNeedNoExactPivots(t *testing.T) {
	for name, c := range map[string]struct {
		tieBreak string
		rounds   int
	}{"plain": {"0", 1}, "ties broken far below rounding": {"1e-60", 2}} {
		t.Run(name, func(t *testing.T) {
			tieBreak, _ := rational.Parse(c.tieBreak)
			form := standardFormOf(t, assignmentProblem(25, tieBreak))
			s := &simplex{basis: newLogicalBasis(form), proposer: newProposer(form)}
			for round := 1; round <= c.rounds; round++ {
				_, _ = s.consultFloats(t.Context())
				if solution, _, _ := s.examine(t.Context()); (solution != nil) != (round == c.rounds) {
					t.Fatalf("round %d of %d gives the solution %v", round, c.rounds, solution)
				}
				_ = s.proposer.magnify(t.Context(), s.basis)
			}
		})
	}
}

func assignmentProblem(n int, tieBreak *big.Rat) Problem {
	random, one := rand.New(rand.NewPCG(4, 4)), big.NewRat(1, 1)
	p := Problem{Constraints: make([]Constraint, 2*n)}
	for j := range n * n {
		cost := big.NewRat(random.Int64N(100), 1)
		cost.Mul(cost, tieBreak).Add(cost, big.NewRat(1+random.Int64N(3), 1))
		p.Variables = append(p.Variables, Variable{Cost: cost, Bounds: AtLeast(new(big.Rat))})
		for _, i := range []int{j / n, n + j%n} {
			p.Constraints[i] = Constraint{Terms: append(p.Constraints[i].Terms, Term{j, one}), Bounds: EqualTo(one)}
		}
	}
	return p
}

// The best proof that x + y ≥ 2 contradicts x + (1 − 1e-20)y ≤ 1 uses y ≤ 1/2, which
// the floats do not see until the reduced costs are magnified.
func TestFarkasVectorNeedsNoExactPivots(t *testing.T) {
	nearlyOne, _ := rational.ParseVector("1", "0.99999999999999999999")
	nonnegative := Variable{Bounds: AtLeast(new(big.Rat))}
	form := standardFormOf(t, Problem{
		Variables: []Variable{nonnegative, nonnegative},
		Constraints: []Constraint{
			{Terms: Terms(rational.Ints(1, 1)), Bounds: AtLeast(big.NewRat(2, 1))},
			{Terms: Terms(nearlyOne), Bounds: AtMost(big.NewRat(1, 1))},
			{Terms: Terms(rational.Ints(0, 1)), Bounds: AtMost(big.NewRat(1, 2))},
		},
	})
	s := &simplex{basis: newLogicalBasis(form), proposer: newProposer(form)}
	solution, err := s.consultFloats(t.Context())
	if err != nil || solution == nil || solution.Farkas[2].Sign() >= 0 {
		t.Errorf("the floats lead to %+v, %v; want a Farkas vector that uses the third row", solution, err)
	}
}

func standardFormOf(t *testing.T, p Problem) *standardForm {
	t.Helper()
	form, err := newStandardForm(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return form
}
