package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/search"
)

// A job is a search, or one shard of it, with its checkpoint and progress reports.
type job struct {
	query   search.Query
	options Options
	shard   Shard
	search  *search.Search
	resumed *search.Snapshot // from the checkpoint, if there is one
}

// newJob needs a valid query.
func newJob(ctx context.Context, q search.Query, options Options, shard Shard) (*job, error) {
	if options.Source != nil {
		q.Inequalities = inequalitiesOf(options.Source, q.Atoms)
	}
	for i, row := range q.Inequalities {
		if err := row.Validate(q.Atoms.Columns() + 1); err != nil {
			return nil, fmt.Errorf("inequality %d %w", i+1, err)
		}
	}
	j := &job{query: q, options: options, shard: shard}
	if err := j.loadCheckpoint(); err != nil {
		return nil, err
	}
	var err error
	j.search, err = search.New(ctx, q, search.Settings{Jobs: options.Jobs, NoSymmetry: options.NoSymmetry})
	if errors.Is(err, search.ErrOnePoint) && q.Metric != nil {
		return nil, errors.New("there are fewer than two distinct atoms under the metric")
	}
	return j, err
}

// inequalitiesOf returns the source's inequalities if the atoms are its own, and otherwise
// nil. The search could not tell that a facet was missing, so it takes no rows from a caller.
func inequalitiesOf(source shape.Shape, atoms rational.Matrix) rational.Matrix {
	inequalities, _ := shape.Inequalities(source) // the facets are not among the equations
	if inequalities == nil {
		return nil
	}
	own, err := shape.Atoms(source)
	if err != nil || !slices.EqualFunc(own, atoms, rational.Vector.Equal) {
		return nil
	}
	return inequalities
}

func (j *job) run(ctx context.Context) error {
	defer j.reportProgress()()
	if err := j.search.Prepare(ctx); err != nil {
		return err
	}
	if j.options.Checkpoint != "" {
		return j.walkWithCheckpoint(ctx)
	}
	return j.search.Walk(ctx, j.shard.Index, j.shard.Count)
}

// reportProgress starts the calls of Options.Progress.
func (j *job) reportProgress() (stop func()) {
	if j.options.Progress == nil {
		return func() {}
	}
	return repeat(func() time.Duration {
		j.options.Progress(Progress(j.search.Progress()))
		return 200 * time.Millisecond
	})
}

// repeat calls action on another goroutine, now and then after each pause that it
// returns. The stop function returns once no call is running.
func repeat(action func() time.Duration) (stop func()) {
	quit := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for {
			select {
			case <-quit:
				return
			case <-time.After(action()):
			}
		}
	})
	return func() {
		close(quit)
		running.Wait()
	}
}
