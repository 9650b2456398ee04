package verify

import (
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A restrictedMetric is a metric M with the directions of a polytope, which may be flat.
//
// The rows of a matrix K are each constant on the polytope, so Kd = 0 for every difference
// d of its points. Then M + t·KᵀK has the same form as M on those d, whatever t is, and for
// a large t its extreme eigenvalue is close to that of M on them alone.
type restrictedMetric struct {
	metric    rational.Matrix
	equations rational.Matrix // K, scaled so that t = ±1 is large; nil if there are none
}

func (p *polytope) alongside(metric rational.Matrix) restrictedMetric {
	// KᵀK outweighs M by about 2²⁰: enough for some five digits, and little enough to leave
	// floats nine.
	const outweighing = 10
	size := greatestEntry(diagonalOf(metric))
	weight := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), outweighing))
	root, _ := rational.SqrtBounds(size, 1)
	weight.Mul(weight, root)

	r := restrictedMetric{metric: metric}
	for _, row := range constantRows(p.shape) {
		if !row.IsZero() {
			r.equations = append(r.equations, row.Scale(new(big.Rat).Quo(weight, largestSize(row))))
		}
	}
	return r
}

// withEquations returns m + KᵀK.
func (r restrictedMetric) withEquations(m rational.Matrix) rational.Matrix {
	if r.equations == nil {
		return m
	}
	return plusScaled(m, big.NewRat(1, 1), gramOf(r.equations))
}

// leastStretch returns a λ ≥ 0 with M + KᵀK ≽ λ·I. If floats can hardly tell the least
// eigenvalue from 0, λ is 0 too, and closer takes the trouble to look for a positive one.
func (r restrictedMetric) leastStretch() (least *big.Rat, closer func() *big.Rat) {
	const clearDigits = 2
	sum := r.withEquations(r.metric)
	if isDiagonal(sum) {
		return leastEntry(diagonalOf(sum)), nil
	}
	s := estimateSpectrum(sum)
	if !s.isResolved(clearDigits) {
		return new(big.Rat), s.positiveBound
	}
	return s.positiveBound(), nil
}

// greatestStretch returns a Λ ≥ 0 with M − KᵀK ≼ Λ·I.
func (r restrictedMetric) greatestStretch() *big.Rat {
	opposite := r.withEquations(negated(r.metric))
	least := leastEntry(diagonalOf(opposite))
	if !isDiagonal(opposite) {
		least = estimateSpectrum(opposite).clearBound()
	}
	return greatestEntry(rational.Vector{new(big.Rat).Neg(least), new(big.Rat)})
}

// constantRows returns rows that are each constant on a shape. Missing one weakens a bound,
// and never falsifies it.
func constantRows(s shape.Shape) rational.Matrix {
	m := s.Coordinates()
	switch s := s.(type) {
	case *shape.Box:
		var rows rational.Matrix
		for j, lower := range s.Lower() {
			if areEqual(lower, s.Upper()[j]) {
				rows = append(rows, onesAt(m, j, 1, 1))
			}
		}
		return rows
	case *shape.Permutations:
		if !s.Signs() {
			return rational.Matrix{onesAt(m, 0, 1, m)}
		}
	case *shape.SpanningTrees:
		return rational.Matrix{onesAt(m, 0, 1, m)}
	case *shape.Birkhoff:
		var rows rational.Matrix
		for i := range s.Order() {
			rows = append(rows, onesAt(m, i*s.Order(), 1, s.Order()), onesAt(m, i, s.Order(), s.Order()))
		}
		return rows
	case *shape.Paths:
		return flowEquations(s)
	case *shape.Product:
		return productEquations(s)
	case *shape.Moved:
		return constantRows(s.Original())
	case *shape.System:
		_, equations := shape.Inequalities(s)
		var rows rational.Matrix
		for _, equation := range equations {
			rows = append(rows, equation[1:]) // the constant comes first
		}
		return rows
	case *shape.List:
		return listEquations(s.Rows())
	}
	return nil
}

// onesAt returns the vector of R^m with count ones, from first on and stride apart.
func onesAt(m, first, stride, count int) rational.Vector {
	row := slices.Repeat(rational.Ints(0), m)
	for i := range count {
		row[first+i*stride] = big.NewRat(1, 1)
	}
	return row
}

// flowEquations has each node's outflow less its inflow, and each edge that no path uses.
func flowEquations(p *shape.Paths) (rows rational.Matrix) {
	edges, _, _ := p.Graph()
	m := p.Coordinates()
	rowOf := make(map[int]rational.Vector)
	at := func(node int) rational.Vector {
		if rowOf[node] == nil {
			rowOf[node] = onesAt(m, 0, 0, 0)
			rows = append(rows, rowOf[node])
		}
		return rowOf[node]
	}
	for j, edge := range edges {
		at(edge.From)[j] = big.NewRat(1, 1)
		at(edge.To)[j] = big.NewRat(-1, 1)
		if !slices.Contains(p.UsedEdges(), j) {
			rows = append(rows, onesAt(m, j, 1, 1))
		}
	}
	return rows
}

func productEquations(p *shape.Product) (rows rational.Matrix) {
	for i, factor := range p.Factors() {
		for _, equation := range constantRows(factor) {
			row := onesAt(p.Coordinates(), 0, 0, 0)
			for j, axis := range p.Axes()[i] {
				row[axis] = equation[j]
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// listEquations eliminates, so it gives up on long numbers in many dimensions.
func listEquations(atoms rational.Matrix) (rows rational.Matrix) {
	const affordable = 2 // seconds
	m := atoms.Columns()
	if eliminationCost(atoms[:min(m, len(atoms))], min(m, len(atoms))) > affordable {
		return nil
	}
	points := intvec.Points(atoms)
	var directions intvec.Echelon
	for _, point := range points[1:] {
		if len(directions.Rows) < m {
			directions.Add(intvec.Difference(point, points[0]).Front())
		}
	}
	for _, normal := range directions.Kernel(m) {
		rows = append(rows, normal.Over(intvec.Of(1)))
	}
	return rows
}
