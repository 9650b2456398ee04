// Package space describes the affine hull of a list of atoms under a metric:
// which atoms are distinct, an orthogonal basis, and full-dimensional
// coordinates in which a hull can be computed.
//
// Under a singular metric, atoms at distance 0 are one point, and the polytope
// meant is the image M^½·conv(A). Lengths here are measured with the form's
// integer matrix K, so their squares are Form.Denominator times the true ones.
package space

import (
	"context"
	"strings"

	"example.com/polycond/internal/arith/intvec"
)

// A Space is the affine hull of some distinct points.
type Space struct {
	Form   intvec.Form
	Points []intvec.Vec // in ambient coordinates
	Chart  []intvec.Vec // the same points in Dimension coordinates

	axes    []axis
	columns []int        // the ambient coordinates that make the chart; nil under a singular metric
	lift    []intvec.Vec // see Lift; nil for the identity
}

// An axis is one vector of a K-orthogonal basis of the direction space.
type axis struct {
	direction intvec.Vec
	image     intvec.Vec // K·direction
	square    intvec.Int // ⟨direction, image⟩
}

// Distinct groups the points that are at distance 0. Group g starts with
// points[first[g]], and points[i] is in group[i].
func Distinct(points []intvec.Vec, form intvec.Form) (first []int, group []int32) {
	seen := make(map[string]int32, len(points))
	group = make([]int32, len(points))
	for i, point := range points {
		key := strings.Join(form.ApplyToPoint(point).Primitive().Strings(), " ")
		g, ok := seen[key]
		if !ok {
			g = int32(len(first))
			seen[key], first = g, append(first, i)
		}
		group[i] = g
	}
	return first, group
}

// New returns the space of one or more distinct points.
func New(ctx context.Context, points []intvec.Vec, form intvec.Form) (*Space, error) {
	s := &Space{Form: form, Points: points}
	var directions intvec.Echelon
	for _, point := range points[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(directions.Rows) == s.ambient() {
			break
		}
		directions.Add(intvec.Difference(point, points[0]).Front())
	}
	if len(directions.Rows) == s.ambient() {
		directions = standardBasis(s.ambient())
	}
	for _, direction := range directions.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.addAxis(direction)
	}
	if len(s.axes) == len(directions.Rows) {
		s.columns = directions.Pivots
	}
	if s.Chart = points; s.isStandard() {
		return s, nil
	}
	s.Chart = make([]intvec.Vec, len(points))
	for i, point := range points {
		s.Chart[i] = s.chart(point).Append(point.Last())
	}
	return s, s.buildLift(ctx)
}

func standardBasis(n int) (basis intvec.Echelon) {
	for i := range n {
		entries := make([]intvec.Int, n)
		entries[i] = intvec.Of(1)
		basis.Rows, basis.Pivots = append(basis.Rows, intvec.New(entries)), append(basis.Pivots, i)
	}
	return basis
}

// Dimension returns the dimension of the affine hull.
func (s *Space) Dimension() int { return len(s.axes) }

func (s *Space) ambient() int { return s.Points[0].Len() - 1 }

// isStandard reports whether the axes are the unit vectors, and of length 1.
func (s *Space) isStandard() bool { return s.Form.IsIdentity() && s.Dimension() == s.ambient() }

// addAxis is one step of Gram-Schmidt. It drops a direction of length 0.
func (s *Space) addAxis(direction intvec.Vec) {
	for _, a := range s.axes {
		if along := intvec.Dot(a.image, direction); along.Sign() != 0 {
			direction = intvec.Combine(a.square, direction, along, a.direction)
		}
	}
	image := s.Form.Apply(direction)
	if square := intvec.Dot(direction, image); square.Sign() != 0 {
		s.axes = append(s.axes, axis{direction, image, square})
	}
}

// chart is the linear map from ambient to chart coordinates. Where it can, it
// just picks coordinates, which keeps the hull's numbers short.
func (s *Space) chart(v intvec.Vec) intvec.Vec {
	return intvec.Build(s.Dimension(), func(k int) intvec.Int {
		if s.columns != nil {
			return v.At(s.columns[k])
		}
		return intvec.Dot(s.axes[k].image, v)
	})
}

// buildLift forms Σ direction·chart(direction)ᵀ/square over the axes, up to scale.
func (s *Space) buildLift(ctx context.Context) error {
	common := intvec.Of(1)
	for _, a := range s.axes {
		common = intvec.LCM(common, a.square)
	}
	d := s.Dimension()
	cells := make([]intvec.Int, s.ambient()*d)
	for _, a := range s.axes {
		if err := ctx.Err(); err != nil {
			return err
		}
		charted := s.chart(a.direction).Scale(common.Quo(a.square))
		for i := range s.ambient() {
			for k := 0; k < d && a.direction.At(i).Sign() != 0; k++ {
				cells[i*d+k] = cells[i*d+k].Add(a.direction.At(i).Mul(charted.At(k)))
			}
		}
	}
	reduced := intvec.New(cells).Primitive()
	s.lift = make([]intvec.Vec, s.ambient())
	for i := range s.lift {
		s.lift[i] = intvec.Build(d, func(k int) intvec.Int { return reduced.At(i*d + k) })
	}
	return nil
}

// Lift turns a functional on the chart into the normal w, within the direction
// space, for which ⟨Kw,·⟩ is a positive multiple of it.
func (s *Space) Lift(functional intvec.Vec) intvec.Vec {
	if s.lift == nil {
		return functional
	}
	return intvec.Apply(s.lift, functional).Primitive()
}

// Normal is Lift for a functional on the ambient coordinates, which must vanish
// on the directions of length 0.
func (s *Space) Normal(functional intvec.Vec) intvec.Vec {
	sum := intvec.New(make([]intvec.Int, s.ambient())).Append(intvec.Of(1))
	for _, a := range s.axes {
		along := intvec.Ratio{Num: intvec.Dot(a.direction, functional), Den: a.square}
		sum = intvec.AddPoints(sum, along, a.direction.Append(intvec.Of(1)))
	}
	return sum.Front().Primitive()
}

// Reject returns what is left of the point x once its components along the
// direction space are removed.
func (s *Space) Reject(x intvec.Vec) intvec.Vec {
	for _, a := range s.axes {
		along := intvec.Value(a.image, x).Over(a.square)
		along.Num = along.Num.Neg()
		x = intvec.AddPoints(x, along, a.direction.Append(intvec.Of(1)))
	}
	return x
}

// Orthonormal sets dst to the components of v along the axes scaled to length 1,
// each with a relative error below 4·2⁻⁵².
func (s *Space) Orthonormal(dst []intvec.Float, v intvec.Vec) {
	for k, a := range s.axes {
		if s.isStandard() {
			dst[k] = v.At(k).Float()
		} else {
			dst[k] = intvec.Dot(a.image, v).Float().Quo(a.square.Float().Sqrt())
		}
	}
}
