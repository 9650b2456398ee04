package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/rule"
	"example.com/polycond/verify/internal/search"
)

// A plan chooses between the walk and the rules for one computation.
type plan struct {
	Options
	walksEnd time.Time // under Options.Bounds
}

func newPlan(options Options) plan {
	return plan{Options: options, walksEnd: time.Now().Add(quickWalkTime)}
}

// isSmall reports whether a polytope is walked although a rule may apply. Such a walk is
// quick, and its certificate is of version 1, which every release can check.
func isSmall(atoms, coordinates int) bool {
	return atoms <= 16 || atoms <= 1024 && coordinates <= 10
}

func (p plan) asksForWalk() bool { return p.Walk || p.Point != nil || p.Checkpoint != "" }

func (p plan) solveShape(ctx context.Context, polytope shape.Shape) (*Result, error) {
	listErr := shape.CheckListable(polytope)
	needsList := p.asksForWalk() || p.Metric != nil
	if listErr != nil && needsList {
		return nil, fmt.Errorf("%s has %w; a walk, a metric, a point and a checkpoint all need the list", polytope, listErr)
	}
	var atoms rational.Matrix
	if listErr == nil {
		var err error
		atoms, err = shape.Atoms(polytope)
		if err != nil {
			return nil, err
		}
	}
	if atoms != nil && (needsList || p.NoSymmetry || isSmall(len(atoms), atoms.Columns()) || isOnlyListed(polytope)) {
		if err := validateQuery(search.Query{Atoms: atoms, Metric: p.Metric, Point: p.Point}); err != nil {
			return nil, err
		}
		p.Source = polytope
		return p.solveList(ctx, atoms)
	}
	outcome, err := p.solver().Solve(ctx, polytope)
	if err != nil {
		return nil, err
	}
	if outcome.Upper == nil {
		return nil, search.ErrOnePoint
	}
	result := p.resultOf(outcome, atoms, polytope.Coordinates())
	result.ruled = polytope
	return result, p.shortfall(ctx, result)
}

// isOnlyListed reports whether a description says nothing that a rule could use.
func isOnlyListed(polytope shape.Shape) bool {
	switch s := polytope.(type) {
	case *shape.List, *shape.SpanningTrees:
		return true
	case *shape.Moved:
		return isOnlyListed(s.Original())
	}
	return false
}

// solveList needs a valid query.
func (p plan) solveList(ctx context.Context, atoms rational.Matrix) (*Result, error) {
	if p.asksForWalk() || p.NoSymmetry || isSmall(len(atoms), atoms.Columns()) {
		return p.walk(ctx, atoms, nil)
	}
	list, err := shape.NewList(atoms)
	if err != nil {
		return nil, err
	}
	outcome, err := p.solver().SolveList(ctx, list, p.Metric)
	if errors.Is(err, rule.ErrNoRule) || err == nil && outcome.Upper == nil {
		return p.walk(ctx, atoms, nil)
	}
	if err != nil {
		return nil, err
	}
	if outcome.NeedsWalk && !p.Bounds {
		walked, err := p.walk(ctx, atoms, nil)
		if walked != nil && !rule.IsNarrower(outcome.Lower, outcome.Upper, walked.LowerSquared, walked.UpperSquared) {
			return walked, err
		}
	}
	result := p.resultOf(outcome, atoms, atoms.Columns())
	return result, p.shortfall(ctx, result)
}

// shortfall returns the error that goes with a result.
func (p plan) shortfall(ctx context.Context, result *Result) error {
	switch {
	case result.Squared != nil:
		return nil
	case ctx.Err() != nil:
		return fmt.Errorf("%w: %w", ErrStopped, ctx.Err())
	case p.Bounds:
		return nil
	}
	return ErrOutOfReach
}

func (p plan) walk(ctx context.Context, atoms rational.Matrix, linear rational.Vector) (*Result, error) {
	query := search.Query{Atoms: atoms, Metric: p.Metric, Linear: linear, Point: p.Point}
	walking := ctx
	if p.Bounds {
		var cancel context.CancelFunc
		walking, cancel = context.WithDeadline(ctx, p.walksEnd)
		defer cancel()
	}
	j, err := newJob(walking, query, p.Options, wholeSearch)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		j, err = newJob(ctx, query, p.Options, wholeSearch) // there is no bound before this is done
	}
	if err != nil {
		return nil, err
	}
	if err := j.run(walking); err != nil && !errors.Is(err, walking.Err()) {
		return nil, err
	}
	result := j.result()
	if p.Bounds && result.LowerSquared.Cmp(result.UpperSquared) == 0 {
		result.Squared = result.UpperSquared
	}
	return result, p.shortfall(ctx, result)
}

func (p plan) solver() *rule.Solver {
	return &rule.Solver{Jobs: p.Jobs, Quick: p.Bounds, Walk: p.walkPart, Watch: p.watchSimplex}
}

// walkPart walks a list that is part of a larger shape.
func (p plan) walkPart(ctx context.Context, list *shape.List) (*rule.Outcome, error) {
	p.Source = list
	walked, err := p.walk(ctx, list.Rows(), nil)
	if walked == nil {
		return nil, err
	}
	return &rule.Outcome{
		Lower:     walked.LowerSquared,
		Upper:     walked.UpperSquared,
		Dimension: walked.Dimension,
		Diameter:  rule.Diameter{Squared: walked.DiameterSquared},
		Method:    "a walk over the faces",
		Face:      []string{rule.NameAtoms(walked.Face)},
		Points:    func() (near, far rational.Vector) { return walked.Near, walked.Far },
		Locate:    rule.Among(list.Rows(), walked.Face, walked.NonVertices),
		Proof: func(ctx context.Context) (cert.RuleProof, error) {
			proof, err := walked.walkProof(ctx)
			return cert.RuleProof{
				Name:         "walk",
				LowerSquared: walked.LowerSquared.RatString(),
				UpperSquared: walked.UpperSquared.RatString(),
				Walk:         proof,
			}, err
		},
	}, nil
}

func (p plan) watchSimplex(upper *big.Rat, nodes func() int64) (stop func()) {
	if p.Progress == nil {
		return func() {}
	}
	return repeat(func() time.Duration {
		p.Progress(Progress{Phase: "branch and bound", Count: nodes(), UpperSquared: upper})
		return 200 * time.Millisecond
	})
}

// resultOf converts a rule's outcome. The atoms may be nil.
func (p plan) resultOf(outcome *rule.Outcome, atoms rational.Matrix, coordinates int) *Result {
	result := &Result{
		Atoms:           atoms,
		Metric:          p.Metric,
		LowerSquared:    outcome.Lower,
		UpperSquared:    outcome.Upper,
		Rule:            outcome.Method,
		FaceInWords:     outcome.Face,
		Dimension:       outcome.Dimension,
		DiameterSquared: outcome.Diameter.Squared,
		DiameterIsBound: outcome.Diameter.IsBound,
		outcome:         outcome,
	}
	if outcome.IsExact() {
		result.Squared = outcome.Upper
	}
	// Each coordinate of a point is about as long as the distance.
	const mostBits = 1 << 24
	if (outcome.Upper.Num().BitLen()+outcome.Upper.Denom().BitLen())*coordinates <= mostBits {
		result.Near, result.Far = outcome.Points()
	}
	for i, atom := range atoms {
		location := outcome.Locate(atom)
		result.Root = append(result.Root, i)
		if location.OnFace {
			result.Face = append(result.Face, i)
		}
		if location.NonVertex {
			result.NonVertices = append(result.NonVertices, i)
		}
	}
	return result
}

func (j *job) result() *Result {
	found := j.search.Outcome()
	result := &Result{
		Atoms:           j.query.Atoms,
		Metric:          j.query.Metric,
		Point:           j.query.Point,
		LowerSquared:    found.Lower,
		UpperSquared:    found.Upper,
		Face:            found.Face,
		Near:            found.Near,
		Far:             found.Far,
		Root:            found.Root,
		NonVertices:     found.NonVertices,
		Dimension:       found.Dimension,
		DiameterSquared: found.DiameterSquared,
		search:          j.search,
	}
	if j.search.IsComplete() {
		result.Squared = found.Upper
	}
	return result
}
