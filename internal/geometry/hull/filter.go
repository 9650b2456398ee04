package hull

import (
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
)

// A filter decides most signs of planes at points in float64.
//
// Each coordinate is scaled by a power of two so that it is below 1 on all the points.
// A rounded plane is scaled the opposite way, and then as a whole so that its entries
// are at most 1 too. Neither scaling changes a sign, or which point is lowest.
//
// Error bound. Let u = 2⁻⁵², and let a value be a sum of n products.
//
//  1. A coordinate has a relative error below 3u, an entry of the plane one below u, and
//     their product is rounded by u/2. As all are at most 1, each product is off by less
//     than 5u. That leaves room for an underflow, which costs at most 2⁻¹⁰⁷⁴.
//  2. Each of the n−1 additions, in any order, rounds a number of at most n by n·u/2.
//
// So a value is off by less than 5n·u + n²·u/2, which is half of the margin n(n+10)u.
type filter struct {
	points  []intvec.Vec
	columns kernel.Table // the scaled points, one row per coordinate
	scales  []int        // coordinate j is divided by 2^scales[j]
	margin  float64
}

func newFilter(points []intvec.Vec) *filter {
	n := points[0].Len()
	f := &filter{
		points:  points,
		columns: kernel.NewTable(n, len(points)),
		scales:  make([]int, n),
		margin:  float64(n) * float64(n+10) * 0x1p-52,
	}
	column := make([]intvec.Float, len(points))
	for j := range n {
		for p, point := range points {
			column[p] = point.CoordinateAt(j)
		}
		f.scales[j] = intvec.Magnitude(column)
		for p, x := range column {
			f.columns.Row(j)[p] = x.Scaled(-f.scales[j])
		}
	}
	return f
}

// round returns the scaled plane in float64. It may use the given storage.
func (f *filter) round(storage []float64, plane intvec.Vec) []float64 {
	greatest := intvec.Float{}.Magnitude()
	for j, scale := range f.scales {
		if size := plane.BitLenAt(j); size > 0 {
			greatest = max(greatest, size+scale)
		}
	}
	rounded := slices.Grow(storage[:0], len(f.scales))
	for j, scale := range f.scales {
		rounded = append(rounded, plane.FloatAt(j).Scaled(scale-greatest))
	}
	return rounded
}

// A probe is a plane that is ready to be tried at many points.
type probe struct {
	plane   intvec.Vec
	rounded []float64 // nil where exact values are as cheap
}

func (f *filter) newProbe(plane intvec.Vec) probe {
	if intvec.DotFits(plane, f.points[0]) {
		return probe{plane: plane}
	}
	return probe{plane: plane, rounded: f.round(nil, plane)}
}

// sign returns the exact sign of a plane at point p.
func (f *filter) sign(plane *probe, p int32) int {
	value := 0.0
	for j, x := range plane.rounded {
		value += x * f.columns.Row(j)[p]
	}
	switch {
	case value > f.margin:
		return 1
	case value < -f.margin:
		return -1
	}
	return intvec.Dot(plane.plane, f.points[p]).Sign()
}
