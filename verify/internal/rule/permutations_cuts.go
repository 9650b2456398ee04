package rule

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A cut lies after the entry at its position, from 1. Its gap is the least that an atom
// can lose from the sum before it, and no other cut's.
type cut struct {
	position int
	gap      *big.Rat
}

// A suffix is a choice of the cuts from some position on. Its numbers are in the units
// of a cutSearch.
type suffix struct {
	height *big.Int // Σ w(c)/gap(c), which is p before the first cut
	norm   *big.Int // ‖p‖²
	cuts   *cutList
}

type cutList struct {
	position int
	gap      *big.Int
	later    *cutList
}

// A cutSearch works in integers. The vector is over its common denominator, and each
// division by a gap is exact because the sums are multiples of scale.
type cutSearch struct {
	n     int
	signs bool
	drops []*big.Int // drops[c] is how far v falls after entry c, from 1
	scale *big.Int
}

// worstCuts returns the cuts, in order, whose p is longest, and its squared length:
//
//	‖p‖² = Σ min(c,c′)·w(max(c,c′)) / (gap(c)·gap(c′))   over all ordered pairs of cuts,
//
// where w(c) is 1 with signs, and (n−c)/n without. A cut takes its gap from a drop of v
// that is at its position, or that no other cut or drop parts it from. The search goes
// from the last position to the first, where the checker's goes the other way.
func worstCuts(ctx context.Context, v rational.Vector, signs bool) ([]cut, *big.Rat, error) {
	integers, denominator := dense.FromRationals(rational.Matrix{v})
	search := newCutSearch(integers[0], signs)
	best, err := search.run(ctx)
	if err != nil {
		return nil, nil, err
	}
	var cuts []cut
	for c := best.cuts; c != nil; c = c.later {
		cuts = append(cuts, cut{position: c.position, gap: new(big.Rat).SetFrac(c.gap, denominator)})
	}
	norm := new(big.Rat).SetFrac(new(big.Int).Mul(best.norm, new(big.Int).Mul(denominator, denominator)), search.scale)
	if !signs {
		norm.Quo(norm, whole(len(v)))
	}
	return cuts, norm, nil
}

func newCutSearch(v []*big.Int, signs bool) cutSearch {
	n := len(v)
	s := cutSearch{n: n, signs: signs, drops: make([]*big.Int, n)}
	for c := 1; c < n; c++ {
		s.drops[c] = new(big.Int).Sub(v[c-1], v[c])
	}
	if signs {
		s.drops = append(s.drops, new(big.Int).Lsh(v[n-1], 1)) // to its own negative
	}
	multiple := big.NewInt(1)
	for _, drop := range s.drops[1:] {
		if drop.Sign() > 0 {
			shared := new(big.Int).GCD(nil, nil, multiple, drop)
			multiple.Mul(multiple, shared.Quo(drop, shared))
		}
	}
	// The factor 4 is for the doubled gap of a cut at the very end.
	s.scale = multiple.Lsh(multiple.Mul(multiple, multiple), 2)
	return s
}

// run handles one run of equal entries at a time. Inside a run at most two cuts have a
// gap: the last, from the drop at its end, and the first, from the drop at its start.
func (s cutSearch) run(ctx context.Context) (suffix, error) {
	var uncut []suffix // those without a cut at the drop that ends the run
	others := []suffix{{height: new(big.Int), norm: new(big.Int)}}
	var endDrop *big.Int
	for end := len(s.drops); end > 0; {
		start := end - 1
		for start > 0 && s.drops[start].Sign() == 0 {
			start--
		}
		var claiming []suffix // those with a cut that takes its gap from the drop at start
		for c := end - 1; c > start; c-- {
			if ctx.Err() != nil {
				return suffix{}, ctx.Err()
			}
			if start > 0 {
				claiming = contenders(claiming, s.cutAt(c, s.gapFrom(start, c), slices.Concat(uncut, others)))
			}
			others = contenders(others, s.cutAt(c, endDrop, uncut))
		}
		unclaimed := contenders(uncut, others)
		uncut = contenders(unclaimed, claiming)
		endDrop = s.drops[start]
		others = nil
		if start > 0 {
			others = s.cutAt(start, endDrop, unclaimed)
		}
		end = start
	}
	return uncut[0], ctx.Err()
}

// gapFrom returns the gap that a drop gives to a later cut c. The sum of all entries
// falls only by a change of sign, which costs twice the least positive entry.
func (s cutSearch) gapFrom(drop, c int) *big.Int {
	if c == s.n {
		return new(big.Int).Lsh(s.drops[drop], 1)
	}
	return s.drops[drop]
}

// cutAt puts a cut before each suffix. That adds c·(old height + new height)/gap to the norm.
func (s cutSearch) cutAt(c int, gap *big.Int, suffixes []suffix) []suffix {
	var longer []suffix
	for _, old := range suffixes {
		rise := new(big.Int).Quo(s.scale, gap)
		if !s.signs {
			rise.Mul(rise, big.NewInt(int64(s.n-c)))
		}
		height := rise.Add(rise, old.height)
		norm := new(big.Int).Add(old.height, height)
		norm.Quo(norm, gap)
		norm.Mul(norm, big.NewInt(int64(c)))
		norm.Add(norm, old.norm)
		longer = append(longer, suffix{height: height, norm: norm, cuts: &cutList{position: c, gap: gap, later: old.cuts}})
	}
	return longer
}

// contenders keeps the suffixes that have the greatest norm + t·height for some t ≥ 0,
// since earlier cuts add just such a term. They come by falling norm and rising height.
func contenders(some, more []suffix) []suffix {
	all := slices.Concat(some, more)
	slices.SortStableFunc(all, func(a, b suffix) int { return cmp.Or(b.norm.Cmp(a.norm), b.height.Cmp(a.height)) })
	kept := all[:0]
	for _, next := range all {
		last := len(kept) - 1
		if last >= 0 && next.height.Cmp(kept[last].height) <= 0 {
			continue
		}
		for last > 0 && overtakesNoLater(next, kept[last], kept[last-1]) {
			last--
		}
		kept = append(kept[:last+1], next)
	}
	return kept
}

// overtakesNoLater reports whether, as t grows, c passes b no later than b passes a.
// Then b never leads. Each passes the other at t = (norm lost)/(height gained).
func overtakesNoLater(c, b, a suffix) bool {
	lateLoss := new(big.Int).Sub(b.norm, c.norm)
	lateGain := new(big.Int).Sub(c.height, b.height)
	earlyLoss := new(big.Int).Sub(a.norm, b.norm)
	earlyGain := new(big.Int).Sub(b.height, a.height)
	// The numbers are long, so floats go first. Their four conversions are each within 2⁻⁵²
	// and their three operations within 2⁻⁵³, so the ratio is within 2⁻⁴⁹ of the truth.
	if lateLoss.Sign() > 0 && earlyLoss.Sign() > 0 {
		rough := func(x *big.Int) intvec.Float { return intvec.OfBig(x).Float() }
		ratio := rough(lateLoss).Mul(rough(earlyGain)).Quo(rough(earlyLoss).Mul(rough(lateGain))).Scaled(0)
		if math.Abs(ratio-1) > 0x1p-45 {
			return ratio < 1
		}
	}
	return lateLoss.Mul(lateLoss, earlyGain).Cmp(earlyLoss.Mul(earlyLoss, lateGain)) <= 0
}
