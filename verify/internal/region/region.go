// Package region answers an audit's questions about a polytope, for points and costs
// that are known only as boxes. What it reports holds for every value in the box.
package region

import (
	"math"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

// A Region is a polytope, prepared for boxes. It is not safe for concurrent use.
type Region struct {
	precision enclosure.Precision
	oracle    func(cost rational.Vector) rational.Vector
	ranges    enclosure.Vector // of each coordinate over the atoms
	reach     enclosure.Vector
	test      membership
	axial     *axial // nil unless coordinates can give weights
}

// New prepares a polytope. The list of its atoms may be nil.
func New(s shape.Shape, atoms rational.Matrix, precision enclosure.Precision) *Region {
	r := &Region{
		precision: precision,
		oracle:    shape.Oracle(s),
		ranges:    rangesOf(s, precision),
		test:      membershipOf(s, precision),
		axial:     axialOf(atoms, precision),
	}
	r.reach = r.ranges.Abs().Map(enclosure.Interval.Upper)
	return r
}

// Reach bounds the size of each coordinate over the polytope.
func (r *Region) Reach() enclosure.Vector { return r.reach }

// Least encloses the least ⟨cost, a⟩ over the atoms a. The atom that it returns is least
// for one cost, near the centre of the box.
func (r *Region) Least(cost enclosure.Vector) (least enclosure.Interval, atom enclosure.Vector) {
	proposal := roundToGrid(cost.Estimate())
	atom = r.precision.VectorOf(r.oracle(proposal.integers))
	// For any cost c in the box and any atom a, ⟨c,a⟩ ≥ ⟨ĉ,atom⟩ − Σ |cⱼ − ĉⱼ|·reachⱼ.
	lower := proposal.values.Dot(atom).Sub(cost.Sub(proposal.values).Abs().Dot(r.reach))
	return enclosure.Between(lower, cost.Dot(atom)), atom
}

// A gridCost is a cost ĉ whose entries are whole multiples of one power of two. The exact
// oracle is given the multiples, on which it needs no gcd.
type gridCost struct {
	integers rational.Vector
	values   enclosure.Vector
}

func roundToGrid(cost []float64) gridCost {
	const bits = 52
	grid := gridCost{integers: rational.Zeros(len(cost)), values: make(enclosure.Vector, len(cost))}
	largest := max(slices.Max(cost), -slices.Min(cost))
	if !(largest > 0x1p-900 && largest < 0x1p900) {
		return grid // any proposal is sound
	}
	_, exponent := math.Frexp(largest)
	for j, c := range cost {
		multiple := math.Round(math.Ldexp(c, bits-exponent))
		grid.integers[j].SetInt64(int64(multiple))
		grid.values[j] = enclosure.Float(math.Ldexp(multiple, exponent-bits))
	}
	return grid
}

// ShowsAtom reports whether an atom was found in the box. It finds the atoms of boxes and
// 0/1 polytopes, and of polytopes whose atoms are equally far from their centre.
func (r *Region) ShowsAtom(point enclosure.Vector) bool {
	inward := make(enclosure.Vector, len(point))
	for j, span := range r.ranges {
		inward[j] = span.Lower().Add(span.Upper()).Half().Sub(point[j])
	}
	_, atom := r.Least(inward)
	return atom.Overlaps(point)
}

// rangesOf returns a box that holds the polytope, and is about the least one.
func rangesOf(s shape.Shape, p enclosure.Precision) enclosure.Vector {
	ranges := make(enclosure.Vector, s.Coordinates())
	include := func(j int, x *big.Rat) { ranges[j] = ranges[j].Hull(p.Of(x)) }
	switch s := s.(type) {
	case *shape.List:
		ranges = p.VectorOf(s.Rows()[0])
		for _, atom := range s.Rows() {
			for j, x := range atom {
				include(j, x)
			}
		}
	case *shape.Box:
		ranges = p.VectorOf(s.Lower())
		for j, x := range s.Upper() {
			include(j, x)
		}
	case *shape.L1Ball:
		ranges = ranges.Widen(p.VectorOf(s.Radii()))
	case *shape.Corner:
		for j, leg := range s.Legs() {
			include(j, leg)
		}
	case *shape.Permutations:
		values := p.VectorOf(s.Descending())
		span := values[0].Hull(values[len(values)-1])
		if s.Signs() {
			span = span.Hull(span.Neg())
		}
		ranges = slices.Repeat(enclosure.Vector{span}, len(ranges))
	case *shape.Birkhoff, *shape.Paths, *shape.SpanningTrees:
		for j := range ranges {
			include(j, big.NewRat(1, 1))
		}
	case *shape.Product:
		for i, factor := range s.Factors() {
			for j, span := range rangesOf(factor, p) {
				ranges[s.Axes()[i][j]] = span
			}
		}
	case *shape.Moved:
		ranges = rangesOf(s.Original(), p).Scale(p.Of(s.Scale()))
		if s.Offset() != nil {
			ranges = ranges.Add(p.VectorOf(s.Offset()))
		}
	default:
		return rangesByOracle(s, p)
	}
	return ranges
}

func rangesByOracle(s shape.Shape, p enclosure.Precision) enclosure.Vector {
	oracle := shape.Oracle(s)
	ranges := make(enclosure.Vector, s.Coordinates())
	for j := range ranges {
		extreme := func(sign int64) enclosure.Interval {
			cost := rational.Zeros(len(ranges))
			cost[j].SetInt64(sign)
			return p.Of(oracle(cost)[j])
		}
		ranges[j] = extreme(1).Hull(extreme(-1))
	}
	return ranges
}
