package hull

import (
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
)

// A filter decides most signs in float64.
//
// Each coordinate is scaled by a power of two so that it is below 1 on all the
// points. A plane's shadow is scaled the opposite way, and then as a whole so
// that its entries are below 1 too. Each of the n products in a value is then off
// by less than 5·2⁻⁵², underflow included, and their sum by a further n²·2⁻⁵³.
type filter struct {
	points  []intvec.Vec
	columns kernel.Table // the scaled points, one row per coordinate
	scales  []int
	margin  float64 // exceeds the error of any value
}

func newFilter(points []intvec.Vec) *filter {
	n := points[0].Len()
	f := &filter{points, kernel.NewTable(n, len(points)), make([]int, n), float64(n*(n+10)) * 0x1p-52}
	column := make([]intvec.Float, len(points))
	for j := range n {
		for i, point := range points {
			column[i] = intvec.Ratio{Num: point.At(j), Den: point.Last()}.Float()
		}
		f.scales[j] = intvec.Magnitude(column)
		for i, x := range column {
			f.columns.Row(j)[i] = x.Scaled(-f.scales[j])
		}
	}
	return f
}

// shadow approximates a plane. It returns nil where exact values are as cheap.
func (f *filter) shadow(plane intvec.Vec) []float64 {
	if intvec.DotFits(plane, f.points[0]) {
		return nil
	}
	return f.approximate(make([]float64, len(f.scales)), plane)
}

func (f *filter) approximate(dst []float64, plane intvec.Vec) []float64 {
	greatest := intvec.Float{}.Magnitude()
	for j, scale := range f.scales {
		if size := plane.At(j).BitLen(); size > 0 {
			greatest = max(greatest, size+scale)
		}
	}
	for j, scale := range f.scales {
		dst[j] = plane.At(j).Float().Scaled(scale - greatest)
	}
	return dst
}

// sign returns the exact sign of c's plane at point p.
func (f *filter) sign(c *cell, p int32) int {
	value := 0.0
	for j, x := range c.shadow {
		value += x * f.columns.Row(j)[p]
	}
	switch {
	case value > f.margin:
		return 1
	case value < -f.margin:
		return -1
	}
	return intvec.Dot(c.plane, f.points[p]).Sign()
}
