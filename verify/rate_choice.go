package verify

import (
	"context"
	"fmt"
	"math"
	"strings"

	"example.com/polycond/faces/shape"
)

// The estimated seconds of one core that a walk may take.
const (
	quickWalk = 2
	// This leaves room for the estimate's error, and keeps exact whatever takes a minute on
	// two cores.
	affordableWalk = 180
)

// walkIfWorthwhile finds the exact distance, if the options and its cost allow.
func (j *rateJob) walkIfWorthwhile(ctx context.Context) error {
	o := j.options
	isSettled := j.best != nil && j.best.isBest
	switch {
	case j.polytope.atoms == nil && o.Exact && !isSettled:
		return fmt.Errorf("the exact distance needs a list of the atoms, and %s has %w", j.polytope.shape, shape.CheckListable(j.polytope.shape))
	case j.polytope.atoms == nil:
		return j.requireBound(ctx, "a list of the atoms, which are too many")
	case j.best != nil && o.Bounds, j.f.isQuadratic() && j.optimum == nil:
		return nil
	case isSettled && !isSmall(len(j.polytope.atoms), j.polytope.atoms.Columns()):
		return nil
	case isSettled, o.Exact: // the first only for a certificate that every release can check
		return j.walk(ctx)
	}
	j.enter("estimating the walk")
	cost, err := j.estimateWalk(ctx, o.walkLimit())
	if err != nil {
		return err
	}
	if o.allows(cost) {
		return j.walk(ctx)
	}
	return j.requireBound(ctx, cost.obstacle)
}

// requireBound explains a problem for which no rule gives a bound.
func (j *rateJob) requireBound(ctx context.Context, walkNeeds string) error {
	if j.best != nil {
		return nil
	}
	if err := j.compareAsLastResort(ctx); err != nil || j.best != nil {
		return err
	}
	return &OutOfReachError{Reasons: append(j.obstacles, "the exact distance needs "+walkNeeds), CanWalk: j.polytope.atoms != nil}
}

// An OutOfReachError says why no rule bounds a problem's distance, and why it was not
// computed exactly. It wraps [ErrNoRate].
type OutOfReachError struct {
	Reasons []string
	CanWalk bool // [RateOptions.Exact] would try all the same
}

func (e *OutOfReachError) Error() string {
	return fmt.Sprintf("%v within reach:\n  %s", ErrNoRate, strings.Join(e.Reasons, "\n  "))
}

func (e *OutOfReachError) Unwrap() error { return ErrNoRate }

// allows reports whether the options allow a walk of this cost.
func (o RateOptions) allows(cost walkCost) bool {
	if o.Quick || o.Bounds {
		return cost.worst <= quickWalk
	}
	return cost.likely <= o.walkLimit()
}

func (o RateOptions) walkLimit() float64 {
	switch {
	case o.Exact:
		return math.Inf(1)
	case o.Quick, o.Bounds:
		return quickWalk
	}
	return affordableWalk
}
