package exactlp

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/rational"
)

// A NearestProblem is to minimise dᵀMd + cᵀd over d in conv(To) − conv(From). With
// neither M nor c, that is the squared distance between two polytopes.
type NearestProblem struct {
	From, To rational.Matrix // one point per row
	Metric   rational.Matrix // M, positive semidefinite; nil for the identity
	Linear   rational.Vector // c; nil for 0
}

// A NearestPair solves a [NearestProblem]. It is its own witness: with p = 2Md + c,
// the points of From with positive weight maximise ⟨p,·⟩ over From, and those of
// To minimise it over To.
type NearestPair struct {
	Value                  *big.Rat
	FromWeights, ToWeights rational.Vector // convex weights, one per point
	Difference             rational.Vector // d
}

// Nearest solves p exactly, by Wolfe's nearest-point method.
func Nearest(ctx context.Context, p NearestProblem) (*NearestPair, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	from := make([]int32, len(p.From))
	for i := range from {
		from[i] = int32(i)
	}
	points := intvec.Points(slices.Concat(p.From, p.To))
	pair, err := nearest.New(points, intvec.NewForm(p.Metric), p.Linear).Solve(ctx, from)
	if err != nil {
		return nil, err
	}
	weights := rational.Zeros(len(points))
	for _, term := range slices.Concat(pair.Inside, pair.Beyond) {
		weights[term.Point] = term.Weight
	}
	split := len(from)
	return &NearestPair{
		Value:       pair.Value,
		FromWeights: weights[:split:split],
		ToWeights:   weights[split:],
		Difference:  pair.Difference.Coordinates(),
	}, nil
}

func (p NearestProblem) validate() error {
	if err := p.From.Validate(); err != nil {
		return fmt.Errorf("the points From: %w", err)
	}
	if err := p.To.Validate(); err != nil {
		return fmt.Errorf("the points To: %w", err)
	}
	m := p.From.Columns()
	if err := p.To[0].Validate(m); err != nil {
		return fmt.Errorf("the points To: row 1 %w", err)
	}
	if p.Metric != nil {
		if err := p.Metric.ValidateMetric(m); err != nil {
			return fmt.Errorf("the metric %w", err)
		}
	}
	if p.Linear != nil {
		if err := p.Linear.Validate(m); err != nil {
			return fmt.Errorf("the linear term %w", err)
		}
	}
	return nil
}
