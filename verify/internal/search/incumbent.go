package search

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
)

// A face is a face with its nearest pair.
type face struct {
	points []int32
	pair   nearest.Pair
	normal intvec.Vec // exposes it; may be empty once the facets are known
}

// An incumbent is the best face so far, and the bar that others must be above to
// be dismissed. It is replaced, never changed.
type incumbent struct {
	best      face
	bar       *big.Rat // the least value is at most this, which is at most best's
	low, high float64  // around √bar, for the screen
}

// precedes orders faces of equal value, so that the one reported does not depend
// on which goroutine met it first.
func precedes(a, b []int32) bool {
	return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b)) < 0
}

// survives reports whether the incumbent stays, whatever the value of a face
// that is known to be at least bound.
func (in *incumbent) survives(points []int32, bound intvec.Ratio) bool {
	if side := bound.Cmp(intvec.RatioOf(in.bar)); side != 0 {
		return side > 0
	}
	return in.best.pair.Value.Cmp(in.bar) == 0 && !precedes(points, in.best.points)
}

// isMetBy reports whether bound is at least the bar.
func (in *incumbent) isMetBy(bound intvec.Ratio) bool { return bound.Cmp(intvec.RatioOf(in.bar)) >= 0 }

// offer makes f the best face if it beats the bar. A seed, which every run meets,
// need only beat the best face.
func (s *Search) offer(f face, isSeed bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	in, value := s.incumbent.Load(), f.pair.Value
	if !in.survives(f.points, intvec.RatioOf(value)) {
		s.raise(f, value)
	} else if isSeed && value.Cmp(in.best.pair.Value) < 0 {
		s.raise(f, in.bar)
	}
}

func (s *Search) raise(best face, bar *big.Rat) {
	in := &incumbent{best: best, bar: bar}
	in.low, in.high = s.screen.lengthsAround(bar)
	s.incumbent.Store(in)
}
