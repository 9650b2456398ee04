package cert

import (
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
	n       []scaled // by row
	squares []square

	points     []scaled
	everyPoint []int32 // 0, 1, 2, …
	firstAtom  []int   // of each point, from 0
	pointOf    []int32 // of each atom

	budget

	// checkRoot sets the rest. A position is an index into root.
	root       []int32 // its points, in increasing order
	rootNormal vector  // nil when the root is the whole polytope
	rootBasis  []int32 // points that span it
	dimension  int     // of the root
}

// newGeometry is condition D1.
func newGeometry(ctx context.Context, claim distanceClaim) (*geometry, error) {
	g := &geometry{distanceClaim: claim}
	m := len(claim.atoms[0])
	notAMetric := reject("D1", "the metric is not a symmetric positive semidefinite matrix of order %d", m)
	if claim.metric != nil && len(claim.metric) != m {
		return nil, notAMetric
	}
	// Limits come first, since elimination can take long.
	if err := g.spend(slices.Concat(claim.metric, claim.atoms)...); err != nil {
		return nil, err
	}
	if claim.metric != nil {
		var semidefinite bool
		g.squares, semidefinite = claim.metric.squaresUnder(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !semidefinite {
			return nil, notAMetric
		}
	}
	if err := g.setN(ctx); err != nil {
		return nil, err
	}
	if err := g.findPoints(ctx); err != nil {
		return nil, err
	}
	if len(g.points) < 2 {
		return nil, reject("D1", "there are fewer than two distinct atoms")
	}
	return g, nil
}

// setN sets N, and adds the linear term's square to those of M.
func (g *geometry) setN(ctx context.Context) error {
	spread := new(big.Rat)
	if g.linear != nil {
		heights := g.atoms.apply(g.linear)
		spread.Sub(slices.MaxFunc(heights, (*big.Rat).Cmp), slices.MinFunc(heights, (*big.Rat).Cmp))
	}
	rows := g.metric
	if spread.Sign() > 0 {
		if rows == nil {
			rows = identityMatrix(len(g.linear))
			for _, axis := range rows {
				g.squares = append(g.squares, square{axis: axis.scaled(), scale: big.NewRat(1, 1)})
			}
		}
		g.squares = append(g.squares, square{axis: g.linear.scaled(), scale: new(big.Rat).Inv(spread)})
	}
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		if spread.Sign() > 0 {
			row = row.plus(new(big.Rat).Quo(g.linear[i], spread), g.linear)
		}
		g.n = append(g.n, row.scaled())
	}
	return nil
}

// findPoints merges the atoms that have the same image under N.
func (g *geometry) findPoints(ctx context.Context) error {
	pointAt := make(map[string]int32)
	var key []byte
	for a, atom := range g.atoms {
		if err := ctx.Err(); err != nil {
			return err
		}
		key = key[:0]
		for _, x := range g.timesN(atom) {
			key = append(key, x.RatString()...)
			key = append(key, ' ')
		}
		p, seen := pointAt[string(key)]
		if !seen {
			if err := g.spendBits(8 * len(key)); err != nil {
				return err
			}
			p = int32(len(g.points))
			pointAt[string(key)] = p
			g.points = append(g.points, atom.scaled())
			g.firstAtom = append(g.firstAtom, a)
		}
		g.pointOf = append(g.pointOf, p)
	}
	g.everyPoint = upTo(len(g.points))
	return nil
}

func (g *geometry) atom(p int32) vector { return g.atoms[g.firstAtom[p]] }

// timesN returns N·v.
func (g *geometry) timesN(v vector) vector {
	if g.n == nil {
		return v
	}
	return applyRows(g.n, v.scaled())
}

// functional returns N·w. Every functional in a proof has this form, so it is the
// same on all the atoms of a point.
func (g *geometry) functional(w scaled) scaled {
	if g.n == nil {
		return w
	}
	return applyRows(g.n, w).scaled()
}

// lowest returns the points at which a functional is least.
func (g *geometry) lowest(h scaled) []int32 {
	var lowest []int32
	least := h.dot(g.points[0])
	for p, point := range g.points {
		value := h.dot(point)
		side := value.cmp(least)
		if side < 0 {
			least = value
			lowest = lowest[:0]
		}
		if side <= 0 {
			lowest = append(lowest, int32(p))
		}
	}
	return lowest
}

// gap returns the least value of h off a proper face less its greatest on it.
func (g *geometry) gap(h scaled, face []int32) fraction {
	var highestOn, lowestOff *fraction
	for p, point := range g.points {
		value := h.dot(point)
		_, on := slices.BinarySearch(face, int32(p))
		switch {
		case on && (highestOn == nil || value.cmp(*highestOn) > 0):
			highestOn = &value
		case !on && (lowestOff == nil || value.cmp(*lowestOff) < 0):
			lowestOff = &value
		}
	}
	return lowestOff.minus(*highestOn)
}

// affineBasis returns the first maximal affinely independent set among points.
func (g *geometry) affineBasis(ctx context.Context, points []int32) ([]int32, error) {
	basis := []int32{points[0]}
	origin := g.atom(points[0])
	var span rowSpan
	for _, p := range points[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(basis) > len(origin) {
			break
		}
		if span.extend(g.functional(g.atom(p).minus(origin).scaled()).numerators) {
			basis = append(basis, p)
		}
	}
	return basis, nil
}

// upTo returns the numbers from 0 to n − 1.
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
	if len(g.root) == len(g.points) {
		return p, true
	}
	position, on := slices.BinarySearch(g.root, p)
	return int32(position), on
}
