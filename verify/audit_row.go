package verify

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/interval"
	"example.com/polycond/rational"
)

// An auditor walks down a trace.
type auditor struct {
	AuditOptions
	trace     []TraceRow
	atoms     []interval.Vector
	f         *enclosedFunction // nil when the objective is only stated
	metric    []interval.Vector // the step rule's; nil for the identity
	lipschitz interval.Interval

	floor        floors
	optimumBelow *interval.Interval // nil when unknown
	optimumAbove interval.Interval
	delay        int

	least        interval.Interval // the objective at its lowest so far
	previous     *enclosedIterate  // nil without weights or without f
	entered      []bool            // atoms that may have been active at some time
	hiddenDrops  int               // the latest steps in a row that could only have dropped a hidden atom
	stepsChecked int
}

func newAuditor(atoms rational.Matrix, f *expansion, constants Constants, trace []TraceRow, options AuditOptions) *auditor {
	a := &auditor{
		AuditOptions: options, trace: trace, atoms: boxesOf(atoms), entered: make([]bool, len(atoms)),
		metric: boxesOf(constants.Metric), lipschitz: interval.Of(constants.Lipschitz),
	}
	fraction := interval.Of(cmp.Or(options.Floor, big.NewRat(1, 1e13)))
	if f.stated == nil {
		a.f = encloseFunction(f)
		a.floor = a.f.floorsOn(atoms, fraction)
	} else {
		a.floor = floors{weight: fraction, value: interval.Int(0)}
		for _, row := range trace {
			a.floor.value = a.floor.value.Max(interval.Of(row.Objective.Value).Abs().Mul(fraction))
		}
	}
	a.delay = a.startingDelay()
	return a
}

// span returns every number that a reading could stand for.
func (r Reading) span(floor interval.Interval) interval.Interval {
	if r.Allowance != nil {
		floor = floor.Add(interval.Of(r.Allowance))
	}
	return interval.Of(r.Value).Widen(floor)
}

func (a *auditor) objective(row int) interval.Interval {
	return a.trace[row].Objective.span(a.floor.value)
}

// lowestShown returns the least upper bound on f* that the trace itself gives.
func (a *auditor) lowestShown() *big.Rat {
	least := a.objective(0)
	for row := range a.trace {
		least = least.Min(a.objective(row))
	}
	_, upper := least.Ends()
	return upper
}

// startingDelay returns the number of atoms, beyond one, that may be active in
// the first row. The theorems count drop steps from a single atom, and each
// further atom can be dropped for nothing.
func (a *auditor) startingDelay() int {
	first := a.trace[0]
	if len(first.Weights) > 0 {
		extra := -1
		for _, weight := range first.Weights {
			extra += max(0, weight.Value.Sign())
		}
		return max(0, extra)
	}
	if a.f == nil {
		return min(first.Iteration, len(a.atoms)-1)
	}
	if slices.ContainsFunc(a.atoms, func(atom interval.Vector) bool {
		value, _ := a.f.evaluate(atom)
		_, matches := value.Meet(a.objective(0))
		return matches
	}) {
		return 0
	}
	if first.Iteration > 0 {
		return min(first.Iteration, len(a.atoms)-1)
	}
	return len(a.atoms) - 1
}

func violated(fault Fault, format string, args ...any) *Violation {
	return &Violation{Fault: fault, Reason: fmt.Sprintf(format, args...)}
}

// checkRow returns the row's first fault. Faults in the weights come before the
// envelope and the decrease, since they are the cause when both are there.
func (a *auditor) checkRow(row int) *Violation {
	value := a.objective(row)
	if v := a.checkFeasible(a.trace[row].Weights); v != nil {
		return v
	}
	if a.optimumBelow != nil && value.Below(*a.optimumBelow) {
		return violated(BelowOptimum, "the objective %s is below the optimal value by %s",
			value.Text(12), a.optimumBelow.Sub(value).Text(3))
	}
	if v := a.checkIterate(row, value); v != nil || a.AnyStepLength {
		return v
	}
	if v := a.checkEnvelope(row, value); v != nil {
		return v
	}
	if row == 0 {
		a.least = value
	}
	if a.least.Below(value) {
		return violated(PoorDecrease, "the objective has risen by %s, which the step rule does not allow", value.Sub(a.least).Text(3))
	}
	a.least = a.least.Min(value)
	return nil
}

func (a *auditor) checkFeasible(weights []Reading) *Violation {
	if len(weights) == 0 {
		return nil
	}
	sum := interval.Int(0)
	for i, reading := range weights {
		// Rounding to fewer digits never turns a weight negative.
		if reading.Value.Sign() < 0 && interval.Of(reading.Value).Add(a.floor.weight).Negative() {
			return violated(WrongWeights, "the weight of atom %d is negative: %s", i+1, rational.Decimal(reading.Value, 6))
		}
		sum = sum.Add(reading.span(a.floor.weight))
	}
	if excess := sum.Sub(interval.Int(1)); excess.Positive() || excess.Negative() {
		return violated(WrongWeights, "the weights sum to %s, not to 1", sum.Text(15))
	}
	return nil
}

// checkEnvelope compares squares, to avoid the root in (1−r)^(k/2). Overstating
// f* only weakens the test, so its upper bound is safe.
func (a *auditor) checkEnvelope(row int, value interval.Interval) *Violation {
	excess := value.Sub(a.optimumAbove)
	if a.Rate == nil || !excess.Positive() {
		return nil
	}
	steps := max(0, a.trace[row].Iteration-a.trace[0].Iteration-a.delay)
	first := a.objective(0).Sub(a.optimumAbove).Max(interval.Int(0))
	decay := interval.Int(1).Sub(interval.Of(a.Rate)).Pow(steps)
	if decay.Mul(first.Mul(first)).Below(excess.Mul(excess)) {
		return violated(AboveEnvelope, "the error f − f* is %s, more than (1−r)^(%d/2) times the first error of %s",
			excess.Text(6), steps, first.Text(6))
	}
	return nil
}
