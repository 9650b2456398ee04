package cert

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A geometry is the polytope that a claim is about. Atoms at distance 0 in the
// metric N are one point, and points are numbered in order of first appearance.
type geometry struct {
	distanceClaim

	// N is M + ccᵀ/δ, where δ > 0 is the range of c on the atoms, and otherwise M.
	// Its form is the sum of the squares. Both are nil for the identity.
	n       matrix
	squares []square

	points    []scaled
	firstAtom []int   // of each point, from 0
	pointOf   []int32 // of each atom

	budget

	// checkRoot sets the rest. A position is an index into root.
	root       []int32
	rootNormal vector // nil when the root is the whole polytope
	dimension  int    // of the root
}

// newGeometry is condition D1.
func newGeometry(ctx context.Context, claim distanceClaim) (*geometry, error) {
	g := &geometry{distanceClaim: claim, n: claim.metric}
	m := len(claim.atoms[0])
	if claim.metric != nil {
		if err := g.spend(claim.metric...); err != nil {
			return nil, err
		}
		var ok bool
		if g.squares, ok = claim.metric.squares(); !ok || len(claim.metric) != m {
			return nil, reject("D1", "the metric is not a symmetric positive semidefinite matrix of order %d", m)
		}
	}
	if claim.linear != nil {
		g.addLinearTerm()
	}
	index := make(map[string]int32)
	for a, atom := range claim.atoms {
		if err := cmp.Or(g.spend(atom), ctx.Err()); err != nil {
			return nil, err
		}
		var key []byte
		for _, x := range g.n.apply(atom) {
			key = append(append(key, x.RatString()...), ' ')
		}
		p, seen := index[string(key)]
		if !seen {
			if err := g.spendBits(8 * len(key)); err != nil {
				return nil, err
			}
			p = int32(len(g.points))
			index[string(key)], g.points, g.firstAtom = p, append(g.points, atom.scaled()), append(g.firstAtom, a)
		}
		g.pointOf = append(g.pointOf, p)
	}
	if len(g.points) < 2 {
		return nil, reject("D1", "there are fewer than two distinct atoms")
	}
	return g, ctx.Err()
}

func (g *geometry) addLinearTerm() {
	heights := g.atoms.apply(g.linear)
	spread := new(big.Rat).Sub(slices.MaxFunc(heights, (*big.Rat).Cmp), slices.MinFunc(heights, (*big.Rat).Cmp))
	if spread.Sign() == 0 {
		return
	}
	if g.n == nil {
		g.n = identityMatrix(len(g.linear))
		g.squares, _ = g.n.squares()
	}
	c := matrix{g.linear}
	g.n = g.n.plusMatrix(spread.Inv(spread), outerSum(c, c))
	g.squares = append(g.squares, square{g.linear.scaled(), spread})
}

func (g *geometry) atom(p int32) vector { return g.atoms[g.firstAtom[p]] }

// functional returns N·w. Every functional in a proof has this form, so it is the
// same on all the atoms of a point.
func (g *geometry) functional(w vector) scaled { return g.n.apply(w).scaled() }

// lowest returns the points at which a functional is least.
func (g *geometry) lowest(h scaled) []int32 {
	lowest, least := []int32{0}, h.dot(g.points[0])
	for p := 1; p < len(g.points); p++ {
		switch value := h.dot(g.points[p]); value.cmp(least) {
		case -1:
			lowest, least = []int32{int32(p)}, value
		case 0:
			lowest = append(lowest, int32(p))
		}
	}
	return lowest
}

// gap returns the least value of h off a proper face less its greatest on it.
func (g *geometry) gap(h scaled, face []int32) fraction {
	var highest, lowest *fraction
	for p, point := range g.points {
		value := h.dot(point)
		if _, on := slices.BinarySearch(face, int32(p)); on && (highest == nil || value.cmp(*highest) > 0) {
			highest = &value
		} else if !on && (lowest == nil || value.cmp(*lowest) < 0) {
			lowest = &value
		}
	}
	return lowest.minus(*highest)
}

// affineBasis returns the first maximal affinely independent set among points.
func (g *geometry) affineBasis(ctx context.Context, points []int32) ([]int32, error) {
	basis, origin := []int32{points[0]}, g.atom(points[0])
	var rows matrix // each is 0 at the pivots of those before it
	var pivots []int
	for _, p := range points[1:] {
		if ctx.Err() != nil || len(rows) == len(origin) {
			break
		}
		v := g.n.apply(g.atom(p).minus(origin))
		for k, row := range rows {
			if x := v[pivots[k]]; x.Sign() != 0 {
				t := new(big.Rat).Quo(x, row[pivots[k]])
				v = v.plus(t.Neg(t), row)
			}
		}
		if pivot := slices.IndexFunc(v, func(x *big.Rat) bool { return x.Sign() != 0 }); pivot >= 0 {
			basis, rows, pivots = append(basis, p), append(rows, v), append(pivots, pivot)
		}
	}
	return basis, ctx.Err()
}

func upTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// parseDirection reads one of the proof's vectors.
func (g *geometry) parseDirection(name string, texts []string) (vector, error) {
	v, err := parseVector(name, texts, len(g.atoms[0]))
	if err != nil {
		return nil, err
	}
	return v, g.spend(v)
}

// parsePoints turns atom numbers into points, in the same order.
func (g *geometry) parsePoints(name string, numbers []int) ([]int32, error) {
	points := make([]int32, len(numbers))
	for i, number := range numbers {
		if number < 1 || number > len(g.atoms) {
			return nil, reject("G2", "%s: there is no atom %d", name, number)
		}
		points[i] = g.pointOf[number-1]
	}
	return points, nil
}

// parseFace turns atom numbers into a set of points, in increasing order.
func (g *geometry) parseFace(name string, numbers []int) ([]int32, error) {
	points, err := g.parsePoints(name, numbers)
	slices.Sort(points)
	return slices.Compact(points), err
}

// describe names a set of points for a message.
func (g *geometry) describe(points []int32) string {
	const longest = 20
	var numbers []int
	for _, p := range points[:min(len(points), longest)] {
		numbers = append(numbers, g.firstAtom[p]+1)
	}
	if len(points) > longest {
		return fmt.Sprintf("%v and %d more", numbers, len(points)-longest)
	}
	return fmt.Sprint(numbers)
}

func (g *geometry) everyPosition() []int32 { return upTo(len(g.root)) }

// at returns the points at the given positions, in increasing order.
func (g *geometry) at(positions []int32) []int32 {
	points := make([]int32, len(positions))
	for i, position := range positions {
		points[i] = g.root[position]
	}
	slices.Sort(points)
	return points
}

// position returns p's position, and whether it is on the root at all.
func (g *geometry) position(p int32) (int32, bool) {
	position, on := slices.BinarySearch(g.root, p)
	return int32(position), on
}
