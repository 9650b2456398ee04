package search

import (
	"context"
	"sync"
	"time"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/geometry/thin"
)

// While the hull is computed, a scout looks for thin facets and solves their near faces.
// How far it gets depends on timing. So its best face, the fallback, never enters the
// incumbent or a snapshot: it serves only as the upper bound of a run that is stopped.

// The scout works in bursts that double in size, and rests between them.
const (
	scoutDelay   = 250 * time.Millisecond // most hulls are done by then
	restPerBurst = 15                     // times as long as the burst took
	firstBurst   = 1 << 21                // multiplications
	largestBurst = 1 << 28
)

// startScout runs the scout on another goroutine. The stop function waits for it.
func (s *Search) startScout(ctx context.Context, lift space.Lift) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() {
		if rest(ctx, scoutDelay) {
			_ = s.scout(ctx, lift) // whatever ends it, the search loses only a better fallback
		}
	})
	return func() {
		cancel()
		running.Wait()
	}
}

// rest reports whether ctx outlasts a pause.
func rest(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}

func (s *Search) scout(ctx context.Context, lift space.Lift) error {
	rambler, err := thin.NewRambler(ctx, s.root.space)
	if err != nil {
		return err
	}
	for burst := firstBurst; ; burst = min(2*burst, largestBurst) {
		start := time.Now()
		if err := s.scoutOnce(ctx, rambler, 1+burst/rambler.StepCost(), lift); err != nil {
			return err
		}
		if !rest(ctx, restPerBurst*time.Since(start)) {
			return ctx.Err()
		}
	}
}

// scoutOnce rambles over the root's facets, and solves the near face of the best new one.
func (s *Search) scoutOnce(ctx context.Context, rambler *thin.Rambler, steps int, lift space.Lift) error {
	proposal := rambler.Ramble(ctx, steps)
	if proposal == nil {
		return nil
	}
	found, isFacet, err := thin.Confirm(ctx, s.root.space.Chart, proposal)
	if !isFacet {
		return err
	}
	return s.solveNearFace(ctx, s.newFacet(found, lift), lift)
}

// solveNearFace finds the near face of a facet of the root, and keeps it if it is the best fallback.
func (s *Search) solveNearFace(ctx context.Context, f facet, lift space.Lift) error {
	own := s.root.space
	normal := f.normal()
	inward := normal
	if !s.root.isWhole() { // the normal is tilted out of the root's space
		inward = intvec.Difference(normal.AsPoint(), own.Reject(normal.AsPoint())).Front()
	}
	const directionBits = 256 // more would slow the linear program, and hardly turn the direction
	functional, err := thin.NearFace(ctx, own.Chart, f.points, f.nearest, own.ToChart(inward).Shorten(directionBits))
	if err != nil {
		return err
	}
	face := solvedFace{points: s.root.at(lowest(functional, own.Chart, f.points))}

	// The functional exposes the face within the facet. Tilted, it is least there on all the
	// points, and adding the facet's normal once more lifts all those off the facet.
	exposingFacet := normal
	if !s.root.isWhole() {
		exposingFacet = plus(normal, s.root.normal)
	}
	face.normal = plus(s.tilt(lift.Normal(functional), exposingFacet, face.points[0]), exposingFacet)

	estimate := s.solver.Estimate(ctx, face.points)
	face.pair = s.solver.Rounded(estimate)
	if face.pair.Value.Cmp(s.bestKnown().pair.Value) >= 0 {
		return ctx.Err()
	}
	face.pair, err = s.solver.Refine(ctx, estimate) // after a stop, this is the rounded pair again
	s.keepFallback(face)
	return err
}

// keepFallback makes f the fallback if it is better. Only one goroutine calls it at a time.
func (s *Search) keepFallback(f solvedFace) {
	if f.pair.Value.Cmp(s.bestKnown().pair.Value) < 0 {
		s.fallback.Store(&f)
	}
}
