package quadratic

import (
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A Vector is a rational vector as integers over one positive denominator. Sums of
// products then need no gcd, and they skip the zeros of sparse atoms. It never changes.
type Vector struct {
	Numerators  []*big.Int
	Denominator *big.Int

	support []int // where the numerators are not 0
}

// zero is shared by the entries that are 0.
var zero = new(big.Int)

// NewVector keeps its arguments.
func NewVector(numerators []*big.Int, denominator *big.Int) Vector {
	v := Vector{Numerators: numerators, Denominator: denominator}
	for i, x := range numerators {
		if x.Sign() != 0 {
			v.support = append(v.support, i)
		}
	}
	return v
}

// VectorOf puts v over its least common denominator.
func VectorOf(v rational.Vector) Vector { return VectorsOf(rational.Matrix{v})[0] }

// VectorsOf puts all the rows over one denominator.
func VectorsOf(rows rational.Matrix) []Vector {
	common := big.NewInt(1)
	var quotient, remainder big.Int
	for _, row := range rows {
		for _, x := range row {
			if x.IsInt() {
				continue
			}
			quotient.QuoRem(common, x.Denom(), &remainder)
			if remainder.Sign() != 0 {
				includeFactor(common, x.Denom())
			}
		}
	}
	vectors := make([]Vector, len(rows))
	for i, row := range rows {
		numerators := slices.Repeat([]*big.Int{zero}, len(row))
		for j, x := range row {
			if x.Sign() != 0 {
				quotient.QuoRem(common, x.Denom(), &remainder)
				numerators[j] = new(big.Int).Mul(&quotient, x.Num())
			}
		}
		vectors[i] = NewVector(numerators, common)
	}
	return vectors
}

// includeFactor replaces common by its least common multiple with factor.
func includeFactor(common, factor *big.Int) {
	shared := new(big.Int).GCD(nil, nil, common, factor)
	common.Mul(common, shared.Quo(factor, shared))
}

// Rats returns the entries in lowest terms.
func (v Vector) Rats() rational.Vector {
	entries := slices.Repeat(rational.Ints(0), len(v.Numerators))
	for _, i := range v.support {
		entries[i] = new(big.Rat).SetFrac(v.Numerators[i], v.Denominator)
	}
	return entries
}

// Floats rounds the entries.
func (v Vector) Floats() []float64 {
	entries := make([]float64, len(v.Numerators))
	for _, i := range v.support {
		entries[i] = Quotient(v.Numerators[i], v.Denominator)
	}
	return entries
}

// Quotient returns about top/bottom, however long the two are.
func Quotient(top, bottom *big.Int) float64 {
	const precision = 64
	var x, y big.Float
	x.SetPrec(precision).SetInt(top)
	y.SetPrec(precision).SetInt(bottom)
	quotient, _ := x.Quo(&x, &y).Float64() // out of range it is 0 or infinite, which callers expect
	return quotient
}

// Key returns a text that equal vectors share, and no others.
func (v Vector) Key() string { return v.Rats().String() }

// dotNumerators returns ⟨v,w⟩ times both denominators.
func (v Vector) dotNumerators(w Vector) *big.Int {
	support := v.support
	if len(w.support) < len(support) {
		support = w.support
	}
	sum := new(big.Int)
	var term big.Int
	for _, i := range support {
		sum.Add(sum, term.Mul(v.Numerators[i], w.Numerators[i]))
	}
	return sum
}

// DotRatio returns ⟨v,w⟩ without reducing it.
func (v Vector) DotRatio(w Vector) intvec.Ratio {
	return intvec.Ratio{Num: intvec.OfBig(v.dotNumerators(w)), Den: intvec.OfBig(v.Denominator).Mul(intvec.OfBig(w.Denominator))}
}

// Dot returns ⟨v,w⟩.
func (v Vector) Dot(w Vector) *big.Rat { return v.DotRatio(w).Rat() }

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector {
	one := big.NewInt(1)
	return NewVector([]*big.Int{one, one}, one).Combine([]Vector{v, w})
}

// Combine returns Σ vᵢ·terms[i].
func (v Vector) Combine(terms []Vector) Vector {
	common := big.NewInt(1)
	for _, i := range v.support {
		includeFactor(common, terms[i].Denominator)
	}
	sums := make([]big.Int, len(terms[0].Numerators))
	var weight, term big.Int
	for _, i := range v.support {
		weight.Quo(common, terms[i].Denominator)
		weight.Mul(&weight, v.Numerators[i])
		for _, j := range terms[i].support {
			sums[j].Add(&sums[j], term.Mul(&weight, terms[i].Numerators[j]))
		}
	}
	return NewVector(pointersTo(sums), common.Mul(common, v.Denominator))
}

func pointersTo(integers []big.Int) []*big.Int {
	pointers := make([]*big.Int, len(integers))
	for i := range integers {
		pointers[i] = &integers[i]
	}
	return pointers
}

// A Form is a symmetric matrix M, with all its rows over one denominator. Nil is the
// identity.
type Form []Vector

// FormOf converts a symmetric matrix, or nil.
func FormOf(m rational.Matrix) Form {
	if m == nil {
		return nil
	}
	lower := make(rational.Matrix, len(m))
	for i, row := range m {
		lower[i] = row[:i+1]
	}
	triangle := VectorsOf(lower)
	form := make(Form, len(m))
	for i, row := range triangle {
		numerators := slices.Grow(row.Numerators, len(m)-i-1)
		for _, below := range triangle[i+1:] {
			numerators = append(numerators, below.Numerators[i])
		}
		form[i] = NewVector(numerators, row.Denominator)
	}
	return form
}

// Apply returns M·v. Vectors that share a denominator have images that do too.
func (m Form) Apply(v Vector) Vector {
	if m == nil {
		return v
	}
	image := v.Combine(m)
	image.Denominator = new(big.Int).Mul(v.Denominator, m[0].Denominator) // also when v is 0
	return image
}

// Square returns ⟨v,Mv⟩. For a sparse v it is far quicker than through Apply.
func (m Form) Square(v Vector) intvec.Ratio {
	if m == nil {
		return v.DotRatio(v)
	}
	image := slices.Repeat([]*big.Int{zero}, len(m)) // only where v needs it
	for _, i := range v.support {
		image[i] = m[i].dotNumerators(v)
	}
	return v.DotRatio(NewVector(image, new(big.Int).Mul(v.Denominator, m[0].Denominator)))
}

// Floats rounds M, which has the given order.
func (m Form) Floats(order int) [][]float64 {
	rows := make([][]float64, order)
	for i := range rows {
		if m != nil {
			rows[i] = m[i].Floats()
			continue
		}
		rows[i] = make([]float64, order)
		rows[i][i] = 1
	}
	return rows
}
