package cert

import (
	"context"
	"sync"
	"sync/atomic"
)

// A workload says how a check is spread over goroutines and shards. A check that nests
// another passes it on unchanged. Whatever does not look at the shard is done by them all.
type workload struct {
	jobs  int // at least 1
	shard Shard

	// observe, if set, is told the facets of each face that the walk takes to the rules.
	// Tests use it to see that the shards leave no face out.
	observe func(facets []int32)
}

// forEach runs check for every i in [0, n), and returns the error of the least i
// that has one.
func forEach(ctx context.Context, jobs, n int, check func(i int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var failed atomic.Bool
	var workers sync.WaitGroup
	for range min(jobs, n) {
		workers.Go(func() {
			for !failed.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				errs[i] = check(i)
				if errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// untilDone returns the result of work, or the context's error as soon as it ends. One
// operation on long numbers cannot be interrupted, so work may go on for a while.
func untilDone[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	var none T
	select {
	case o := <-done:
		if err := ctx.Err(); err != nil {
			return none, err // a step that was cut short may look like a rejection
		}
		return o.result, o.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
