package symmetry

import (
	"context"

	"example.com/polycond/internal/arith/intvec"
)

// An isometryTest decides exactly whether a permutation keeps distances and labels.
// It is enough to compare each point's inner products with the edges of one
// affine basis, since those determine the point.
type isometryTest struct {
	points []intvec.Vec
	form   intvec.Form
	labels []int32
	basis  []int
}

func newIsometryTest(ctx context.Context, points []intvec.Vec, form intvec.Form, labels []int32) (*isometryTest, error) {
	basis, err := intvec.Basis(ctx, points, points[0].Len())
	return &isometryTest{points: points, form: form, labels: labels, basis: basis}, err
}

// holdsFor also returns false if ctx ends.
func (t *isometryTest) holdsFor(ctx context.Context, g []int32) bool {
	for p, image := range g {
		if t.labels[p] != t.labels[image] {
			return false
		}
	}
	origin := t.basis[0]
	for _, tip := range t.basis[1:] {
		if ctx.Err() != nil {
			return false
		}
		before := t.productWith(t.points[origin], t.points[tip])
		after := t.productWith(t.points[g[origin]], t.points[g[tip]])
		for p, image := range g {
			if before.at(t.points[p]).Cmp(after.at(t.points[image])) != 0 {
				return false
			}
		}
	}
	return true
}

// An affineFunction is a plane divided by a positive scale.
type affineFunction struct {
	plane intvec.Vec
	scale intvec.Int
}

func (f affineFunction) at(point intvec.Vec) intvec.Ratio {
	return intvec.Value(f.plane, point).Over(f.scale)
}

// productWith returns x ↦ ⟨K(tip − origin), x − origin⟩.
func (t *isometryTest) productWith(origin, tip intvec.Vec) affineFunction {
	edge := intvec.Difference(tip, origin)
	functional := t.form.Apply(edge.Front())
	return affineFunction{
		plane: functional.Scale(origin.Last()).Append(intvec.Dot(functional, origin).Neg()),
		scale: edge.Last().Mul(origin.Last()),
	}
}
