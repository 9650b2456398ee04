// Package rule finds the facial distance of a shape from its structure, without a walk
// over its faces. docs/certificate-rules.md states and proves each rule.
//
// Each rule has a file, and gives an [Outcome]. Rules for products and moved shapes
// combine the outcomes of their parts, and a list of atoms is recognised as a shape,
// solved as a simplex, or handed to the walk.
package rule

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// An Outcome is what is proved about one shape.
type Outcome struct {
	// Lower ≤ Φ² ≤ Upper. Both are nil for a single atom, which has no Φ.
	Lower, Upper *big.Rat

	// NeedsWalk is set for a list whose bounds a walk could bring together.
	NeedsWalk bool

	Dimension int
	Diameter  Diameter

	// Method names the rule, and Face describes the face behind Upper in a few lines.
	Method string
	Face   []string

	// Points returns a point in that face and one in the hull of the other atoms, at
	// the squared distance Upper. Their digits can far outnumber the shape's.
	Points func() (near, far rational.Vector)

	// Locate says where one of the shape's atoms lies.
	Locate func(atom rational.Vector) Location

	// Proof returns the proof about the shape as [Encode] gives it.
	Proof func(context.Context) (cert.RuleProof, error)
}

// A Diameter is a squared diameter or an upper bound on it.
type Diameter struct {
	Squared *big.Rat // nil if a walk was stopped before it
	IsBound bool
}

// A Location says where an atom lies. The zero value is a vertex off the face.
type Location struct {
	OnFace, NonVertex bool
}

// A Solver applies the rules. When its context ends it gives the bounds that it has,
// and fails only if there are none.
type Solver struct {
	Jobs int

	// Quick leaves out a long search, which gives bounds in place of the exact value.
	Quick bool

	// Walk solves a list of two or more distinct atoms by the walk.
	Walk func(ctx context.Context, list *shape.List) (*Outcome, error)

	// Watch is told when the search of a simplex starts, and returns what to call
	// when it ends. Nodes may be called until then.
	Watch func(upper *big.Rat, nodes func() int64) (stop func())
}

// ErrNoRule marks a shape for which there is no rule.
var ErrNoRule = errors.New("no rule gives its facial distance")

// Solve bounds the facial distance of a shape.
func (s *Solver) Solve(ctx context.Context, polytope shape.Shape) (*Outcome, error) {
	switch polytope := polytope.(type) {
	case *shape.Box:
		return withDiameter(ctx, polytope, solveBox(polytope))
	case *shape.L1Ball:
		return withDiameter(ctx, polytope, solveBall(polytope))
	case *shape.Corner:
		return withDiameter(ctx, polytope, solveCorner(polytope))
	case *shape.Birkhoff:
		return withDiameter(ctx, polytope, solveBirkhoff(polytope))
	case *shape.Permutations:
		return solvePermutations(ctx, polytope)
	case *shape.Paths:
		return s.solvePaths(ctx, polytope)
	case *shape.Product:
		return s.solveProduct(ctx, polytope)
	case *shape.Moved:
		return s.solveMoved(ctx, polytope)
	}
	list, err := asList(polytope)
	if err != nil {
		return nil, err
	}
	outcome, err := s.SolveList(ctx, list, nil)
	if errors.Is(err, ErrNoRule) {
		return s.Walk(ctx, list)
	}
	if err == nil && outcome.NeedsWalk {
		outcome.NeedsWalk = false
		return s.improve(ctx, outcome, func() (*Outcome, error) { return s.Walk(ctx, list) })
	}
	return outcome, err
}

// SolveList is Solve for a list, under a metric that may be nil. It leaves a walk over
// the whole list to the caller, by the error [ErrNoRule] or by [Outcome.NeedsWalk].
func (s *Solver) SolveList(ctx context.Context, list *shape.List, metric rational.Matrix) (*Outcome, error) {
	atoms := newAtomTable(list.Rows())
	if len(atoms.rows) == 1 {
		return single(atoms.rows[0]), nil
	}
	if metric == nil {
		if known := recognise(ctx, atoms); known != nil {
			return s.solveAs(ctx, known)
		}
	}
	return s.solveSimplex(ctx, atoms.rows, metric)
}

// solveAs solves a shape in place of another with the same atoms.
func (s *Solver) solveAs(ctx context.Context, other shape.Shape) (*Outcome, error) {
	inner, err := s.Solve(ctx, other)
	if err != nil {
		return nil, err
	}
	outcome := *inner
	outcome.Proof = func(ctx context.Context) (cert.RuleProof, error) {
		encoded, err := Encode(other)
		if err != nil {
			return cert.RuleProof{}, err
		}
		part, err := inner.Proof(ctx)
		return cert.RuleProof{Name: "same", Shape: encoded, Parts: []cert.RuleProof{part}}, err
	}
	return &outcome, nil
}

// improve follows bounds with an exact method, if there is time. After a stop it keeps
// whichever has the narrower bounds.
func (s *Solver) improve(ctx context.Context, bounds *Outcome, exactly func() (*Outcome, error)) (*Outcome, error) {
	if s.Quick || ctx.Err() != nil {
		return bounds, nil
	}
	outcome, err := exactly()
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	if err != nil || IsNarrower(bounds.Lower, bounds.Upper, outcome.Lower, outcome.Upper) {
		return bounds, nil
	}
	return outcome, nil
}

// IsNarrower reports whether upper/lower is less for the first bounds than for the second.
func IsNarrower(lower, upper, otherLower, otherUpper *big.Rat) bool {
	return times(upper, otherLower).Cmp(times(otherUpper, lower)) < 0
}

// IsExact reports whether the bounds meet.
func (o *Outcome) IsExact() bool { return o.isSingle() || o.Lower.Cmp(o.Upper) == 0 }

func (o *Outcome) isSingle() bool { return o.Upper == nil }

// asList lists a shape that has no rule of its own.
func asList(s shape.Shape) (*shape.List, error) {
	if list, isList := s.(*shape.List); isList {
		return list, nil
	}
	atoms, err := shape.Atoms(s)
	if err != nil {
		return nil, fmt.Errorf("%w, and %w", err, ErrNoRule)
	}
	return shape.NewList(atoms)
}

// single is the outcome of a shape with one atom, all of which counts as its face.
func single(atom rational.Vector) *Outcome {
	return &Outcome{
		Diameter: Diameter{Squared: new(big.Rat)},
		Face:     []string{"its only atom"},
		Points:   func() (near, far rational.Vector) { return atom, atom },
		Locate:   func(rational.Vector) Location { return Location{OnFace: true} },
		Proof:    named("point"),
	}
}

// exact starts the outcome of a rule that gives 1/Φ² by a formula, and whose proof is its name.
func exact(name string, inverse *big.Rat) *Outcome {
	squared := new(big.Rat).Inv(inverse)
	return &Outcome{Lower: squared, Upper: squared, Proof: named(name)}
}

func named(name string) func(context.Context) (cert.RuleProof, error) {
	return func(context.Context) (cert.RuleProof, error) { return cert.RuleProof{Name: name}, nil }
}

func withDiameter(ctx context.Context, s shape.Shape, outcome *Outcome) (*Outcome, error) {
	squared, isExact, err := shape.DiameterSquared(ctx, s)
	if err != nil {
		return nil, err
	}
	outcome.Diameter = Diameter{Squared: squared, IsBound: !isExact}
	return outcome, nil
}

// onPlane locates the atoms of a shape whose face is where ⟨normal,·⟩ is at a level.
func onPlane(normal rational.Vector, level *big.Rat) func(rational.Vector) Location {
	return func(atom rational.Vector) Location { return Location{OnFace: normal.Dot(atom).Cmp(level) == 0} }
}
