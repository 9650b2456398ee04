// Package search finds the face of a polytope that is nearest to the other atoms.
//
// A Search goes through [New], [Search.Prepare] and [Search.Walk]. Wherever that
// stops, [Search.Outcome] and [Search.Proof] tell what has been established.
//
// A face's value is the least dᵀMd + cᵀd of the [Query]; without c it is a squared
// distance. The bar is a number that the least value is known not to exceed, so a face
// with a lower bound above the bar is of no interest. Each face of the walk meets ever
// more costly bounds, until one of them dismisses it:
//
//  1. the weight rule, which can dismiss all the faces below it too (screen.go);
//  2. the sum rule, in float64 under a proved error bound (gauge.go);
//  3. for the few suspects left, the sum rule exactly, then a bound from a float64
//     solve, and last an exact solve, which may lower the bar (suspect.go).
//
// Before the walk, seeds lower the bar (seed.go). Beside the hull, a scout looks for a
// face to show if the run is stopped early (scout.go).
package search

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// A Query asks for the least dᵀMd + cᵀd over d in conv(A∖G) − conv(G) and the
// nonempty proper faces G of the root. The root is the face where c is least, or
// the smallest that holds Point, or else the whole polytope.
//
// The shapes must agree, M must be positive semidefinite, and at most one of
// Linear and Point may be set.
type Query struct {
	Atoms  rational.Matrix
	Metric rational.Matrix // M; nil for the identity
	Linear rational.Vector // c; optional
	Point  rational.Vector // optional

	// Inequalities, if set, have the atoms as their vertices, and so spare the hull. A
	// row (b, a₁, …, aₘ) stands for b + ⟨a,x⟩ ≥ 0. Equations need not be given.
	Inequalities rational.Matrix
}

// Settings change how a search runs, but not the value that it finds.
type Settings struct {
	Jobs       int
	NoSymmetry bool
}

// ErrOnePoint reports a polytope that has no proper face.
var ErrOnePoint = errors.New("there are fewer than two distinct atoms")

// A Search is one query's computation. Only Progress and Snapshot may be called
// while another method runs.
type Search struct {
	query    Query
	settings Settings

	// Atoms at distance 0 are one point. The space's metric is screenMetric's, and the
	// solver's objective is the query's.
	firstAtom []int   // by point
	pointOf   []int32 // by atom
	space     *space.Space
	solver    *nearest.Solver
	root      root

	// Prepare fills these in, in this order.
	symmetries [][]int32
	diameter   *big.Rat
	screen     *screen
	lattice    *lattice.Lattice
	tasks      []lattice.Task
	planDigest func() string

	walked bool // Walk has begun, so the tasks are all that is left to do

	incumbent atomic.Pointer[incumbent]
	fallback  atomic.Pointer[solvedFace] // see scout.go
	phase     atomic.Pointer[string]
	counted   atomic.Int64 // facets during the hull, then faces

	mutex    sync.Mutex // guards what follows, and replacing the incumbent
	done     []bool     // by task
	suspects map[string]*suspect
}

// New does the work that comes before any bound is known, and finds a first face.
func New(ctx context.Context, q Query, settings Settings) (*Search, error) {
	s := &Search{query: q, settings: settings, suspects: make(map[string]*suspect)}
	s.Enter("setting up")
	patient, release := parallel.WithGrace(ctx)
	defer release()
	err := s.setUp(patient)
	if errors.Is(err, context.Canceled) {
		return nil, ctx.Err() // which may be a deadline
	}
	if err != nil {
		return nil, err
	}
	s.seedWithFirstFace(ctx)
	return s, nil
}

// setUp finds the points, their space and the root.
func (s *Search) setUp(ctx context.Context) error {
	atoms := intvec.Points(s.query.Atoms)
	form := intvec.NewForm(screenMetric(s.query))
	s.firstAtom, s.pointOf = space.Distinct(atoms, form)
	if len(s.firstAtom) < 2 {
		return ErrOnePoint
	}
	points := intvec.Select(atoms, s.firstAtom)
	var err error
	s.space, err = space.New(ctx, points, form)
	if err != nil {
		return err
	}
	s.solver = nearest.New(points, intvec.NewForm(s.query.Metric), s.query.Linear)
	s.root, err = s.findRoot(ctx)
	return err
}

// screenMetric returns N = M + ccᵀ/δ, where δ is the range of c on the atoms. For the faces
// of the root 0 ≤ cᵀd ≤ δ, so dᵀNd ≤ dᵀMd + cᵀd (Proposition 3(b)). Hence a lower bound on a
// squared distance in this metric is one on the value.
func screenMetric(q Query) rational.Matrix {
	if q.Linear == nil {
		return q.Metric
	}
	heights := q.Atoms.MulVec(q.Linear)
	spread := new(big.Rat).Sub(slices.MaxFunc(heights, (*big.Rat).Cmp), slices.MinFunc(heights, (*big.Rat).Cmp))
	if spread.Sign() == 0 {
		return q.Metric
	}
	metric := rational.Identity(len(q.Linear))
	copy(metric, q.Metric)
	for i, c := range q.Linear {
		metric[i] = metric[i].Add(q.Linear.Scale(new(big.Rat).Quo(c, spread)))
	}
	return metric
}

// Progress describes a running search.
type Progress struct {
	Phase        string
	Count        int64 // facets during the hull, then faces
	UpperSquared *big.Rat
}

// Progress returns the state of the search at this moment.
func (s *Search) Progress() Progress {
	return Progress{Phase: *s.phase.Load(), Count: s.counted.Load(), UpperSquared: s.bestKnown().pair.Value}
}

// Enter names the phase that Progress reports, and restarts its count.
func (s *Search) Enter(phase string) {
	s.counted.Store(0)
	s.phase.Store(&phase)
}
