package habits

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// guesses yields what could explain an outcome's violation, the most specific first.
func (s *search) guesses(o outcome) iter.Seq[guess] {
	kinds := []func(outcome) []guess{singlePrecision, s.scales}
	switch o.verdict.Violation.Fault {
	case verify.WrongWeights:
		kinds = append(kinds, coordinatesAsWeights)
	case verify.WrongValue:
		kinds = append(kinds, lags, orders, coordinatesAsWeights)
	case verify.WrongStep:
		kinds = append(kinds, orders, methods, laziness, coordinatesAsWeights)
	case verify.PoorDecrease, verify.AboveEnvelope, verify.WrongGap:
		kinds = append(kinds, methods, s.stepRules, laziness)
	}
	kinds = append(kinds, drift, thinning)
	return func(yield func(guess) bool) {
		for _, kind := range kinds {
			for _, g := range kind(o) {
				if !yield(g) {
					return
				}
			}
		}
	}
}

func floorGuess(o outcome, cause, floor string) []guess {
	value, _ := rational.Parse(floor) // a constant of this file
	if o.Options.Floor != nil && o.Options.Floor.Cmp(value) >= 0 {
		return nil
	}
	return []guess{{cause: cause, flags: []string{"--floor", floor}, apply: func(c *Case) { c.Options.Floor = value }}}
}

// singlePrecision asks that the objective, or else the iterates, be float32 numbers, and be
// printed finely enough to show it.
func singlePrecision(o outcome) []guess {
	var objectives, iterates []verify.Reading
	for _, row := range o.Rows {
		objectives = append(objectives, row.Objective)
		iterates = append(append(iterates, row.Weights...), row.Point...)
	}
	if !areSingles(objectives) && !areSingles(iterates) {
		return nil
	}
	const cause = "the solver works in single precision, as its numbers suggest"
	return slices.Concat(floorGuess(o, cause, "1e-6"), floorGuess(o, cause, "1e-5"))
}

func areSingles(readings []verify.Reading) bool {
	const singleDigits = 6
	showsDigits := false
	for _, r := range readings {
		if r.Value == nil || r.Value.Sign() == 0 {
			continue
		}
		single, _ := r.Value.Float32() // the nearest one is wanted
		if math.IsInf(float64(single), 0) {
			return false
		}
		// A float32 is printed as the shortest decimal that gives it back, or as a float64.
		shortest, _ := rational.Parse(strconv.FormatFloat(float64(single), 'g', -1, 32)) // it is finite
		if shortest.Cmp(r.Value) != 0 && !couldBe(r, new(big.Rat).SetFloat64(float64(single))) {
			return false
		}
		rounded, _ := rational.Parse(rational.Decimal(r.Value, singleDigits)) // likewise
		showsDigits = showsDigits || rounded.Cmp(r.Value) != 0
	}
	return showsDigits
}

func couldBe(r verify.Reading, x *big.Rat) bool {
	distance := new(big.Rat).Sub(r.Value, x)
	return distance.Abs(distance).Cmp(cmp.Or(r.Allowance, new(big.Rat))) <= 0
}

// drift is for solvers that purge small weights, or update f and u without ever recomputing them.
func drift(o outcome) []guess {
	guesses := floorGuess(o, "the solver's rounding has piled up, or it purges tiny weights", "1e-11")
	for i := range guesses {
		guesses[i].isBorneOut = outcome.confirmsSteps
	}
	return guesses
}

// thinning is for a log in which not even the first two rows are one step apart. Two steps
// are the least that it could be, and ask the least of the solver.
func thinning(o outcome) []guess {
	if o.verdict.Violation.Fault != verify.WrongStep || o.verdict.Violation.Row != 1 || o.Habits.Every > 0 {
		return nil
	}
	const fewRows = 5
	return []guess{{
		cause:      "its rows are two or more steps apart",
		flags:      []string{"--every", "2"},
		apply:      func(c *Case) { c.Habits.Every = 2 },
		isBorneOut: func(o outcome) bool { return len(o.Rows) > fewRows },
	}}
}

func lags(o outcome) []guess {
	if o.Habits.Lag != 0 {
		return nil
	}
	return []guess{{
		cause: "the objective lags the iterate by a row, as in a callback that runs after the step",
		flags: []string{"--lag", "1"},
		apply: func(c *Case) { c.Habits.Lag = 1 },
	}, {
		cause: "the iterate lags the objective by a row",
		flags: []string{"--lag", "-1"},
		apply: func(c *Case) { c.Habits.Lag = -1 },
	}}
}

func orders(o outcome) (guesses []guess) {
	if o.Habits.Order != "" || !slices.ContainsFunc(o.Rows, hasWeights) {
		return nil
	}
	for _, known := range orderings {
		guesses = append(guesses, guess{
			cause: "the weights have the atoms in another order (" + known.meaning + ")",
			flags: []string{"--order", string(known.name)},
			apply: func(c *Case) { c.Habits.Order = known.name },
		})
	}
	return guesses
}

// coordinatesAsWeights is for a polytope with as many atoms as coordinates. The two differ
// under a scale, and for a solver that keeps its start as one more atom.
func coordinatesAsWeights(o outcome) []guess {
	if len(o.Problem.Atoms) != o.Problem.Coordinates() || !slices.ContainsFunc(o.Rows, hasWeights) {
		return nil
	}
	return []guess{{
		cause: "the columns that were read as weights are coordinates, and not the solver's own weights",
		flags: []string{"--coordinates", o.WeightPrefix},
		apply: func(c *Case) {
			c.Rows = slices.Clone(c.Rows)
			for i, row := range c.Rows {
				if hasWeights(row) {
					c.Rows[i].Point = row.Weights
					c.Rows[i].Weights = nil
				}
			}
		},
	}}
}

// methods leaves out the linear envelope where the method has none.
func methods(o outcome) (guesses []guess) {
	if !slices.ContainsFunc(o.Rows, hasIterate) {
		return nil
	}
	for _, method := range []verify.Method{verify.Classic, verify.AwaySteps, verify.Pairwise, verify.Blended, verify.FullyCorrective} {
		if method == o.Options.Method {
			continue
		}
		guesses = append(guesses, guess{
			cause: "the solver's method is " + method.String(),
			flags: []string{"--method", method.String()},
			apply: func(c *Case) {
				c.Options.Method = method
				if method == verify.Classic || method == verify.Pairwise {
					c.Options.Rate = nil
				}
			},
			isBorneOut: outcome.confirmsSteps,
		})
	}
	return guesses
}

// stepRules tries the step from L, and backtracking. Their rate is another, and is left out.
func (s *search) stepRules(o outcome) []guess {
	if o.Options.Backtracking != nil || o.Options.AnyStepLength || !slices.ContainsFunc(o.Rows, hasIterate) {
		return nil
	}
	useLipschitz := func(c *Case) {
		c.Options.Rate = nil
		if c.Problem.StepRule() == verify.LipschitzStep {
			return
		}
		c.Problem.Step = verify.LipschitzStep
		if s.lipschitzAuditor == nil {
			s.lipschitzAuditor, _ = verify.NewAuditor(s.ctx, c.Problem) // without one the guess fails
		}
		c.Auditor = s.lipschitzAuditor
	}
	if o.Problem.Step != 0 && o.Problem.Step != verify.LipschitzStep || o.Problem.Step == 0 && o.Problem.Lipschitz != nil {
		return nil // the user has named the rule
	}
	return []guess{{
		cause:      "the solver takes the step from L",
		flags:      []string{"--step", "lipschitz"},
		apply:      useLipschitz,
		isBorneOut: outcome.confirmsSteps,
	}, {
		cause: "the solver backtracks, with an estimate of up to 2L",
		flags: []string{"--backtracking", "2"},
		apply: func(c *Case) {
			useLipschitz(c)
			c.Options.Backtracking = big.NewRat(2, 1)
		},
		isBorneOut: outcome.confirmsSteps,
	}}
}

// laziness asks for a mark of a lazy method: the objective falls just after it has stood still,
// or while the gap stands still.
func laziness(o outcome) []guess {
	isSame := func(a, b verify.Reading) bool { return a.Value != nil && b.Value != nil && a.Value.Cmp(b.Value) == 0 }
	isMarked := false
	for i := 2; i < len(o.Rows) && hasObjective(o.Rows[i]) && !isMarked; i++ {
		before := o.Rows[i-1]
		stoodStill := isSame(o.Rows[i-2].Objective, before.Objective) || isSame(before.Gap, o.Rows[i].Gap)
		isMarked = stoodStill && isLarge(before.Objective, o.Rows[i].Objective, o.verdict.Floor)
	}
	if o.Options.Lazy || !isMarked {
		return nil
	}
	return []guess{{
		cause: "the solver is lazy, with steps that stand still while it lowers its estimate of the gap",
		flags: []string{"--lazy"},
		apply: func(c *Case) { c.Options.Lazy = true },
	}}
}

// isLarge reports whether two readings differ by far more than their digits and a floor allow.
func isLarge(a, b verify.Reading, floor *big.Rat) bool {
	blur := new(big.Rat).Add(floor, cmp.Or(a.Allowance, new(big.Rat)))
	return !couldBe(verify.Reading{Value: a.Value, Allowance: blur.Mul(blur, big.NewRat(100, 1))}, b.Value)
}
