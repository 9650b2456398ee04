package verify_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

func TestMeasuresStopInEachPhase(t *testing.T) {
	for _, phase := range []string{"facial distance", "vertex-facet distance", "pyramidal width", "localised measures"} {
		ctx, cancel := context.WithCancel(t.Context())
		last := ""
		_, err := verify.AllMeasures(ctx, unitCube(3), verify.MeasuresOptions{
			Anchors: rational.Matrix{rational.Zeros(3)},
			Begin: func(measure string) {
				last = measure
				if measure == phase {
					cancel()
				}
			},
		})
		cancel()
		if err == nil || last != phase {
			t.Errorf("stopped in the %s, it went on to the %s and gave the error %v", phase, last, err)
		}
	}
}

// An impatientContext ends once it has been asked a number of times.
type impatientContext struct {
	context.Context
	patience int
}

func (c *impatientContext) Err() error {
	if c.patience == 0 {
		return context.Canceled
	}
	c.patience--
	return nil
}

func TestLPStopsWhereverItLooksAtItsContext(t *testing.T) {
	one := big.NewRat(1, 1)
	problem := exactlp.Problem{
		Variables: []exactlp.Variable{{Cost: one}, {Cost: one}},
		Constraints: []exactlp.Constraint{
			{Terms: exactlp.Terms(rational.Ints(3, 1)), Bounds: exactlp.AtLeast(one)},
			{Terms: exactlp.Terms(rational.Ints(1, 2)), Bounds: exactlp.AtLeast(one)},
		},
	}
	for patience := 0; ; patience++ {
		result, err := verify.LP(&impatientContext{Context: t.Context(), patience: patience}, problem)
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		// It looks at least once for each row, pivot and entry of the answer.
		if patience < 8 || result.Objective.RatString() != "3/5" {
			t.Errorf("after %d looks the optimum is %s, want 3/5", patience, result.Objective)
		}
		return
	}
}
