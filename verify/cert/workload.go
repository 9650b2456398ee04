package cert

import (
	"context"
	"sync"
	"sync/atomic"
)

// A workload says how a check is spread over goroutines. A check that nests another
// passes it on unchanged.
type workload struct {
	jobs int // at least 1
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
				if errs[i] = check(i); errs[i] != nil {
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
