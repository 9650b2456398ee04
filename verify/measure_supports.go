package verify

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// eachSupport calls visit, concurrently, with every affinely independent set of at
// most size atoms. It stops at the first error.
func eachSupport(ctx context.Context, atoms rational.Matrix, size, jobs int, visit func(context.Context, rational.Matrix) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(parallel.Jobs(jobs))
	var extend func(support, candidates rational.Matrix)
	extend = func(support, candidates rational.Matrix) {
		for k := 0; k < len(candidates) && len(support) < size && running.Err() == nil; k++ {
			larger := append(slices.Clip(support), candidates[k])
			if differencesOf(larger, larger[:1]).Rank() == len(support) {
				group.Go(func() error { return visit(running, larger) })
				extend(larger, candidates[k+1:])
			}
		}
	}
	extend(nil, withoutRepeats(atoms))
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// A runningMinimum is the least number offered so far. It is safe for concurrent use.
type runningMinimum struct {
	mutex sync.Mutex
	least *big.Rat // nil before the first offer
}

func (m *runningMinimum) offer(x *big.Rat) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.least == nil || x.Cmp(m.least) < 0 {
		m.least = x
	}
}

// exceeds reports whether x would be a new minimum.
func (m *runningMinimum) exceeds(x *big.Rat) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.least == nil || x.Cmp(m.least) < 0
}
