// Package search finds the face of a polytope that is nearest to the other atoms.
//
// A Search goes through [New], [Search.Prepare] and [Search.Walk]. Wherever that
// stops, [Search.Outcome] and [Search.Proof] tell what has been established.
//
// The walk screens each face with a functional built from the facets that hold
// it. The few faces that the screen cannot dismiss are estimated in float64, and
// those that might be the nearest are solved exactly.
package search

import (
	"context"
	"errors"
	"math/big"
	"sync"
	"sync/atomic"
	"time"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/geometry/space"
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

	// Inequalities, if set, hold every facet of conv(A), and so spare the hull. A row
	// (b, a₁, …, aₘ) stands for b + ⟨a,x⟩ ≥ 0.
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

	// Atoms at distance 0 are one point. The space's metric is screenMetric's.
	firstAtom []int
	pointOf   []int32
	space     *space.Space
	solver    *nearest.Solver
	root      root

	// Prepare fills these in, in this order.
	symmetries [][]int32
	diameter   *big.Rat
	screen     *screen
	lattice    *lattice.Lattice
	tasks      []lattice.Task
	digest     string // of the tasks
	digestOnce sync.Once
	walked     bool // the seeds are examined

	incumbent atomic.Pointer[incumbent]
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
	atoms, form := intvec.Points(q.Atoms), intvec.NewForm(screenMetric(q))
	if s.firstAtom, s.pointOf = space.Distinct(atoms, form); len(s.firstAtom) < 2 {
		return nil, ErrOnePoint
	}
	points := intvec.Select(atoms, s.firstAtom)
	patient, release := withGrace(ctx)
	defer release()
	var err error
	if s.space, err = space.New(patient, points, form); err != nil {
		return nil, ctx.Err()
	}
	s.solver = nearest.New(points, intvec.NewForm(q.Metric), q.Linear)
	if s.root, err = s.findRoot(patient); errors.Is(err, context.Canceled) {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	s.seedFirst(ctx)
	return s, nil
}

// withGrace returns a context that ends a second after ctx does, so that even a run
// that is stopped at once usually has bounds to show.
func withGrace(ctx context.Context) (patient context.Context, release func()) {
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, cancel) })
	return patient, func() {
		stop()
		cancel()
	}
}

// screenMetric returns M + ccᵀ/δ, where δ is the range of c on the atoms. As
// 0 ≤ cᵀd ≤ δ for the faces of the root, squared lengths in it bound the objective
// from below (Proposition 3(b)).
func screenMetric(q Query) rational.Matrix {
	if q.Linear == nil {
		return q.Metric
	}
	heights := q.Atoms.MulVec(q.Linear)
	spread := new(big.Rat).Sub(maxOf(heights), minOf(heights))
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
	return Progress{*s.phase.Load(), s.counted.Load(), s.incumbent.Load().best.pair.Value}
}

// Enter names the phase that Progress reports, and restarts its count.
func (s *Search) Enter(phase string) {
	s.counted.Store(0)
	s.phase.Store(&phase)
}
