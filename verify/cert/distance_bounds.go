package cert

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
)

// bounds holds what is needed to show that a face's value is at least the claim.
type bounds struct {
	*geometry
	facets      []inequality // the listed facets
	support     *inequality  // the root's own, which joins every sum; nil for the whole polytope
	multipliers []int        // of the facets; nil if there are none
	exceptions  map[string]vector

	weights []int64 // of the facets, and then of the support
	rows    []func() *roundedRow
	factors []fraction   // see axisFactors
	cached  atomic.Int64 // rises that the rows hold
}

// weightUnit is the weight of a facet whose nearest point is at the claimed distance.
const weightUnit = 1 << 40

const maxMultiplier = 1 << 16

func (g *geometry) newBounds(facets []inequality, proof *DistanceProof) (*bounds, error) {
	b := &bounds{geometry: g, facets: facets, exceptions: make(map[string]vector), factors: g.axisFactors()}
	if len(proof.Multipliers) > 0 {
		if b.multipliers = proof.Multipliers; len(b.multipliers) != len(facets) || slices.Min(b.multipliers) < 1 || slices.Max(b.multipliers) > maxMultiplier {
			return nil, reject("G2", "there must be one multiplier from 1 to %d for each facet, or none", maxMultiplier)
		}
	}
	for i, e := range proof.Exceptions {
		name := fmt.Sprintf("exception %d", i+1)
		face, err := g.parseFace(name, e.Face)
		if err != nil {
			return nil, err
		}
		if b.exceptions[keyOf(face)], err = g.parseDirection(name, e.Vector); err != nil {
			return nil, err
		}
	}
	b.weights, b.rows = make([]int64, len(facets)+1), make([]func() *roundedRow, len(facets)+1)
	add := func(i int, f *inequality) {
		b.weights[i], b.rows[i] = b.weigh(f), sync.OnceValue(func() *roundedRow { return b.newRoundedRow(f) })
	}
	for i := range facets {
		add(i, &facets[i])
	}
	if g.rootNormal != nil {
		h := g.functional(g.rootNormal)
		b.support = &inequality{g.rootNormal.scaled(), h, h.dot(g.points[g.root[0]]), nil, g.gap(h, g.root)}
		add(len(facets), b.support)
	}
	return b, nil
}

// weigh returns ⌊weightUnit·√lower·‖normal‖/slack⌋ + 1, or just more than weightUnit.
func (b *bounds) weigh(f *inequality) int64 {
	square := f.normal.dot(f.functional).times(fractionOf(b.lower)).over(f.slack.times(f.slack))
	if square.top.Cmp(square.bottom) >= 0 {
		return weightUnit + 1
	}
	root := square.truncate(80)
	return root.Sqrt(root).Int64() + 1
}

// isLight is the weight rule, for the heaviest facets that hold a face, as many as
// its codimension. It then holds for every face that holds this one.
func (b *bounds) isLight(heaviest []int32) bool {
	total := b.weights[len(b.facets)]
	for _, f := range heaviest {
		if total += b.weights[f]; total > weightUnit {
			return false
		}
	}
	return total <= weightUnit
}

// checkFace is condition D10 for a face that the weight rule has not settled. The
// face is the part of the root where the given facets are tight.
func (b *bounds) checkFace(sum *roundedSum, facets, positions []int32) error {
	if sum.proves(facets, positions) {
		return nil
	}
	face := b.at(positions)
	if w, listed := b.exceptions[keyOf(face)]; listed && b.exceptionRule(w, face) ||
		b.sumRule(facets, face, nil) || b.multipliers != nil && b.sumRule(facets, face, b.multipliers) {
		return nil
	}
	return reject("D10", "nothing shows that the face with atoms %s is as far away as claimed", b.describe(face))
}

// sumRule tests gap(p)² ≥ lower·‖p‖² for p = Σ multiplier·normal/slack. Without
// multipliers each is 1.
func (b *bounds) sumRule(facets, face []int32, multipliers []int) bool {
	p := zeros(len(b.atoms[0])).scaled()
	for _, f := range facets {
		divisor := b.facets[f].slack
		if multipliers != nil {
			divisor = divisor.over(fractionOf(big.NewRat(int64(multipliers[f]), 1)))
		}
		p = p.plus(b.facets[f].normal, divisor)
	}
	if b.support != nil {
		p = p.plus(b.support.normal, b.support.slack)
	}
	h := p
	if b.n != nil {
		h = b.functional(p.vector())
	}
	needed := p.dot(h).times(fractionOf(b.lower))
	if needed.top.Cmp(needed.bottom) <= 0 {
		return true // the gap is at least 1
	}
	gap := b.gap(h, face)
	return gap.times(gap).cmp(needed) >= 0
}

// exceptionRule tests gap(2Mw + c) − wᵀMw ≥ lower.
func (b *bounds) exceptionRule(w vector, face []int32) bool {
	image, gradient := b.metric.apply(w), b.linear
	if gradient == nil {
		gradient = zeros(len(w))
	}
	gap := b.gap(gradient.plus(big.NewRat(2, 1), image).scaled(), face)
	return gap.minus(w.scaled().dot(image.scaled())).cmp(fractionOf(b.lower)) >= 0
}
