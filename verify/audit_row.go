package verify

import (
	"context"
	"math/big"

	"example.com/polycond/internal/arith/enclosure"
)

// An inspection is one audit: a walk down a trace.
type inspection struct {
	*enclosedProblem
	AuditOptions
	trace   []TraceRow
	verdict Verdict

	floor        floors
	lipschitz    enclosure.Interval // τL
	curvature    enclosure.Interval // C = τL·diam²
	sparsity     enclosure.Interval // K
	optimumAbove enclosure.Interval // at least f*

	// What the rows so far have shown.
	firstValue  enclosure.Interval
	leastValue  enclosure.Interval
	firstGap    enclosure.Interval // 0 unless the first row has an iterate
	previous    *enclosedIterate   // the last row's, or nil
	entered     []bool             // atoms that may have been active at some time
	hiddenDrops int                // the latest steps in a row that could only have dropped a hidden atom
	debt        *debt              // or nil
	anchors     []anchor
	stall       anchor // the row since which f has not visibly fallen
}

// A debt is a decrease that the step from a row ensures, and that a later row must show.
type debt struct {
	iteration      int
	value, ensured enclosure.Interval
}

func (a *Auditor) newInspection(ctx context.Context, trace []TraceRow, options AuditOptions) (*inspection, error) {
	p := a.enclosed[options.neededPrecision()]
	lipschitz := new(big.Rat).Mul(a.constants.Lipschitz, options.Backtracking)
	in := &inspection{
		enclosedProblem: p,
		AuditOptions:    options,
		trace:           trace,
		verdict:         Verdict{OptimalLower: a.optimalLower, OptimalUpper: a.optimalUpper, Rate: options.linearRate()},
		floor:           p.floorsAt(p.precision.Of(options.Floor), trace),
		lipschitz:       p.precision.Of(lipschitz),
		sparsity:        p.precision.Of(options.SparsityControl),
		entered:         make([]bool, len(a.polytope.atoms)),
	}
	if p.f == nil {
		in.verdict.OptimalUpper = in.lowestShown()
	}
	in.optimumAbove = p.precision.Of(in.verdict.OptimalUpper)
	if !options.AnyStepLength {
		curvature := new(big.Rat).Mul(lipschitz, a.diameterSquared)
		in.curvature = p.precision.Of(curvature)
		if in.hasSublinearEnvelope() {
			in.verdict.Curvature = curvature
		}
	}
	in.firstValue = in.valueAt(0)
	return in, in.examineStart(ctx)
}

// span returns every number that a reading could stand for.
func (in *inspection) span(r Reading, floor enclosure.Interval) enclosure.Interval {
	if r.Allowance != nil {
		floor = floor.Add(in.precision.Of(r.Allowance))
	}
	return in.precision.Of(r.Value).Widen(floor)
}

// valueAt encloses a row's objective, as printed or else as its iterate gives it.
func (in *inspection) valueAt(row int) enclosure.Interval {
	if printed := in.trace[row].Objective; printed.isLogged() {
		return in.span(printed, in.floor.value)
	}
	value, _ := in.f.evaluate(in.pointAt(row))
	return value.Widen(in.floor.value)
}

// errorOf returns a number that is at most value − f*. Every bound on the error holds for
// it too, while it is positive.
func (in *inspection) errorOf(value enclosure.Interval) enclosure.Interval {
	return value.Sub(in.optimumAbove)
}

// lowestShown returns the least upper bound on f* that the trace itself gives.
func (in *inspection) lowestShown() *big.Rat {
	least := in.valueAt(0)
	for row := range in.trace {
		least = least.Min(in.valueAt(row))
	}
	_, upper := least.Ends()
	return upper
}

// follows reports whether a row is exactly one step after the row before.
func (in *inspection) follows(row int) bool {
	return row > 0 && in.trace[row].Iteration == in.trace[row-1].Iteration+1
}

func (in *inspection) checkRows(ctx context.Context) error {
	for row := range in.trace {
		if err := ctx.Err(); err != nil {
			return err
		}
		violation := in.checkRow(row)
		if violation != nil {
			violation.Row = row
			in.verdict.Violation = violation
			return nil
		}
		in.verdict.Passed.Rows++
	}
	return nil
}

// checkRow returns the row's first fault. Faults in the iterate come before those in the
// objective's progress, since they are the cause when both are there.
func (in *inspection) checkRow(row int) *Violation {
	if v := in.checkFeasible(row); v != nil {
		return v
	}
	value := in.valueAt(row)
	if v := in.checkOptimum(value); v != nil {
		return v
	}
	x := in.iterateAt(row)
	if x != nil {
		if v := in.checkIterate(row, x, value); v != nil {
			return v
		}
	}
	in.previous = x
	if v := in.checkGap(row, value); v != nil || in.AnyStepLength {
		return v
	}
	if v := in.checkLinearEnvelope(row, value); v != nil {
		return v
	}
	if v := in.checkDescent(row, value); v != nil {
		return v
	}
	if x != nil {
		value = x.value
	}
	if v := in.checkDebt(row, x, value); v != nil {
		return v
	}
	return in.checkProgress(row, x, value)
}

func (in *inspection) checkOptimum(value enclosure.Interval) *Violation {
	if in.verdict.OptimalLower == nil {
		return nil
	}
	shortfall := in.precision.Of(in.verdict.OptimalLower).Sub(value)
	if shortfall.Positive() {
		return violated(BelowOptimum, "the objective %s is below the optimal value by %s", value.Text(12), shortfall.Text(3))
	}
	in.verdict.Passed.Optimum++
	return nil
}

// loggedGap encloses a row's gap, if it has one that is more than an estimate.
func (in *inspection) loggedGap(row int) (gap enclosure.Interval, isLogged bool) {
	printed := in.trace[row].Gap
	if !printed.isLogged() || in.Lazy {
		return gap, false
	}
	// The gap is the difference of two sums, each about as large as f's.
	return in.span(printed, in.floor.value.Add(in.floor.value)), true
}

// checkGap uses that f − f* ≤ g by convexity. Many solvers log the gap of the iterate before
// or after, so it is enough that it bounds the error at one of the three. The next row's
// error is at most the next iterate's, however late it comes. The last row has none, so its
// gap alone proves nothing against the solver.
func (in *inspection) checkGap(row int, value enclosure.Interval) *Violation {
	gap, isLogged := in.loggedGap(row)
	if !isLogged {
		return nil
	}
	isBounded := func(row int) bool { return !gap.Below(in.errorOf(in.valueAt(row))) }
	hasNext := row+1 < len(in.trace)
	if !gap.Below(in.errorOf(value)) || in.follows(row) && isBounded(row-1) || hasNext && isBounded(row+1) {
		in.verdict.Passed.Gap++
		return nil
	}
	if !hasNext {
		return nil
	}
	return violated(WrongGap, "the gap is %s, less than the error f − f* of %s: the oracle has missed the best atom, or the gradient is wrong",
		gap.Text(6), in.errorOf(value).Text(6))
}

func (in *inspection) checkDescent(row int, value enclosure.Interval) *Violation {
	if row == 0 {
		in.leastValue = value
		return nil
	}
	if in.leastValue.Below(value) {
		return violated(PoorDecrease, "the objective has risen by %s, which the step rule does not allow", value.Sub(in.leastValue).Text(3))
	}
	in.leastValue = in.leastValue.Min(value)
	in.verdict.Passed.Descent++
	return nil
}

// checkDebt uses that f never rises: what one step ensures, the next row must show, however
// late it comes. It then notes the debt of this row.
func (in *inspection) checkDebt(row int, x *enclosedIterate, value enclosure.Interval) *Violation {
	iteration := in.trace[row].Iteration
	if owed := in.debt; owed != nil && iteration > owed.iteration {
		decrease := owed.value.Sub(value)
		if decrease.Below(owed.ensured) && !in.mayRepeat(row, decrease) {
			return violated(PoorDecrease, "since iteration %d the objective has fallen by %s, but the step from there alone ensures %s",
				owed.iteration, decrease.Text(6), owed.ensured.Text(6))
		}
		in.verdict.Passed.Decrease++
		in.debt = nil
	}
	if x != nil && !in.Lazy && !in.stepCheckAwaits(row) {
		if ensured := in.leastEnsured(x); ensured.Positive() {
			in.debt = &debt{iteration: iteration, value: value, ensured: ensured}
		}
	}
	return nil
}

// stepCheckAwaits reports whether the step from a row will be held to its own decrease, as
// both of its ends have weights.
func (in *inspection) stepCheckAwaits(row int) bool {
	next := row + 1
	return next < len(in.trace) && in.follows(next) && in.Method != FullyCorrective &&
		len(in.trace[row].Weights) > 0 && len(in.trace[next].Weights) > 0
}

// mayRepeat reports whether a row could be the first or last iterate, logged once more. A
// log with weights is not given this benefit, as it is read for its steps.
func (in *inspection) mayRepeat(row int, change enclosure.Interval) bool {
	atAnEnd := row == 1 || row >= len(in.trace)-finalRepeats
	return atAnEnd && in.follows(row) && change.HoldsZero() && len(in.trace[row].Weights) == 0
}

// conclude fills in the rest of the verdict.
func (in *inspection) conclude() *Verdict {
	v := in.verdict
	_, v.Floor = in.floor.value.Ends()
	if in.f != nil {
		v.FinalError = new(big.Rat).Sub(in.centralValue(len(in.trace)-1), v.OptimalUpper)
	}
	if in.History {
		v.History = in.history()
	}
	return &v
}

// centralValue returns a row's objective as one number.
func (in *inspection) centralValue(row int) *big.Rat {
	if printed := in.trace[row].Objective; printed.isLogged() {
		return printed.Value
	}
	lower, upper := in.valueAt(row).Ends()
	return halfOf(lower.Add(lower, upper))
}
