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

// supportingFace returns the atoms of the smallest face that holds u, and none if
// u is outside their hull.
//
// They are the atoms that can have positive weight in Σ wᵢ(aᵢ − u) = 0. Those w
// form a cone, so one program finds them all: maximise Σ min(wᵢ, 1). Each wᵢ is the
// sum of two variables, its part up to 1 and the rest.
func supportingFace(ctx context.Context, atoms rational.Matrix, u rational.Vector) ([]int, error) {
	zero := new(big.Rat)
	one := big.NewRat(1, 1)
	p := exactlp.Problem{Maximise: true}
	var columns rational.Matrix
	for _, atom := range atoms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.Variables = append(p.Variables,
			exactlp.Variable{Cost: one, Bounds: exactlp.Bounds{Lower: zero, Upper: one}},
			exactlp.Variable{Bounds: exactlp.AtLeast(zero)})
		offset := atom.Sub(u)
		columns = append(columns, offset, offset)
	}
	p.Constraints = equationsOf(columns, rational.Zeros(len(u)))
	solution, err := exactlp.Solve(ctx, p) // optimal, as w = 0 is feasible
	if err != nil {
		return nil, err
	}
	var face []int
	for i := range atoms {
		if solution.Primal[2*i].Sign() > 0 {
			face = append(face, i)
		}
	}
	return face, nil
}

// equationsOf returns the constraints Σ xⱼ·columns[j] = rhs.
func equationsOf(columns rational.Matrix, rhs rational.Vector) []exactlp.Constraint {
	equations := make([]exactlp.Constraint, len(rhs))
	for i, row := range columns.Transpose() {
		equations[i] = exactlp.Constraint{Terms: exactlp.Terms(row), Bounds: exactlp.EqualTo(rhs[i])}
	}
	return equations
}

// checkAnchors reports an error unless there are atoms, and points in their hull.
func checkAnchors(ctx context.Context, atoms, points rational.Matrix) error {
	if err := atoms.Validate(); err != nil {
		return fmt.Errorf("atoms: %w", err)
	}
	if len(points) == 0 {
		return errors.New("there is no point to measure at")
	}
	for k, point := range points {
		name := "the point"
		if len(points) > 1 {
			name = fmt.Sprintf("anchor %d", k+1)
		}
		if err := point.Validate(atoms.Columns()); err != nil {
			return fmt.Errorf("%s %w", name, err)
		}
		face, err := supportingFace(ctx, atoms, point)
		if err != nil {
			return err
		}
		if face == nil {
			return fmt.Errorf("%s, %s, is outside the polytope", name, point)
		}
	}
	return nil
}

func barycentreOf(points rational.Matrix) rational.Vector {
	return points.Combine(slices.Repeat(rational.Vector{big.NewRat(1, int64(len(points)))}, len(points)))
}

// differencesOf returns every a − b, once each, for a in as and b in bs.
func differencesOf(as, bs rational.Matrix) rational.Matrix {
	var differences rational.Matrix
	for _, a := range as {
		for _, b := range bs {
			differences = append(differences, a.Sub(b))
		}
	}
	return withoutRepeats(differences)
}

func withoutRepeats(points rational.Matrix) (distinct rational.Matrix) {
	seen := map[string]bool{}
	for _, point := range points {
		key := point.String()
		if !seen[key] {
			seen[key] = true
			distinct = append(distinct, point)
		}
	}
	return distinct
}
