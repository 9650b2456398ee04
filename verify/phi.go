package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/search"
)

// Options say which facial distance to compute, and how. The zero value asks for
// Φ(A) in the Euclidean metric, on all cores, with symmetry.
type Options struct {
	// Metric, if set, is a positive semidefinite M with ‖d‖² = dᵀMd. Where it is
	// singular, the polytope meant is the image M^½·conv(A).
	Metric rational.Matrix

	// Point, if set, asks for Theorem 3's localised bound: the least distance over
	// the faces of the smallest face that holds this point.
	Point rational.Vector

	// Inequalities, if set, spare the search for the facets. A row (b, a₁, …, aₘ) stands
	// for b + ⟨a,x⟩ ≥ 0. The atoms must be the vertices of these rows and of any
	// equations, as from [faces.Vertices]. Rows that visibly do not fit the atoms are
	// ignored, but only the checker is sure to notice a missing facet.
	Inequalities rational.Matrix

	Jobs       int  // goroutines to use; 0 means one per core. Results do not depend on it.
	NoSymmetry bool // visit every face, not one of each kind

	// Checkpoint, if set, names a file to resume from and to save progress in.
	Checkpoint string

	// Progress, if set, is called a few times a second from another goroutine.
	Progress func(Progress)
}

// Progress describes a computation that is under way.
type Progress struct {
	Phase        string   // for people to read, such as "hull" or "faces"
	Count        int64    // facets or faces seen in this phase
	UpperSquared *big.Rat // the best bound so far
}

// A Result is a facial distance, or bounds on it.
type Result struct {
	// The question, as it was asked.
	Atoms, Metric rational.Matrix
	Point         rational.Vector

	// Squared is Φ². It is nil when the computation was stopped.
	Squared *big.Rat

	// LowerSquared ≤ Φ² ≤ UpperSquared. Both equal Squared when that is known.
	LowerSquared, UpperSquared *big.Rat

	// Face lists the atoms on a minimising face, or on the best face so far. Near is
	// in it, Far is in the hull of the other atoms, and ‖Far − Near‖² = UpperSquared.
	Face      []int
	Near, Far rational.Vector

	// Root lists the atoms on the face whose faces were searched: all of them,
	// unless there is a Point.
	Root []int

	// NonVertices lists the atoms of Root that are not vertices.
	NonVertices []int

	Dimension       int      // of the polytope
	DiameterSquared *big.Rat // nil if the computation was stopped before it

	search *search.Search
}

// ErrStopped marks the error that comes with a [Result] that has only bounds.
var ErrStopped = errors.New("stopped early")

// Phi computes the facial distance of atoms, one per row, of which two must differ:
//
//	Φ(A) = min dist(F, conv(A∖F)) over the nonempty proper faces F of conv(A).
//
// If ctx ends once there is an upper bound, Phi returns a Result with proved
// bounds and an error that wraps both [ErrStopped] and the context's error.
func Phi(ctx context.Context, atoms rational.Matrix, options Options) (*Result, error) {
	if err := validateQuery(search.Query{Atoms: atoms, Metric: options.Metric, Point: options.Point}); err != nil {
		return nil, err
	}
	return leastDistance(ctx, atoms, nil, options)
}

// leastDistance is Phi for the objective dᵀMd + cᵀd, over the faces of the face on
// which c is least. With a linear term c there is no DiameterSquared.
// It does not validate: proving a derived metric semidefinite would cost the most.
func leastDistance(ctx context.Context, atoms rational.Matrix, linear rational.Vector, options Options) (*Result, error) {
	j, err := newJob(ctx, search.Query{Atoms: atoms, Metric: options.Metric, Linear: linear, Point: options.Point}, options, wholeSearch)
	if err != nil {
		return nil, err
	}
	switch err := j.run(ctx); {
	case err == nil:
		return j.result(), nil
	case errors.Is(err, ctx.Err()):
		return j.result(), fmt.Errorf("%w: %w", ErrStopped, err)
	default:
		return nil, err
	}
}

func (j *job) result() *Result {
	o := j.search.Outcome()
	r := &Result{
		LowerSquared: o.Lower, UpperSquared: o.Upper, Face: o.Face, Near: o.Near, Far: o.Far,
		Root: o.Root, NonVertices: o.NonVertices, Dimension: o.Dimension, DiameterSquared: o.DiameterSquared,
		Atoms: j.query.Atoms, Metric: j.query.Metric, Point: j.query.Point, search: j.search,
	}
	if j.search.IsComplete() {
		r.Squared = o.Upper
	}
	return r
}

// Certificate returns a certificate of the value or, if the computation was
// stopped, of the bounds.
func (r *Result) Certificate() *cert.Certificate {
	c := &cert.Certificate{Format: cert.Format, Version: cert.Version, Kind: cert.KindPhi, Atoms: r.Atoms.Strings()}
	if r.search == nil {
		return c // a Result that Phi did not make proves nothing
	}
	if c.Proof = r.proof(); r.Metric != nil {
		c.Metric = r.Metric.Strings()
	}
	if r.Point != nil {
		c.Point = r.Point.Strings()
	}
	switch {
	case r.Squared == nil:
		c.Kind, c.LowerSquared, c.UpperSquared = cert.KindBounds, r.LowerSquared.RatString(), r.UpperSquared.RatString()
	case c.Point != nil:
		c.LocalPhiSquared = r.Squared.RatString()
	default:
		c.PhiSquared = r.Squared.RatString()
	}
	return c
}

func (r *Result) proof() *cert.DistanceProof { return r.search.Proof() }

// DiameterSquared returns the greatest squared distance between two atoms. The
// metric may be nil.
func DiameterSquared(atoms, metric rational.Matrix) (*big.Rat, error) {
	if err := validateQuery(search.Query{Atoms: atoms, Metric: metric}); err != nil {
		return nil, err
	}
	return diameterSquared(context.Background(), atoms, metric)
}

func diameterSquared(ctx context.Context, atoms, metric rational.Matrix) (*big.Rat, error) {
	points, form := intvec.Points(atoms), intvec.NewForm(metric)
	first, _ := space.Distinct(points, form)
	if len(first) == 1 {
		return new(big.Rat), nil
	}
	s, err := space.New(ctx, intvec.Select(points, first), form)
	if err != nil {
		return nil, err
	}
	return s.DiameterSquared(ctx)
}

func validateQuery(q search.Query) error {
	if err := q.Atoms.Validate(); err != nil {
		return fmt.Errorf("atoms: %w", err)
	}
	m := q.Atoms.Columns()
	if q.Metric != nil {
		if err := q.Metric.ValidateMetric(m); err != nil {
			return fmt.Errorf("the metric %w", err)
		}
	}
	if q.Point != nil {
		if err := q.Point.Validate(m); err != nil {
			return fmt.Errorf("the point %w", err)
		}
	}
	return nil
}
