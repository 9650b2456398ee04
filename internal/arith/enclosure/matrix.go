package enclosure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/rational"
)

// A Matrix is an exact matrix, prepared for products with boxes. It is not safe for
// concurrent use.
//
// A fast product takes two float64 sums for each coordinate, one for the centre and one
// for the radius. Let ε = 2⁻⁵³. A row has entries aⱼ, rounded to âⱼ, and the box has
// coordinates xⱼ within rⱼ of floats cⱼ, of which n are not 0.
//
//  1. |aⱼ − âⱼ| ≤ ε|âⱼ| + η, where η = 2⁻⁴⁵⁰ covers the entries that are flushed to 0.
//  2. So |Σ aⱼxⱼ − Σ âⱼcⱼ| ≤ Σ |âⱼ|·((1+ε)rⱼ + ε|cⱼ|) + η·Σ (|cⱼ| + rⱼ).
//  3. The float sum of the âⱼcⱼ, in any order and fused or not, is off by at most
//     nε/(1−nε) times Σ |âⱼ||cⱼ|. No product underflows, as both factors are safe.
//  4. Together the error is at most Σ |âⱼ|·pⱼ + η·Σ (|cⱼ| + rⱼ), where
//     pⱼ = rⱼ + (n+1)ε|cⱼ|, up to a factor of 1 + 2(n+1)ε.
//  5. That bound has no negative terms, so computing it in floats loses at most another
//     such factor. For fewer than 2³⁰ terms, radiusSlack covers both.
type Matrix struct {
	exact rational.Matrix

	rounded, sizes [][]float64 // âⱼ and |âⱼ|; nil if floats will not do
	flushed        bool        // some entry was too small for float64

	boxes []Vector // the rows at 128 bits, once a product has needed them
}

const (
	unitRoundoff = 0x1p-53
	radiusSlack  = 1 + 0x1p-20
)

// MatrixOf prepares a valid matrix, which it keeps.
func (p Precision) MatrixOf(exact rational.Matrix) *Matrix {
	m := &Matrix{exact: exact}
	if p == Fine {
		return m
	}
	largest := 0.0
	for _, row := range exact {
		rounded := make([]float64, len(row))
		sizes := make([]float64, len(row))
		for j, entry := range row {
			if entry.Sign() == 0 {
				continue
			}
			nearest, _ := entry.Float64() // step 1 allows for the rounding
			if math.Abs(nearest) < leastSize {
				m.flushed = true
				continue
			}
			rounded[j] = nearest
			sizes[j] = math.Abs(nearest)
			largest = max(largest, sizes[j])
		}
		m.rounded = append(m.rounded, rounded)
		m.sizes = append(m.sizes, sizes)
	}
	// Flushing must lose nothing that counts beside the largest entry.
	if largest > greatestSize || m.flushed && largest < 0x1p200*leastSize {
		return &Matrix{exact: exact}
	}
	return m
}

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return len(m.exact) }

// At returns one entry.
func (m *Matrix) At(i, j int) Interval {
	if m.rounded == nil {
		return m.fineRows()[i][j]
	}
	switch nearest := m.rounded[i][j]; {
	case nearest != 0:
		return between(nextDown(nearest), nextUp(nearest))
	case m.flushed:
		return Interval{lo: -leastSize, hi: leastSize}
	}
	return Interval{}
}

// Row returns one row.
func (m *Matrix) Row(i int) Vector {
	row := make(Vector, len(m.exact[i]))
	for j := range row {
		row[j] = m.At(i, j)
	}
	return row
}

// MulVec returns the product of each row with v.
func (m *Matrix) MulVec(v Vector) Vector {
	product := make(Vector, m.Rows())
	x, isFast := m.split(v)
	if !isFast {
		for i, row := range m.fineRows() {
			product[i] = row.Dot(v)
		}
		return product
	}
	for i := range product {
		product[i] = x.enclose(floats.Dot(m.rounded[i], x.centres), floats.Dot(m.sizes[i], x.paddings))
	}
	return product
}

// Combine returns the sum of the rows, each times its weight. Weights of 0 cost nothing.
func (m *Matrix) Combine(weights Vector) Vector {
	sum := make(Vector, m.exact.Columns())
	x, isFast := m.split(weights)
	if !isFast {
		for i, row := range m.fineRows() {
			addScaled(sum, weights[i], row)
		}
		return sum
	}
	centres := make([]float64, len(sum))
	radii := make([]float64, len(sum))
	for i, padding := range x.paddings {
		if padding != 0 {
			floats.AddScaled(centres, x.centres[i], m.rounded[i])
			floats.AddScaled(radii, padding, m.sizes[i])
		}
	}
	for j := range sum {
		sum[j] = x.enclose(centres[j], radii[j])
	}
	return sum
}

// CombineSizes is Combine for the absolute values of the entries, with weights that are
// not negative. Only its upper ends mean anything.
func (m *Matrix) CombineSizes(weights Vector) Vector {
	return m.Combine(make(Vector, len(weights)).Widen(weights)).Map(Interval.Upper)
}

func addScaled(sum Vector, t Interval, row Vector) {
	if t.IsZero() {
		return
	}
	for j, x := range row {
		if !x.IsZero() {
			sum[j] = sum[j].Add(t.Mul(x))
		}
	}
}

func (m *Matrix) fineRows() []Vector {
	if m.boxes == nil {
		for _, row := range m.exact {
			m.boxes = append(m.boxes, Fine.VectorOf(row))
		}
	}
	return m.boxes
}

// A splitBox is a box in the terms of the derivation at [Matrix].
type splitBox struct {
	centres, paddings []float64 // cⱼ and pⱼ
	flushError        float64   // η·Σ (|cⱼ| + rⱼ), or 0 if no entry was flushed
}

func (m *Matrix) split(v Vector) (x splitBox, isFast bool) {
	if m.rounded == nil {
		return x, false
	}
	x.centres = make([]float64, len(v))
	x.paddings = make([]float64, len(v))
	terms := 0
	for j, a := range v {
		if a.fine != nil {
			return x, false
		}
		x.centres[j] = (a.lo + a.hi) / 2
		if x.centres[j] != 0 {
			terms++
		}
	}
	for j, a := range v {
		size := math.Abs(x.centres[j])
		radius := max(a.hi-x.centres[j], x.centres[j]-a.lo)
		x.paddings[j] = radius + float64(terms+1)*unitRoundoff*size
		if m.flushed {
			x.flushError += leastSize * (size + radius)
		}
	}
	return x, true
}

func (x splitBox) enclose(centre, radius float64) Interval {
	radius = float64((radius + x.flushError) * radiusSlack)
	if radius != 0 {
		radius = max(radius, leastSize)
	}
	return between(-sumUp(-centre, radius), sumUp(centre, radius))
}
