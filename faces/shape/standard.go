package shape

import (
	"math"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// A standardSystem has equations, and otherwise only the same bounds on every variable.
type standardSystem struct {
	variables    int
	lower, upper *big.Rat // the upper may be nil
	equations    rational.Matrix
}

// standardShape returns the shape of a system that is a slice of a cube or an assignment
// problem, or nil. Their vertices are known without a search.
func standardShape(inequalities, equations rational.Matrix) Shape {
	s, isStandard := asStandard(inequalities, equations)
	switch {
	case !isStandard:
		return nil
	case len(equations) == 1:
		return s.sliceOfCube()
	}
	return s.assignment()
}

func asStandard(inequalities, equations rational.Matrix) (standardSystem, bool) {
	if len(equations) == 0 {
		return standardSystem{}, false
	}
	n := equations.Columns() - 1
	lower := make(rational.Vector, n)
	upper := make(rational.Vector, n)
	for _, row := range inequalities {
		variables := support(row[1:])
		if len(variables) != 1 {
			return standardSystem{}, false
		}
		j := variables[0]
		bound := new(big.Rat).Quo(rationals.negate(row[0]), row[1+j])
		if row[1+j].Sign() > 0 && (lower[j] == nil || bound.Cmp(lower[j]) > 0) {
			lower[j] = bound
		} else if row[1+j].Sign() < 0 && (upper[j] == nil || bound.Cmp(upper[j]) < 0) {
			upper[j] = bound
		}
	}
	s := standardSystem{variables: n, lower: lower[0], upper: upper[0], equations: equations}
	return s, s.lower != nil && allEqual(lower) && allEqual(upper)
}

// allEqual lets nil equal only nil.
func allEqual(v rational.Vector) bool {
	return !slices.ContainsFunc(v, func(x *big.Rat) bool {
		if x == nil || v[0] == nil {
			return x != v[0]
		}
		return x.Cmp(v[0]) != 0
	})
}

// asSum reads an equation as the sum of some variables, or gives a nil total.
func asSum(row rational.Vector) (variables []int, total *big.Rat) {
	variables = support(row[1:])
	if len(variables) == 0 || !allEqual(gather(row[1:], variables)) {
		return nil, nil
	}
	return variables, new(big.Rat).Quo(rationals.negate(row[0]), row[1+variables[0]])
}

// sliceOfCube handles one equation on the sum of all variables. At a vertex, all of them
// but one are at a bound. So the vertices are the permutations of the vector that fills
// one variable after another.
func (s standardSystem) sliceOfCube() Shape {
	variables, total := asSum(s.equations[0])
	if len(variables) != s.variables || s.upper == nil || s.upper.Cmp(s.lower) <= 0 {
		return nil
	}
	room := rationals.sub(s.upper, s.lower)
	rest := rationals.sub(total, rationals.mul(s.lower, big.NewRat(int64(s.variables), 1)))
	if rest.Sign() < 0 {
		return nil
	}
	vertex := make(rational.Vector, s.variables)
	for j := range vertex {
		taken := slices.MinFunc(rational.Vector{rest, room}, (*big.Rat).Cmp)
		vertex[j] = rationals.add(s.lower, taken)
		rest = rationals.sub(rest, taken)
	}
	permutations, err := NewPermutations(vertex, false)
	if err != nil || rest.Sign() > 0 {
		return nil
	}
	return permutations
}

// assignment handles x ≥ 0 with the sums of the rows and columns of a square all 1. One
// of those may be left out, as the others imply it. By Birkhoff's theorem the vertices
// are the permutation matrices.
func (s standardSystem) assignment() Shape {
	n := int(math.Round(math.Sqrt(float64(s.variables))))
	if n*n != s.variables || !isZero(s.lower) || s.upper != nil && s.upper.Cmp(rationals.one) < 0 {
		return nil
	}
	lines := make(map[[2]int]bool) // by their first two variables
	for _, row := range s.equations {
		variables, total := asSum(row)
		if len(variables) != n || n < 2 || total.Cmp(rationals.one) != 0 {
			return nil
		}
		inRow := !slices.ContainsFunc(variables, func(j int) bool { return j/n != variables[0]/n })
		inColumn := !slices.ContainsFunc(variables, func(j int) bool { return j%n != variables[0]%n })
		if !inRow && !inColumn {
			return nil
		}
		lines[[2]int(variables)] = true
	}
	birkhoff, err := NewBirkhoff(n)
	if err != nil || len(lines) < 2*n-1 {
		return nil
	}
	return birkhoff
}
