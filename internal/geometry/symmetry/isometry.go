package symmetry

import "example.com/polycond/internal/arith/intvec"

// An isometryTest decides exactly whether a permutation keeps distances and labels.
// It is enough to compare each point's inner products with the edges of one
// affine basis, since those determine the point.
type isometryTest struct {
	points []intvec.Vec
	form   intvec.Form
	labels []int32
	basis  []int // starts with point 0
}

func newIsometryTest(points []intvec.Vec, form intvec.Form, labels []int32) *isometryTest {
	return &isometryTest{points, form, labels, intvec.Independent(points)}
}

func (t *isometryTest) holdsFor(g []int32) bool {
	for p, image := range g {
		if t.labels[p] != t.labels[image] {
			return false
		}
	}
	for _, b := range t.basis[1:] {
		before, beforeScale := t.along(t.points[0], t.points[b])
		after, afterScale := t.along(t.points[g[0]], t.points[g[b]])
		for p, image := range g {
			x := intvec.Value(before, t.points[p]).Over(beforeScale)
			if x.Cmp(intvec.Value(after, t.points[image]).Over(afterScale)) != 0 {
				return false
			}
		}
	}
	return true
}

// along returns the affine function x ↦ ⟨tip − origin, x − origin⟩ as plane/scale.
func (t *isometryTest) along(origin, tip intvec.Vec) (plane intvec.Vec, scale intvec.Int) {
	edge := intvec.Difference(tip, origin)
	functional := t.form.Apply(edge.Front())
	plane = functional.Scale(origin.Last()).Append(intvec.Dot(functional, origin).Neg())
	return plane, edge.Last().Mul(origin.Last())
}
