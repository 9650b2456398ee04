package rule

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/signs"
)

const (
	// mostContenders limits the faces that are solved exactly. More ties than this come
	// from a symmetry, which the walk can use.
	mostContenders = 256

	// What counts as quick: the nodes of the search, and the work of the exact solves,
	// which is about n³ times the bits of H for each.
	quickNodes     = 1 << 21
	quickSolveWork = 5e8
)

// A widthSearch maximises yᵀH⁻¹y through Q = WᵀW, for a whitener W. Each of its three
// stages ends with proved bounds: the relaxation, the branch and bound, and the exact
// values of the faces that are left.
type widthSearch struct {
	*simplex
	whitener   whitener
	inverse    dense.Matrix // Q
	relaxation *signs.Relaxation
}

func newWidthSearch(ctx context.Context, jobs int, t *simplex) (*widthSearch, error) {
	w, err := whiten(ctx, jobs, t.gram)
	if err != nil {
		return nil, err
	}
	inverse, err := dense.Gram(ctx, jobs, w.rows.Transpose())
	if err != nil {
		return nil, err
	}
	relaxation, err := signs.Relax(ctx, jobs, inverse)
	if err != nil {
		return nil, err
	}
	return &widthSearch{simplex: t, whitener: w, inverse: inverse, relaxation: relaxation}, nil
}

// run goes as far as the context, the solver's haste and the ties allow.
func (w *widthSearch) run(ctx context.Context, solver *Solver) *Outcome {
	// The greatest yᵀH⁻¹y is at least max yᵀQy/most. A y whose bound is below 1 − spread
	// times max yᵀQy has less than that, so the checker's search dismisses it too.
	search := &signs.Search{Relaxation: w.relaxation, Tolerance: w.whitener.spread(), MostContenders: mostContenders}
	if solver.Quick {
		search.MostNodes = quickNodes
	}
	stopWatching := solver.Watch(w.distanceAlong(w.roughNormal()), search.Nodes.Load)
	defer stopWatching()
	contenders, err := search.Run(ctx)
	if err != nil {
		outcome := w.bounds(w.relaxation.Bound)
		outcome.NeedsWalk = errors.Is(err, signs.ErrTies) && w.canBeWalked()
		return outcome
	}
	n := float64(len(w.gram))
	if solver.Quick && float64(len(contenders))*n*n*n*float64(w.gram[0][0].BitLen()) > quickSolveWork {
		return w.bounds(search.Ceiling)
	}
	outcome, err := w.solveExactly(ctx, contenders)
	if err != nil {
		return w.bounds(search.Ceiling)
	}
	return outcome
}

// canBeWalked reports whether the faces are few, or could be few up to symmetry. A
// simplex whose edges all differ in length has none.
func (w *widthSearch) canBeWalked() bool {
	const mostAtoms = 36
	lengths := make(map[string]bool)
	edges := 0
	w.eachEdge(func(squared *big.Int) {
		lengths[string(squared.Bytes())] = true
		edges++
	})
	return len(w.atoms) <= mostAtoms || len(lengths) < edges
}

// roughNormal returns Qy for the best y so far, which is nearly a multiple of H⁻¹y.
func (w *widthSearch) roughNormal() []*big.Int { return apply(w.inverse, indicator(w.relaxation.Good)) }

func indicator(y []bool) []*big.Int {
	entries := make([]*big.Int, len(y))
	for i, chosen := range y {
		entries[i] = new(big.Int)
		if chosen {
			entries[i].SetInt64(1)
		}
	}
	return entries
}

// bounds is the outcome when no yᵀQy is above the ceiling.
func (w *widthSearch) bounds(ceiling *big.Rat) *Outcome {
	witness := w.roughNormal()
	outcome := w.outcomeAlong(witness)
	outcome.Lower = roundedDown(over(new(big.Rat).SetFrac(w.whitener.least, w.denominator), ceiling))
	return w.withProof(outcome, witness, nil)
}

// solveExactly solves Hx = g·y for each contender, in integers with g > 0. The planes of
// its two faces are at the squared distance g²/xᵀHx = g/xᵀy.
//
// Where that is least, moving one atom across does not raise yᵀH⁻¹y. So the signs of
// x are those of the two sides, and x joins a point of each face.
func (w *widthSearch) solveExactly(ctx context.Context, contenders [][]bool) (*Outcome, error) {
	var normals dense.Matrix
	var least *big.Rat
	var witness []*big.Int
	for _, choice := range contenders {
		if !slices.Contains(choice, true) {
			continue // no face
		}
		y := indicator(choice)
		x, err := w.solve(ctx, y)
		if err != nil {
			return nil, err
		}
		gap := dot(w.gram[slices.Index(choice, true)], x)
		squared := new(big.Rat).SetFrac(gap, new(big.Int).Mul(dot(x, y), w.denominator))
		normals = append(normals, x)
		if least == nil || squared.Cmp(least) < 0 {
			least = squared
			witness = x
		}
	}
	outcome := w.outcomeAlong(witness)
	outcome.Lower = least
	return w.withProof(outcome, witness, normals), nil
}

// solve returns a positive multiple of H⁻¹y, from the null vector of (H | −y).
func (w *widthSearch) solve(ctx context.Context, y []*big.Int) ([]*big.Int, error) {
	rows := make([]intvec.Vec, len(y))
	for i, row := range w.gram {
		rows[i] = vecOf(row).Append(intvec.OfBig(y[i]).Neg())
	}
	null, exists, err := intvec.NullVector(ctx, rows)
	if err != nil {
		return nil, err
	}
	if !exists {
		return nil, ErrNoRule // H is invertible, so this is only for safety
	}
	x := make([]*big.Int, len(y))
	for i := range x {
		x[i] = null.At(i).Big()
	}
	return x, nil
}

func (w *widthSearch) withProof(outcome *Outcome, witness []*big.Int, exceptions dense.Matrix) *Outcome {
	outcome.Method = "the rule for a simplex"
	outcome.Proof = func(context.Context) (cert.RuleProof, error) {
		proof := &cert.SimplexProof{
			Witness:  dense.Matrix{witness}.Strings()[0],
			Whitener: w.whitener.rows.Strings(),
			Signs:    w.relaxation.Proof(),
		}
		if exceptions != nil {
			proof.Exceptions = exceptions.Strings()
		}
		return cert.RuleProof{Name: "simplex", LowerSquared: outcome.Lower.RatString(), Simplex: proof}, nil
	}
	return outcome
}
