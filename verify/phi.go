package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/rule"
	"example.com/polycond/verify/internal/search"
)

// Options say which facial distance to compute, and how. The zero value asks for
// Φ(A) in the Euclidean metric, on all cores, by a rule where one applies.
type Options struct {
	// Metric, if set, is a positive semidefinite M with ‖d‖² = dᵀMd. Where it is
	// singular, the polytope meant is the image M^½·conv(A).
	Metric rational.Matrix

	// Point, if set, asks for Theorem 3's localised bound: the least distance over
	// the faces of the smallest face that holds this point.
	Point rational.Vector

	// Source, if set, is the shape that the atoms were listed from. If that came from
	// inequalities, the facets are picked from those and not searched for. A shape with
	// other atoms, or the same in another order, is ignored.
	Source shape.Shape

	// Walk visits the faces even where a rule applies. So do Point and Checkpoint, and
	// NoSymmetry if the atoms can be listed.
	Walk bool

	// Bounds does only what is quick, and may give bounds without an error. Walks get
	// three seconds in all, so bounds from them depend on the machine.
	Bounds bool

	Jobs       int  // goroutines to use; 0 means one per core. Results do not depend on it.
	NoSymmetry bool // visit every face, not one of each kind

	// Checkpoint, if set, names a file to resume from and to save progress in.
	Checkpoint string

	// Progress, if set, is called a few times a second from another goroutine.
	Progress func(Progress)
}

// quickWalkTime is what Options.Bounds allows for walks.
const quickWalkTime = 3 * time.Second

// Progress describes a computation that is under way.
type Progress struct {
	Phase        string   // for people to read, such as "hull" or "faces"
	Count        int64    // facets, faces or nodes seen in this phase
	UpperSquared *big.Rat // the best bound so far
}

// A Result is a facial distance, or bounds on it.
type Result struct {
	// The question, as it was asked. Shape is set by [PhiOf], and Atoms then only if
	// they can be listed. Without Atoms there are no lists of atoms below.
	Shape         shape.Shape
	Atoms, Metric rational.Matrix
	Point         rational.Vector

	// Squared is Φ². It is nil when there are only bounds.
	Squared *big.Rat

	// LowerSquared ≤ Φ² ≤ UpperSquared. Both equal Squared when that is known.
	LowerSquared, UpperSquared *big.Rat

	// Face lists the atoms on a minimising face, or on the best face so far. Near is
	// in it, Far is in the hull of the other atoms, and ‖Far − Near‖² = UpperSquared.
	// A rule leaves both points nil if they would have millions of digits.
	Face      []int
	Near, Far rational.Vector

	// Rule names the rule that gave the result, and FaceInWords describes the face in a
	// few lines. Both are empty after a walk.
	Rule        string
	FaceInWords []string

	// Root lists the atoms on the face whose faces were searched: all of them,
	// unless there is a Point.
	Root []int

	// NonVertices lists the atoms of Root that are not vertices.
	NonVertices []int

	Dimension       int      // of the polytope
	DiameterSquared *big.Rat // nil if the computation was stopped before it
	DiameterIsBound bool     // DiameterSquared is only an upper bound

	// One of these holds the proof. A rule's is about ruled, or else about Atoms.
	search  *search.Search
	outcome *rule.Outcome
	ruled   shape.Shape
}

// ErrStopped marks the error that comes with a [Result] that has only bounds.
var ErrStopped = errors.New("stopped early")

// ErrOutOfReach is the [ErrStopped] of a computation that ended by itself, because no
// method brings the bounds together.
var ErrOutOfReach = fmt.Errorf("%w: the exact value is out of reach", ErrStopped)

// Phi computes the facial distance of atoms, one per row, of which two must differ:
//
//	Φ(A) = min dist(F, conv(A∖F)) over the nonempty proper faces F of conv(A).
//
// It walks the faces, unless the atoms are many and form a simplex or one of the shapes
// that have a rule.
//
// If ctx ends once there is an upper bound, Phi returns a Result with proved
// bounds and an error that wraps both [ErrStopped] and the context's error.
func Phi(ctx context.Context, atoms rational.Matrix, options Options) (*Result, error) {
	if err := validateQuery(search.Query{Atoms: atoms, Metric: options.Metric, Point: options.Point}); err != nil {
		return nil, err
	}
	return newPlan(options).solveList(ctx, atoms)
}

// PhiOf is [Phi] for a polytope that is described. The atoms need not be few enough to
// list, unless the options ask for a walk or have a metric.
//
// Where a rule gives only bounds and the atoms cannot be listed, it returns a Result
// and [ErrOutOfReach].
func PhiOf(ctx context.Context, polytope shape.Shape, options Options) (*Result, error) {
	if polytope == nil {
		return nil, errors.New("there is no shape")
	}
	result, err := newPlan(options).solveShape(ctx, polytope)
	if result != nil {
		result.Shape = polytope
	}
	return result, err
}

// leastDistance walks the faces for the objective dᵀMd + cᵀd, over the faces of the face
// on which c is least. With a linear term c there is no DiameterSquared.
// It does not validate: proving a derived metric semidefinite would cost the most.
func leastDistance(ctx context.Context, atoms rational.Matrix, linear rational.Vector, options Options) (*Result, error) {
	return newPlan(options).walk(ctx, atoms, linear)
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
