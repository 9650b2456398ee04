package search

import (
	"context"
	"sync"
	"time"

	"example.com/polycond/internal/geometry/ramble"
	"example.com/polycond/internal/geometry/space"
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
	rambler, err := ramble.New(ctx, s.root.space)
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
func (s *Search) scoutOnce(ctx context.Context, rambler *ramble.Rambler, steps int, lift space.Lift) error {
	proposal := rambler.Ramble(ctx, steps)
	if proposal == nil {
		return nil
	}
	found, isFacet, err := ramble.Confirm(ctx, s.root.space.Chart, proposal)
	if !isFacet {
		return err
	}
	return s.solveNearFace(ctx, s.newFacet(found, lift), lift)
}

// keepFallback makes f the fallback if it is better. Only one goroutine calls it at a time.
func (s *Search) keepFallback(f solvedFace) {
	if f.pair.Value.Cmp(s.bestKnown().pair.Value) < 0 {
		s.fallback.Store(&f)
	}
}
