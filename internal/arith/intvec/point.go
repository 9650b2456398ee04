package intvec

import (
	"cmp"
	"slices"

	"example.com/polycond/rational"
)

// Point returns the homogeneous form of x, in lowest terms.
func Point(x rational.Vector) Vec {
	denominator := Of(1)
	for _, r := range x {
		if !r.IsInt() {
			denominator = LCM(denominator, OfBig(r.Denom()))
		}
	}
	return Build(len(x)+1, func(i int) Int {
		if i == len(x) {
			return denominator
		}
		r := RatioOf(x[i])
		return r.Num.Mul(denominator.Quo(r.Den))
	})
}

// Points returns the homogeneous form of each row.
func Points(rows rational.Matrix) []Vec {
	points := make([]Vec, len(rows))
	for i, row := range rows {
		points[i] = Point(row)
	}
	return points
}

// Planes returns the plane b + ⟨a,x⟩ of each row (b, a₁, …, aₘ), scaled to integers.
func Planes(rows rational.Matrix) []Vec {
	planes := make([]Vec, len(rows))
	for i, row := range rows {
		planes[i] = Point(slices.Concat(row[1:], row[:1])).Front()
	}
	return planes
}

// Origin returns the point 0 of R^m.
func Origin(m int) Vec { return Unit(m+1, m) }

// AsPoint returns the point whose coordinates are v's entries.
func (v Vec) AsPoint() Vec { return v.Append(Of(1)) }

// Coordinates returns the rational point that v stands for.
func (v Vec) Coordinates() rational.Vector { return v.Front().Over(v.Last()) }

// CoordinateAt returns coordinate i of a point, with a relative error below 3·2⁻⁵².
func (v Vec) CoordinateAt(i int) Float { return v.FloatAt(i).Quo(v.FloatAt(v.Len() - 1)) }

// Value returns ⟨functional, x⟩ for the point x. A functional as long as the
// point is a plane, and ends in a constant term.
func Value(functional, point Vec) Ratio {
	return Ratio{Num: Dot(functional, point), Den: point.Last()}
}

// ComparePoints orders points by their coordinates, lexicographically.
func ComparePoints(p, q Vec) int {
	for j := range p.Len() - 1 {
		if side := compareCoordinates(p, q, j); side != 0 {
			return side
		}
	}
	return 0
}

func compareCoordinates(p, q Vec, j int) int {
	sign := p.SignAt(j)
	if sign == 0 || sign != q.SignAt(j) {
		return cmp.Compare(sign, q.SignAt(j))
	}
	if p.isWide() || q.isWide() {
		const margin = 0x1p-48 // the quotient's relative error is below 7·2⁻⁵²
		switch quotient := p.CoordinateAt(j).Quo(q.CoordinateAt(j)).Scaled(0); {
		case quotient > 1+margin:
			return sign
		case quotient < 1-margin:
			return -sign
		}
	}
	return Ratio{Num: p.At(j), Den: p.Last()}.Cmp(Ratio{Num: q.At(j), Den: q.Last()})
}

// AddPoints returns the point p + t·q, in lowest terms.
func AddPoints(p Vec, t Ratio, q Vec) Vec {
	// Cross-multiplying gives the numerators; q's last entry must not join in.
	return Combine(q.Last().Mul(t.Den), p, p.Last().Mul(t.Num).Neg(), q.Front().Append(Int{}))
}

// WeightedSum returns the point Σ weights[i]·points[i], in lowest terms. The weights are a
// point too. Unlike a chain of [AddPoints], it reduces only once.
func WeightedSum(weights Vec, points []Vec) Vec {
	common := Of(1)
	for _, p := range points {
		common = LCM(common, p.Last())
	}
	factors := Build(len(points), func(i int) Int { return weights.At(i).Mul(common.Quo(points[i].Last())) })
	numerators := Build(points[0].Len()-1, func(j int) Int { return Dot(factors, Column(points, j)) })
	return numerators.Append(common.Mul(weights.Last())).Primitive()
}

// Difference returns the point p − q, in lowest terms.
func Difference(p, q Vec) Vec { return AddPoints(p, Whole(Of(-1)), q) }
