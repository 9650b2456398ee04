// Package parallel spreads a loop over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Jobs resolves a requested number of goroutines; 0 asks for one per core.
func Jobs(requested int) int {
	if requested <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return requested
}

// Each calls a body for every i in [0, n), handing out grain values at a time in
// increasing order. Each goroutine gets its own body from newBody, so a body may
// keep scratch space. It returns the context's error if that cut the loop short.
func Each(ctx context.Context, jobs, n, grain int, newBody func() func(i int)) error {
	var next atomic.Int64
	work := func() error {
		body := newBody()
		for {
			start := int(next.Add(int64(grain))) - grain
			if start >= n {
				return nil
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			for i := start; i < min(start+grain, n); i++ {
				body(i)
			}
		}
	}
	workers := min(Jobs(jobs), (n+grain-1)/grain)
	if workers <= 1 {
		return work()
	}
	var group errgroup.Group
	for range workers {
		group.Go(work)
	}
	return group.Wait()
}

// For is [Each] for a body that needs no scratch space.
func For(ctx context.Context, jobs, n, grain int, body func(i int)) error {
	return Each(ctx, jobs, n, grain, func() func(int) { return body })
}
