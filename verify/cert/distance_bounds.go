package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"
)

// This file has the three rules of condition D10, which show that a face's value is at
// least the claim's lower bound L.
//
// Each facet's normal, divided by its slack, is a vector q whose functional is level on
// the facet, nowhere lower, and at least 1 higher on the rest of the root. A face is an
// intersection of facets. So the sum p of their q is level on the face, and at least 1
// higher on the rest of the root. Where the root is not the whole polytope, its own q
// joins every sum and lifts the points off it. The face is then at least gap(p)/‖p‖ from
// the other points, with gap(p) ≥ 1 the least rise of p off the face.

// bounds holds what the rules need. The root's inequality, if it has one, comes after the
// facets in its lists.
type bounds struct {
	*facetList
	multipliers []int             // of the facets; nil if there are none
	exceptions  map[string]vector // by the key of the face's points

	rootWeight int64 // 0 for the whole polytope

	rows        []atomic.Pointer[roundedRow] // each is made when it is first needed
	axisFactors []fraction
	cachedRises atomic.Int64
}

const maxMultiplier = 1 << 16

func newBounds(ctx context.Context, facets *facetList, proof *DistanceProof) (*bounds, error) {
	count := len(facets.normals)
	b := &bounds{
		facetList:   facets,
		exceptions:  make(map[string]vector),
		rows:        make([]atomic.Pointer[roundedRow], count+1),
		axisFactors: facets.newAxisFactors(),
	}
	if given := proof.Multipliers; len(given) > 0 {
		if len(given) != count || slices.Min(given) < 1 || slices.Max(given) > maxMultiplier {
			return nil, reject("G2", "there must be one multiplier from 1 to %d for each facet, or none", maxMultiplier)
		}
		b.multipliers = given
	}
	for i, exception := range proof.Exceptions {
		if err := b.addException(fmt.Sprintf("exception %d", i+1), exception); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if b.rootNormal != nil {
		support := &inequality{normal: b.rootNormal.scaled()}
		support.functional = b.functional(support.normal)
		support.level = support.functional.dot(b.points[b.root[0]])
		support.slack = b.gap(support.functional, b.root)
		b.rootWeight = b.weigh(support)
		b.rows[count].Store(b.newRoundedRow(support))
	}
	return b, nil
}

func (b *bounds) addException(name string, e Exception) error {
	face, err := b.parseFace(name, e.Face)
	if err != nil {
		return err
	}
	w, err := b.parseDirection(name, e.Vector)
	if err != nil {
		return err
	}
	b.exceptions[keyOf(face)] = w
	return nil
}

const (
	weightBits = 40
	weightUnit = 1 << weightBits // the weight of a q of length 1/√L
	overweight = weightUnit + 1  // stands for every weight above the unit
)

// weigh returns the weight ⌊weightUnit·√L·‖q‖⌋ + 1, or overweight if that is less.
func (g *geometry) weigh(f *inequality) int64 {
	squared := f.normal.dot(f.functional).times(fractionOf(g.lower)).over(f.slack.times(f.slack))
	if squared.top.Cmp(squared.bottom) >= 0 {
		return overweight
	}
	root := squared.truncate(2 * weightBits)
	return root.Sqrt(root).Int64() + 1
}

// isLight is the weight rule. It takes the heaviest of the facets that hold a face, as
// many as its codimension in the root.
//
// Some choice of that many cuts out the face, and by the triangle inequality their sum p
// has √L·‖p‖ ≤ 1 ≤ gap(p). A larger face lies in fewer facets and needs fewer, so the
// rule then holds for it too.
func (b *bounds) isLight(heaviest []int32) bool {
	total := b.rootWeight
	for _, f := range heaviest {
		total += b.weights[f]
		if total > weightUnit {
			return false
		}
	}
	return total <= weightUnit
}

// checkFace is condition D10 for a face that the weight rule has not settled. It takes
// all the facets that hold the face, and the face's positions.
func (b *bounds) checkFace(sum *roundedSum, facets, positions []int32) error {
	if sum.proves(facets, positions) {
		return nil
	}
	face := b.at(positions)
	if w, listed := b.exceptions[keyOf(face)]; listed && b.exceptionRule(w, face) {
		return nil
	}
	if b.sumRule(facets, face, nil) {
		return nil
	}
	if b.multipliers != nil && b.sumRule(facets, face, b.multipliers) {
		return nil
	}
	return reject("D10", "nothing shows that the face with atoms %s is as far away as claimed", b.describe(face))
}

// sumRule tests gap(p)² ≥ L·‖p‖² for p = Σ multiplier·q. Without multipliers each is 1.
func (b *bounds) sumRule(facets, face []int32, multipliers []int) bool {
	p := zeros(len(b.atoms[0])).scaled()
	for _, f := range facets {
		row := b.row(f)
		divisor := row.slack
		if multipliers != nil {
			divisor = divisor.over(fractionOf(big.NewRat(int64(multipliers[f]), 1)))
		}
		p = p.plus(row.normal, divisor)
	}
	if support := b.rootRow(); support != nil {
		p = p.plus(support.normal, support.slack)
	}
	h := b.functional(p)
	needed := p.dot(h).times(fractionOf(b.lower))
	if needed.top.Cmp(needed.bottom) <= 0 {
		return true // the gap is at least 1
	}
	gap := b.gap(h, face)
	return gap.times(gap).cmp(needed) >= 0
}

// exceptionRule tests gap(2Mw + c) − wᵀMw ≥ L.
func (b *bounds) exceptionRule(w vector, face []int32) bool {
	image := b.metric.apply(w)
	linear := b.linear
	if linear == nil {
		linear = zeros(len(w))
	}
	gradient := linear.plus(big.NewRat(2, 1), image)
	bound := b.gap(gradient.scaled(), face).minus(w.scaled().dot(image.scaled()))
	return bound.cmp(fractionOf(b.lower)) >= 0
}
