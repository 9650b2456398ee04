package search

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A Snapshot is the work done on a prepared search, in a form that another run of
// the same search can take over. Faces are lists of atoms, numbered from 1.
type Snapshot struct {
	Plan     string  `json:"plan"`     // a digest of the tasks
	Done     []int   `json:"done"`     // the finished tasks, from 0
	Best     []int   `json:"best"`     // the nearest face found
	Suspects [][]int `json:"suspects"` // the faces that may need an exception
}

// ErrOtherPlan reports a snapshot of a search that was cut into other tasks.
var ErrOtherPlan = errors.New("it divides the work in another way")

func (s *Search) planDigest() string {
	s.digestOnce.Do(func() {
		s.digest = s.lattice.Digest(s.tasks)
	})
	return s.digest
}

// Snapshot returns the work done so far. It may be called during the walk.
func (s *Search) Snapshot() Snapshot {
	s.mutex.Lock()
	done, best, suspects := slices.Clone(s.done), s.incumbent.Load().best, slices.Collect(maps.Values(s.suspects))
	s.mutex.Unlock()
	return s.snapshot(done, best, suspects)
}

// FinalSnapshot is Snapshot after the walk. It leaves out whatever depended on
// timing, so that equal runs give equal snapshots.
func (s *Search) FinalSnapshot() Snapshot {
	return s.snapshot(s.done, s.incumbent.Load().best, s.remainingSuspects())
}

func (s *Search) snapshot(done []bool, best face, suspects []*suspect) Snapshot {
	snapshot := Snapshot{Plan: s.planDigest(), Done: []int{}, Best: s.numbers(best.points), Suspects: [][]int{}}
	for t, isDone := range done {
		if isDone {
			snapshot.Done = append(snapshot.Done, t)
		}
	}
	for _, f := range suspects {
		snapshot.Suspects = append(snapshot.Suspects, s.numbers(f.points))
	}
	return snapshot
}

// Restore adds a snapshot's work to a prepared search. It recomputes every value,
// but takes the snapshot's word that the finished tasks hold no other suspects.
func (s *Search) Restore(ctx context.Context, snapshot Snapshot) error {
	if snapshot.Plan != s.planDigest() {
		return ErrOtherPlan
	}
	g := s.screen.newGauge()
	best, err := s.recognise(g, snapshot.Best)
	if err != nil {
		return err
	}
	pair, err := s.solver.Solve(ctx, best.points)
	if err != nil {
		return err
	}
	s.offer(face{points: best.points, pair: pair}, true)
	for _, numbers := range snapshot.Suspects {
		f, err := s.recognise(g, numbers)
		if err != nil {
			return err
		}
		if s.suspects[f.key()] = f; ctx.Err() != nil {
			return ctx.Err()
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, t := range snapshot.Done {
		if t < 0 || t >= len(s.done) {
			return fmt.Errorf("there is no task %d", t)
		}
		s.done[t] = true
	}
	return nil
}

// recognise confirms that atoms, numbered from 1, make a proper face within the root.
func (s *Search) recognise(g *gauge, numbers []int) (*suspect, error) {
	notFace := func() error { return fmt.Errorf("the atoms %v are not a face", numbers) }
	var points []int32
	for _, number := range numbers {
		if number < 1 || number > len(s.pointOf) {
			return nil, notFace()
		}
		points = append(points, s.pointOf[number-1])
	}
	if len(points) == 0 || len(points) >= len(s.space.Points) {
		return nil, notFace()
	}
	facets := s.facetsHolding(points)
	var closure []int32
	for position, p := range s.root.points {
		if !slices.ContainsFunc(facets, func(f int32) bool { return !holds(s.screen.facets[f].points, int32(position)) }) {
			closure = append(closure, p)
		}
	}
	if !slices.Equal(points, closure) {
		return nil, notFace()
	}
	rank := len(intvec.Independent(intvec.Select(s.space.Chart, points)))
	return s.newSuspect(g, points, facets, s.root.space.Dimension()+1-rank), nil
}

// facetsHolding returns the root's facets that hold all the given points.
func (s *Search) facetsHolding(points []int32) []int32 {
	positions := make([]int, len(points))
	for i, p := range points {
		positions[i], _ = slices.BinarySearch(s.root.points, p)
	}
	var facets []int32
	for i, f := range s.screen.facets {
		if !slices.ContainsFunc(positions, func(position int) bool { return !holds(f.points, int32(position)) }) {
			facets = append(facets, int32(i))
		}
	}
	return facets
}
