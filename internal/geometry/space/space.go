// Package space describes the affine hull of a list of atoms under a metric:
// which atoms are distinct, an orthogonal basis, and full-dimensional
// coordinates in which a hull can be computed.
//
// The atoms' own coordinates are called ambient, and the full-dimensional ones the
// chart. The direction space is spanned by the differences of the atoms.
//
// Under a singular metric, atoms at distance 0 are one point, and the polytope
// meant is the image M^½·conv(A). Lengths here are measured with the form's
// integer matrix K, so their squares are Form.Denominator times the true ones.
package space

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A Space is the affine hull of some distinct points.
type Space struct {
	Form   intvec.Form
	Points []intvec.Vec // in ambient coordinates
	Chart  []intvec.Vec // the same points in Dimension coordinates

	directions *intvec.Echelon // a basis of the direction space
	axes       []axis          // fewer than the directions if the metric flattens some
}

// An axis is one vector of a K-orthogonal basis of the direction space.
type axis struct {
	direction intvec.Vec
	image     intvec.Vec   // K·direction
	square    intvec.Int   // ⟨direction, image⟩
	length    intvec.Float // √square
}

// Distinct groups the points that are at distance 0. Group g starts with
// points[first[g]], and points[i] is in group[i].
func Distinct(points []intvec.Vec, form intvec.Form) (first []int, group []int32) {
	groupWithKey := make(map[intvec.Packed]int32, len(points))
	group = make([]int32, len(points))
	for i, point := range points {
		key := form.ApplyToPoint(point).Primitive().Pack()
		g, isKnown := groupWithKey[key]
		if !isKnown {
			g = int32(len(first))
			groupWithKey[key] = g
			first = append(first, i)
		}
		group[i] = g
	}
	return first, group
}

// New returns the space of one or more distinct points.
func New(ctx context.Context, points []intvec.Vec, form intvec.Form) (*Space, error) {
	directions, err := directionSpace(ctx, points)
	if err != nil {
		return nil, err
	}
	s := &Space{Form: form, Points: points, Chart: points, directions: directions}
	for _, direction := range directions.Rows {
		if err := s.addAxis(ctx, direction); err != nil {
			return nil, err
		}
	}
	if s.isStandard() {
		return s, nil
	}
	s.Chart = make([]intvec.Vec, len(points))
	for i, point := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.Chart[i] = s.ToChart(point).Append(point.Last())
	}
	return s, nil
}

// directionSpace returns the span of the points' differences. If that is everything,
// its basis is the unit vectors in order.
func directionSpace(ctx context.Context, points []intvec.Vec) (*intvec.Echelon, error) {
	m := points[0].Len() - 1
	if len(points) > m {
		independent, err := intvec.SurelyIndependent(ctx, points, m+1)
		if err != nil {
			return nil, err
		}
		if len(independent) == m+1 {
			return unitVectors(m), nil
		}
	}
	directions := new(intvec.Echelon)
	for _, point := range points[1:] {
		if _, err := directions.Extend(ctx, intvec.Difference(point, points[0]).Front()); err != nil {
			return nil, err
		}
	}
	if len(directions.Rows) == m {
		return unitVectors(m), nil
	}
	return directions, nil
}

func unitVectors(m int) *intvec.Echelon {
	basis := new(intvec.Echelon)
	for i := range m {
		basis.Rows = append(basis.Rows, intvec.Unit(m, i))
		basis.Pivots = append(basis.Pivots, i)
	}
	return basis
}

// addAxis is one step of Gram-Schmidt. It drops a direction of length 0.
func (s *Space) addAxis(ctx context.Context, direction intvec.Vec) error {
	if !s.isStandard() { // there the unit vectors are orthogonal already
		for _, a := range s.axes {
			along := intvec.Dot(a.image, direction)
			if along.Sign() == 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			direction = intvec.Combine(a.square, direction, along, a.direction)
		}
	}
	image := s.Form.Apply(direction)
	square := intvec.Dot(direction, image)
	if square.Sign() != 0 {
		s.axes = append(s.axes, axis{direction: direction, image: image, square: square, length: square.Float().Sqrt()})
	}
	return ctx.Err()
}

// Dimension returns the dimension of the affine hull.
func (s *Space) Dimension() int { return len(s.axes) }

func (s *Space) ambient() int { return s.Points[0].Len() - 1 }

// isStandard reports whether the axes are the unit vectors, and of length 1.
func (s *Space) isStandard() bool {
	return s.Form.IsIdentity() && len(s.directions.Rows) == s.ambient()
}

// isFlattened reports whether the metric gives some direction the length 0.
func (s *Space) isFlattened() bool { return len(s.axes) < len(s.directions.Rows) }

// Equations returns a basis of the planes that are 0 at all the points. It is that of
// [intvec.Echelon.Kernel], so it does not depend on the order of the points.
func (s *Space) Equations() []intvec.Vec {
	span := intvec.Echelon{Pivots: slices.Clone(s.directions.Pivots)}
	for _, direction := range s.directions.Rows {
		span.Rows = append(span.Rows, direction.Append(intvec.Int{}))
	}
	span.Add(s.Points[0])
	return span.Kernel(s.ambient() + 1)
}

// Normal returns the primitive w in the direction space for which ⟨Kw,·⟩ is a positive
// multiple of an ambient functional there. That must vanish on the directions of length 0.
func (s *Space) Normal(ctx context.Context, functional intvec.Vec) (intvec.Vec, error) {
	sum := intvec.Origin(s.ambient())
	for _, a := range s.axes {
		if err := ctx.Err(); err != nil {
			return intvec.Vec{}, err
		}
		along := intvec.Ratio{Num: intvec.Dot(a.direction, functional), Den: a.square}
		sum = intvec.AddPoints(sum, along, a.direction.AsPoint())
	}
	return sum.Front().Primitive(), nil
}

// Reject returns what is left of the point x once its components along the
// direction space are removed.
func (s *Space) Reject(x intvec.Vec) intvec.Vec {
	for _, a := range s.axes {
		along := intvec.Value(a.image, x).Over(a.square)
		x = intvec.AddPoints(x, along.Neg(), a.direction.AsPoint())
	}
	return x
}

// Orthonormal sets dst to the components of v along the axes scaled to length 1.
//
// With u = 2⁻⁵², each has a relative error below 3u: u from converting the product with
// the axis; u/2 from converting the axis's square, as the root halves it; and u/2 each
// from the root and the division. These values order the facets, so their bits are file
// format: see package workformat.
func (s *Space) Orthonormal(dst []intvec.Float, v intvec.Vec) {
	if s.isStandard() {
		for k := range s.axes {
			dst[k] = v.FloatAt(k)
		}
		return
	}
	for k, a := range s.axes {
		dst[k] = intvec.Dot(a.image, v).Float().Quo(a.length)
	}
}
