package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
)

// A PairResult is Φ(A,x,z), with the solutions of both sides of Proposition 1.
type PairResult struct {
	Squared *big.Rat

	// P attains the minimum in the definition. To keep it rational it is scaled so
	// that ⟨P, A(x−z)⟩ = 1; the paper's p is ‖A(x−z)‖·P.
	P rational.Vector

	// U − V is a longest segment in the direction A(x−z) with U in the hull of the
	// atoms that x uses. Its length is Φ(A,x,z).
	U, V rational.Vector
}

// PairPhi computes Φ(A,x,z) by the simplex method:
//
//	Φ(A,x,z) = min over ⟨p,d⟩ = 1 of max over s ∈ S(x), a ∈ A of ⟨p, s−a⟩,
//
// where x and z are convex weights on the atoms, S(x) is the atoms that x uses,
// and d is the unit vector along A(x−z).
func PairPhi(ctx context.Context, atoms rational.Matrix, x, z rational.Vector) (*PairResult, error) {
	if err := checkPair(atoms, x, z); err != nil {
		return nil, err
	}
	return longestSegment(ctx, atoms, atoms, x, z)
}

// PairPhiOnFace is [PairPhi] with a, and so V, confined to a face that holds Az,
// as in Proposition 2. The face is given by all the atoms on it.
func PairPhiOnFace(ctx context.Context, atoms rational.Matrix, x, z rational.Vector, face []int) (*PairResult, error) {
	if err := checkPair(atoms, x, z); err != nil {
		return nil, err
	}
	face = slices.Compact(slices.Sorted(slices.Values(face)))
	if len(face) == 0 || face[0] < 0 || face[len(face)-1] >= len(atoms) {
		return nil, fmt.Errorf("the face must list indices from 0 to %d", len(atoms)-1)
	}
	closure, err := supportingFace(ctx, atoms, barycentreOf(atoms.Rows(face)))
	if err != nil {
		return nil, err
	}
	if !slices.Equal(closure, face) {
		return nil, fmt.Errorf("%v is not a face: the smallest face with those atoms is %v", face, closure)
	}
	for i, weight := range z {
		if weight.Sign() > 0 && !slices.Contains(face, i) {
			return nil, fmt.Errorf("the face %v does not hold Az", face)
		}
	}
	return longestSegment(ctx, atoms, atoms.Rows(face), x, z)
}

func checkPair(atoms rational.Matrix, x, z rational.Vector) error {
	if err := atoms.Validate(); err != nil {
		return fmt.Errorf("atoms: %w", err)
	}
	if err := checkConvexWeights(x, len(atoms)); err != nil {
		return fmt.Errorf("x %w; it must hold one convex weight for each atom", err)
	}
	if err := checkConvexWeights(z, len(atoms)); err != nil {
		return fmt.Errorf("z %w; it must hold one convex weight for each atom", err)
	}
	if atoms.Combine(x.Sub(z)).IsZero() {
		return errors.New("x and z give the same point, so there is no direction A(x−z)")
	}
	return nil
}

func checkConvexWeights(weights rational.Vector, n int) error {
	if err := weights.Validate(n); err != nil {
		return err
	}
	sum := new(big.Rat)
	for i, weight := range weights {
		if weight.Sign() < 0 {
			return fmt.Errorf("is negative in entry %d", i+1)
		}
		sum.Add(sum, weight)
	}
	if sum.Cmp(big.NewRat(1, 1)) != 0 {
		return fmt.Errorf("sums to %s, not 1", sum.RatString())
	}
	return nil
}

// longestSegment maximises t subject to v + t·A(x−z) − u = 0, with u in conv(S(x))
// and v in conv(targets). The multipliers of those equations are p.
func longestSegment(ctx context.Context, atoms, targets rational.Matrix, x, z rational.Vector) (*PairResult, error) {
	direction := atoms.Combine(x.Sub(z))
	p := exactlp.Problem{Maximise: true, Variables: []exactlp.Variable{{Cost: big.NewRat(1, 1)}}}
	// Two more rows make the weights of v, and those of u, sum to 1.
	columns := rational.Matrix{slices.Concat(direction, rational.Ints(0, 0))}
	for _, target := range targets {
		columns = append(columns, slices.Concat(target, rational.Ints(1, 0)))
	}
	for i, atom := range atoms {
		if x[i].Sign() > 0 {
			columns = append(columns, slices.Concat(atom.Scale(big.NewRat(-1, 1)), rational.Ints(0, 1)))
		}
	}
	for range columns[1:] {
		p.Variables = append(p.Variables, exactlp.Variable{Bounds: exactlp.AtLeast(new(big.Rat))})
	}
	p.Constraints = equationsOf(columns, slices.Concat(rational.Zeros(len(direction)), rational.Ints(1, 1)))
	solution, err := exactlp.Solve(ctx, p) // optimal: t = 1 is feasible, and the hulls are bounded
	if err != nil {
		return nil, err
	}
	segment := direction.Scale(solution.Objective)
	v := targets.Combine(solution.Primal[1 : 1+len(targets)])
	return &PairResult{
		Squared: segment.Dot(segment),
		P:       slices.Clip(solution.Dual[:len(direction)]),
		U:       v.Add(segment),
		V:       v,
	}, nil
}
