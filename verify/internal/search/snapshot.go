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

// Snapshot returns the work done so far. It may be called during the walk.
func (s *Search) Snapshot() Snapshot {
	s.mutex.Lock()
	done := slices.Clone(s.done)
	best := s.incumbent.Load().best
	suspects := slices.Collect(maps.Values(s.suspects))
	s.mutex.Unlock()
	return s.snapshot(done, best, suspects)
}

// FinalSnapshot is Snapshot after the walk. It leaves out whatever depended on
// timing, so that equal runs give equal snapshots.
func (s *Search) FinalSnapshot() Snapshot {
	return s.snapshot(s.done, s.incumbent.Load().best, s.remainingSuspects())
}

func (s *Search) snapshot(done []bool, best solvedFace, suspects []*suspect) Snapshot {
	snapshot := Snapshot{Plan: s.planDigest(), Done: []int{}, Best: s.numbers(best.points), Suspects: [][]int{}}
	for task, isDone := range done {
		if isDone {
			snapshot.Done = append(snapshot.Done, task)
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
	if err := s.restoreBest(ctx, snapshot.Best); err != nil {
		return err
	}
	g := s.screen.newGauge()
	for _, numbers := range snapshot.Suspects {
		if err := s.restoreSuspect(ctx, g, numbers); err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, task := range snapshot.Done {
		if task < 0 || task >= len(s.done) {
			return fmt.Errorf("there is no task %d", task)
		}
		s.done[task] = true
	}
	return nil
}

func (s *Search) restoreBest(ctx context.Context, numbers []int) error {
	points, _, err := s.recognise(numbers)
	if err != nil {
		return err
	}
	pair, err := s.solver.Solve(ctx, points)
	if err != nil {
		return err
	}
	s.offerSeed(solvedFace{points: points, pair: pair})
	return nil
}

func (s *Search) restoreSuspect(ctx context.Context, g *gauge, numbers []int) error {
	points, facets, err := s.recognise(numbers)
	if err != nil {
		return err
	}
	basis, err := intvec.Basis(ctx, intvec.Select(s.space.Chart, points), s.root.space.Dimension()+1)
	if err != nil {
		return err
	}
	dimension := len(basis) - 1
	f := s.newSuspect(g, points, facets, s.root.space.Dimension()-dimension)
	s.suspects[f.key()] = f
	return nil
}

// recognise confirms that atoms, numbered from 1, make a proper face within the root. It
// returns the face's points and the facets that hold it.
func (s *Search) recognise(numbers []int) (points, facets []int32, err error) {
	isAtom := func(number int) bool { return number >= 1 && number <= len(s.pointOf) }
	for _, number := range numbers {
		if isAtom(number) {
			points = append(points, s.pointOf[number-1])
		}
	}
	if len(points) == len(numbers) && len(points) > 0 && len(points) < len(s.space.Points) {
		facets = s.facetsHolding(points)
		if slices.Equal(points, s.intersection(facets)) {
			return points, facets, nil
		}
	}
	return nil, nil, fmt.Errorf("the atoms %v are not a face", numbers)
}

// intersection returns the root's points that are on all the given facets.
func (s *Search) intersection(facets []int32) []int32 {
	var points []int32
	for position, p := range s.root.points {
		isOff := func(f int32) bool { return !holds(s.screen.facets[f].points, int32(position)) }
		if !slices.ContainsFunc(facets, isOff) {
			points = append(points, p)
		}
	}
	return points
}
