package cert

import (
	"context"
	"math/big"
	"slices"
)

// A cutTable finds 1/Φ² for the permutations of v₁ ≥ … ≥ vₙ, which are integers.
//
// Position c lies after entry c. It is a step if v falls there, by its gap. With signs,
// vₙ₊₁ is −vₙ. A face is a set of positions, its cuts. A cut and a step are neighbours
// if they are at one position, or if the closed interval between them has no other cut
// or step. The manual proves that 1/Φ² is the greatest
//
//	‖p‖² = Σ K(c,c′)/(g(c)·g(c′))   over all ordered pairs of cuts,
//
// where each cut c takes the gap g(c) of one neighbour. For c ≤ c′, K(c,c′) = c·w(c′),
// with w = 1 under signs and (n−c′)/n otherwise. So a new cut c, after all the others,
// adds w(c)·(c/g + 2A)/g, where the moment A is Σ c′/g(c′) over the earlier ones.
type cutTable struct {
	n     int
	signs bool
	gaps  []*big.Int // by position, from 1; nil where there is no step

	// Moments and norms are held times this, the square of twice the gaps' least common
	// multiple, which makes every division exact. Norms lack the divisor n of w.
	unit *big.Int
}

// A cutSet is all that later cuts need to know of the earlier ones.
type cutSet struct {
	moment, norm *big.Int
}

func newCutTable(v []*big.Int, signs bool) cutTable {
	t := cutTable{n: len(v), signs: signs, gaps: []*big.Int{nil}}
	if signs {
		v = append(slices.Clone(v), new(big.Int).Neg(v[len(v)-1]))
	}
	common := big.NewInt(1)
	for c := 1; c < len(v); c++ {
		var gap *big.Int
		if v[c-1].Cmp(v[c]) > 0 {
			gap = new(big.Int).Sub(v[c-1], v[c])
			includeFactor(common, gap)
		}
		t.gaps = append(t.gaps, gap)
	}
	common.Lsh(common, 1)
	t.unit = new(big.Int).Mul(common, common)
	return t
}

// greatestNorm goes through the positions. It keeps the sets of cuts so far in three lists.
func (t cutTable) greatestNorm(ctx context.Context) (*big.Rat, error) {
	var (
		open    []cutSet // no cut is at the last step or after it, so the next can be its neighbour
		closed  = []cutSet{{moment: new(big.Int), norm: new(big.Int)}}
		waiting []cutSet // the last cut is the neighbour of the next step, so none may come up to there
		above   *big.Int // the last step's gap
	)
	for c := 1; c < len(t.gaps); c++ {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if gap := t.gaps[c]; gap != nil {
			free := frontier(open, closed)
			open = frontier(free, waiting)
			closed = t.withCut(free, c, gap)
			waiting = nil
			above = gap
			continue
		}
		if next := slices.IndexFunc(t.gaps[c:], func(gap *big.Int) bool { return gap != nil }); next >= 0 {
			waiting = frontier(waiting, t.withCut(slices.Concat(open, closed), c, t.gaps[c+next]))
		}
		if c == t.n && above != nil {
			// Only a change of sign lowers the sum of all entries, and by twice the value.
			above = new(big.Int).Lsh(above, 1)
		}
		closed = frontier(closed, t.withCut(open, c, above))
	}
	sets := frontier(open, closed)
	divisor := t.unit
	if !t.signs {
		divisor = new(big.Int).Mul(t.unit, big.NewInt(int64(t.n)))
	}
	return new(big.Rat).SetFrac(sets[len(sets)-1].norm, divisor), nil
}

// withCut returns the sets with a cut at c added.
func (t cutTable) withCut(sets []cutSet, c int, gap *big.Int) []cutSet {
	if len(sets) == 0 {
		return nil
	}
	weight := big.NewInt(1)
	if !t.signs {
		weight.SetInt64(int64(t.n - c))
	}
	own := new(big.Int).Quo(t.unit, gap)
	own.Mul(own, big.NewInt(int64(c)))
	extended := make([]cutSet, len(sets))
	for i, set := range sets {
		moment := new(big.Int).Add(set.moment, own)
		added := new(big.Int).Add(moment, set.moment)
		added.Quo(added, gap)
		added.Mul(added, weight)
		extended[i] = cutSet{moment: moment, norm: added.Add(added, set.norm)}
	}
	return extended
}

// frontier returns those sets that can still lead to the greatest norm, by falling
// moment and rising norm. Whatever cuts follow, they make the norm into
// norm + t·moment + constant for some t ≥ 0, so the upper convex hull is enough.
func frontier(first, second []cutSet) []cutSet {
	sets := slices.Concat(first, second)
	slices.SortFunc(sets, func(a, b cutSet) int {
		if order := b.moment.Cmp(a.moment); order != 0 {
			return order
		}
		return b.norm.Cmp(a.norm)
	})
	var hull []cutSet
	for _, set := range sets {
		if len(hull) > 0 && set.norm.Cmp(hull[len(hull)-1].norm) <= 0 {
			continue
		}
		for len(hull) > 1 && !isAboveChord(hull[len(hull)-2], hull[len(hull)-1], set) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, set)
	}
	return hull
}

// isAboveChord reports whether the norm gains more for each unit of moment lost from a
// to b than from b to c.
func isAboveChord(a, b, c cutSet) bool {
	firstGain := new(big.Int).Sub(b.norm, a.norm)
	firstLoss := new(big.Int).Sub(a.moment, b.moment)
	secondGain := new(big.Int).Sub(c.norm, b.norm)
	secondLoss := new(big.Int).Sub(b.moment, c.moment)
	return isGreaterRatio(firstGain, firstLoss, secondGain, secondLoss)
}

// isGreaterRatio reports whether a/b > c/d, for positive integers. They are as long as all
// the gaps together, so it tries their leading bits first. Dividing a and c by one power of
// two, and b and d by another, keeps the comparison, and puts each in [x, x+1) for its
// integer part x.
func isGreaterRatio(a, b, c, d *big.Int) bool {
	const leadingBits = 128
	parts := func(x, y *big.Int) (lowX, highX, lowY, highY *big.Int) {
		shift := uint(max(min(x.BitLen(), y.BitLen())-leadingBits, 0))
		lowX = new(big.Int).Rsh(x, shift)
		lowY = new(big.Int).Rsh(y, shift)
		return lowX, new(big.Int).Add(lowX, big.NewInt(1)), lowY, new(big.Int).Add(lowY, big.NewInt(1))
	}
	isGreater := func(w, x, y, z *big.Int) bool { return new(big.Int).Mul(w, z).Cmp(new(big.Int).Mul(y, x)) > 0 }
	if a.BitLen() > 4*leadingBits {
		lowA, highA, lowC, highC := parts(a, c)
		lowB, highB, lowD, highD := parts(b, d)
		if isGreater(lowA, highB, highC, lowD) {
			return true
		}
		if isGreater(lowC, highD, highA, lowB) {
			return false
		}
	}
	return isGreater(a, b, c, d)
}
