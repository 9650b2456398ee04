package quadratic

import (
	"math"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// An Atom is one atom of a [Domain].
type Atom struct {
	Vector
	Index int // in the list of atoms, if there is one
}

// A Domain is a polytope that is known by its linear oracle.
type Domain struct {
	Listed []Vector // nil if there is no list

	rounded [][]float64 // the atoms of Listed
	oracle  func(cost rational.Vector) rational.Vector
}

// NewDomain uses the list of atoms unless it is nil, and then the shape.
func NewDomain(s shape.Shape, atoms rational.Matrix) *Domain {
	if atoms == nil {
		return &Domain{oracle: shape.Oracle(s)}
	}
	d := new(Domain)
	for _, row := range atoms {
		atom := VectorOf(row)
		d.Listed = append(d.Listed, atom)
		d.rounded = append(d.rounded, atom.Floats())
	}
	return d
}

// Lowest returns an atom a at which ⟨cost, a⟩ is least.
func (d *Domain) Lowest(cost Vector) Atom {
	if d.Listed == nil {
		direction := make(rational.Vector, len(cost.Numerators))
		for i, x := range cost.Numerators {
			direction[i] = new(big.Rat).SetInt(x)
		}
		return Atom{Vector: VectorOf(d.oracle(direction))}
	}
	best := 0
	levels := d.Levels(cost)
	for i, level := range levels {
		if level.Cmp(levels[best]) < 0 {
			best = i
		}
	}
	return Atom{Vector: d.Listed[best], Index: best}
}

// Levels returns ⟨cost, a⟩ times the cost's denominator, for each listed atom a.
func (d *Domain) Levels(cost Vector) []intvec.Ratio {
	levels := make([]intvec.Ratio, len(d.Listed))
	for i, atom := range d.Listed {
		levels[i] = intvec.Ratio{Num: intvec.OfBig(cost.dotNumerators(atom)), Den: intvec.OfBig(atom.Denominator)}
	}
	return levels
}

// Range returns the least and the greatest value of ⟨cost,·⟩.
func (d *Domain) Range(cost Vector) (least, greatest *big.Rat) {
	opposite := VectorOf(rational.Ints(-1)).Combine([]Vector{cost})
	return cost.Dot(d.Lowest(cost).Vector), cost.Dot(d.Lowest(opposite).Vector)
}

// NearlyLowest is [Domain.Lowest] as an [Oracle].
func (d *Domain) NearlyLowest(cost []float64) (Atom, []float64) {
	if d.Listed == nil {
		// Only the exact oracle can say which atom it means.
		atom := d.Lowest(Round(cost))
		return atom, atom.Floats()
	}
	best := 0
	least := math.Inf(1)
	for i, atom := range d.Listed {
		level := 0.0
		for _, j := range atom.support {
			level += cost[j] * d.rounded[i][j]
		}
		if level < least {
			best = i
			least = level
		}
	}
	return Atom{Vector: d.Listed[best], Index: best}, d.rounded[best]
}

// Round is [RoundAll] for one vector.
func Round(v []float64) Vector { return RoundAll([][]float64{v})[0] }

// RoundAll rounds vectors to one power of two that leaves their greatest entry 53 bits.
// What is not finite becomes 0.
func RoundAll(rows [][]float64) []Vector {
	greatest := 0.0
	for _, row := range rows {
		for _, x := range row {
			if isFinite(x) {
				greatest = max(greatest, math.Abs(x))
			}
		}
	}
	_, exponent := math.Frexp(greatest)
	places := 53 - exponent
	denominator := new(big.Int).Lsh(big.NewInt(1), uint(max(places, 0)))
	vectors := make([]Vector, len(rows))
	for i, row := range rows {
		numerators := make([]big.Int, len(row))
		for j, x := range row {
			if isFinite(x) {
				numerators[j].SetInt64(int64(math.Round(math.Ldexp(x, places))))
				numerators[j].Lsh(&numerators[j], uint(max(-places, 0)))
			}
		}
		vectors[i] = NewVector(pointersTo(numerators), denominator)
	}
	return vectors
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
