package nearest

import (
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A floatProblem is the problem in float64, moved to the first point and scaled to
// about 1. Nothing depends on its accuracy but speed.
type floatProblem struct {
	points, images [][]float64 // x and Mx
	linear         []float64   // cᵀx
	unit           int         // length 1 here is 2^unit
}

func newFloatProblem(s *Solver) floatProblem {
	n, m := len(s.points), s.points[0].Len()-1
	points := make([]intvec.Float, 0, n*m)
	images := make([]intvec.Float, 0, n*m)
	linear := make([]intvec.Float, n)
	for i, point := range s.points {
		x := intvec.Difference(point, s.points[0])
		image := s.form.ApplyToPoint(x)
		for j := range m {
			points = append(points, x.CoordinateAt(j))
			images = append(images, image.CoordinateAt(j))
		}
		linear[i] = s.linearAt(x).Float()
	}
	unit := intvec.Magnitude(points)
	valueUnit := max(unit+intvec.Magnitude(images), intvec.Magnitude(linear))
	return floatProblem{
		points: slices.Collect(slices.Chunk(scaled(points, -unit), m)),
		images: slices.Collect(slices.Chunk(scaled(images, unit-valueUnit), m)),
		linear: scaled(linear, -valueUnit),
		unit:   unit,
	}
}

func scaled(values []intvec.Float, shift int) []float64 {
	floats := make([]float64, len(values))
	for i, value := range values {
		floats[i] = value.Scaled(shift)
	}
	return floats
}

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
