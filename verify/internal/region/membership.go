package region

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

// Exclude returns why no point of the box is in the polytope, or "" if it cannot show that.
func (r *Region) Exclude(point enclosure.Vector) string {
	for j, span := range r.ranges {
		if !point[j].Overlaps(span) {
			return fmt.Sprintf("coordinate %d is %s, outside the range from %s to %s",
				j+1, point[j].Text(shownDigits), span.Lower().Text(shownDigits), span.Upper().Text(shownDigits))
		}
	}
	return r.test.exclude(point)
}

// TestsEveryFacet reports whether [Region.Exclude] can find any point that is outside.
func (r *Region) TestsEveryFacet() bool { return !r.test.partial }

const shownDigits = 9

// A membership tests what the ranges of the coordinates do not.
type membership struct {
	exclude func(point enclosure.Vector) (reason string)
	partial bool // some facets are left out
}

func excludeNothing(enclosure.Vector) string { return "" }

func membershipOf(s shape.Shape, p enclosure.Precision) membership {
	if inequalities, equations := shape.Inequalities(s); len(inequalities)+len(equations) > 0 {
		return systemMembership(inequalities, equations, p)
	}
	switch s := s.(type) {
	case *shape.Box:
		return membership{exclude: excludeNothing}
	case *shape.Permutations:
		return permutationsMembership(s, p)
	case *shape.Birkhoff:
		return birkhoffMembership(s.Order())
	case *shape.Paths:
		return pathsMembership(s)
	case *shape.Product:
		return productMembership(s, p)
	case *shape.Moved:
		return movedMembership(s, p)
	case *shape.List, *shape.L1Ball, *shape.Corner:
		atoms, _ := shape.Atoms(s) // too many atoms leave it nil, which is not axial
		if onAxes := axialOf(atoms, p); onAxes != nil {
			return membership{exclude: onAxes.exclude}
		}
	}
	return separationMembership(s, p)
}

// systemMembership takes rows (b, a), which stand for b + ⟨a,u⟩ ≥ 0 or = 0.
func systemMembership(inequalities, equations rational.Matrix, p enclosure.Precision) membership {
	rows := p.MatrixOf(slices.Concat(inequalities, equations))
	return membership{exclude: func(point enclosure.Vector) string {
		for i, slack := range rows.MulVec(slices.Concat(enclosure.Vector{enclosure.Int(1)}, point)) {
			isEquation := i >= len(inequalities)
			if slack.Negative() || isEquation && slack.Positive() {
				return "a constraint is missed by " + slack.Abs().Text(3)
			}
		}
		return ""
	}}
}

// permutationsMembership uses Rado's theorem: no k coordinates may sum to more than the k
// greatest values, and all of them sum to the same. With signs the first half applies to
// absolute values.
func permutationsMembership(s *shape.Permutations, p enclosure.Precision) membership {
	values := p.VectorOf(s.Descending())
	return membership{exclude: func(point enclosure.Vector) string {
		sorted := slices.Clone(point)
		if s.Signs() {
			sorted = point.Abs()
		} else if !point.Sum().Overlaps(values.Sum()) {
			return fmt.Sprintf("the coordinates sum to %s, not to %s", point.Sum().Text(15), values.Sum().Text(15))
		}
		slices.SortFunc(sorted, func(a, b enclosure.Interval) int { return cmp.Compare(b.Estimate(), a.Estimate()) })
		var excess enclosure.Interval
		for k := range sorted {
			excess = excess.Add(sorted[k]).Sub(values[k])
			if excess.Positive() {
				return fmt.Sprintf("the %d largest coordinates exceed those of an atom by %s", k+1, excess.Text(3))
			}
		}
		return ""
	}}
}

func birkhoffMembership(n int) membership {
	return membership{exclude: func(point enclosure.Vector) string {
		columns := make(enclosure.Vector, n)
		for i := range n {
			row := point[i*n : (i+1)*n]
			if !row.Sum().Overlaps(enclosure.Int(1)) {
				return fmt.Sprintf("row %d sums to %s", i+1, row.Sum().Text(15))
			}
			columns = columns.Add(row)
		}
		for j, sum := range columns {
			if !sum.Overlaps(enclosure.Int(1)) {
				return fmt.Sprintf("column %d sums to %s", j+1, sum.Text(15))
			}
		}
		return ""
	}}
}

// pathsMembership uses that the mixes of paths in an acyclic graph are its unit flows.
func pathsMembership(s *shape.Paths) membership {
	edges, source, sink := s.Graph()
	nodes := 0
	for _, e := range edges {
		nodes = max(nodes, e.To+1)
	}
	return membership{exclude: func(point enclosure.Vector) string {
		surplus := make(enclosure.Vector, nodes)
		surplus[source] = enclosure.Int(1)
		surplus[sink] = enclosure.Int(-1)
		for i, e := range edges {
			surplus[e.From] = surplus[e.From].Sub(point[i])
			surplus[e.To] = surplus[e.To].Add(point[i])
		}
		for i, e := range edges {
			if !surplus[e.From].HoldsZero() {
				return fmt.Sprintf("the flow is off by %s at the node that edge %d leaves", surplus[e.From].Abs().Text(3), i+1)
			}
			if !surplus[e.To].HoldsZero() {
				return fmt.Sprintf("the flow is off by %s at the node that edge %d enters", surplus[e.To].Abs().Text(3), i+1)
			}
		}
		return ""
	}}
}

func productMembership(s *shape.Product, p enclosure.Precision) membership {
	var product membership
	tests := make(map[shape.Shape]membership) // a repeated factor is prepared once
	for _, factor := range s.Factors() {
		if _, known := tests[factor]; !known {
			tests[factor] = membershipOf(factor, p)
		}
		product.partial = product.partial || tests[factor].partial
	}
	product.exclude = func(point enclosure.Vector) string {
		for i, factor := range s.Factors() {
			part := make(enclosure.Vector, factor.Coordinates())
			for j, axis := range s.Axes()[i] {
				part[j] = point[axis]
			}
			if reason := tests[factor].exclude(part); reason != "" {
				return fmt.Sprintf("in factor %d, %s", i+1, reason)
			}
		}
		return ""
	}
	return product
}

func movedMembership(s *shape.Moved, p enclosure.Precision) membership {
	original := membershipOf(s.Original(), p)
	inverse := enclosure.Int(1).Quo(p.Of(s.Scale()))
	offset := p.VectorOf(s.Offset())
	return membership{partial: original.partial, exclude: func(point enclosure.Vector) string {
		if len(offset) > 0 {
			point = point.Sub(offset)
		}
		if reason := original.exclude(point.Scale(inverse)); reason != "" {
			return "with the scale undone, " + reason
		}
		return ""
	}}
}
