package search

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
)

// A solvedFace is a face with a pair of points, one in it and one in the hull of the
// other points. The pair's value is the face's or, if the solve was stopped, above it.
type solvedFace struct {
	points []int32
	pair   nearest.Pair
	normal intvec.Vec // exposes it; may be empty once the facets are known
}

// An incumbent is the best face so far, and the bar. It is replaced, never changed.
type incumbent struct {
	best solvedFace

	// The least value is at most the bar, which is at most best's value. It is below that
	// while the thinnest facet promises a better face than has been found.
	bar       *big.Rat
	barLength bracket // around √bar; set once there is a screen
}

// precedes orders faces of equal value, so that the one reported does not depend
// on which goroutine met it first.
func precedes(a, b []int32) bool {
	return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b)) < 0
}

// rulesOut reports whether a face whose value is at least bound cannot be the one to
// report: it is above the bar, or at best ties with a face that comes before it.
func (in *incumbent) rulesOut(points []int32, bound intvec.Ratio) bool {
	if side := bound.Cmp(intvec.RatioOf(in.bar)); side != 0 {
		return side > 0
	}
	return in.best.pair.Value.Cmp(in.bar) == 0 && !precedes(points, in.best.points)
}

// isMetBy reports whether bound is at least the bar, which is all that a certificate needs.
func (in *incumbent) isMetBy(bound intvec.Ratio) bool { return bound.Cmp(intvec.RatioOf(in.bar)) >= 0 }

// offer makes f the best face, and its value the bar, unless it is ruled out.
func (s *Search) offer(f solvedFace) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.incumbent.Load().rulesOut(f.points, intvec.RatioOf(f.pair.Value)) {
		s.setIncumbent(f, f.pair.Value)
	}
}

// offerSeed is offer, but takes a face above the bar too if it beats the best face. In the
// walk that would make a shard's part depend on timing.
func (s *Search) offerSeed(f solvedFace) {
	s.offer(f)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if in := s.incumbent.Load(); f.pair.Value.Cmp(in.best.pair.Value) < 0 {
		s.setIncumbent(f, in.bar)
	}
}

// setIncumbent needs the screen and, once the walk has begun, the mutex.
func (s *Search) setIncumbent(best solvedFace, bar *big.Rat) {
	s.incumbent.Store(&incumbent{best: best, bar: bar, barLength: s.screen.lengthAround(bar)})
}

// bestKnown returns the face for an upper bound. After a whole walk it is the incumbent's,
// since no face has a lower value.
func (s *Search) bestKnown() solvedFace {
	best := s.incumbent.Load().best
	if fallback := s.fallback.Load(); fallback != nil && fallback.pair.Value.Cmp(best.pair.Value) < 0 {
		return *fallback
	}
	return best
}
