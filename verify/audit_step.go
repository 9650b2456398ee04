package verify

import (
	"fmt"
	"slices"

	"example.com/polycond/internal/arith/enclosure"
)

// mostPairs limits the pairwise steps that are tried on a change of coordinates.
const mostPairs = 10_000

// checkStep checks the step from x to next, the iterate of the given row.
func (in *inspection) checkStep(row int, x, next *enclosedIterate) *Violation {
	c := in.changeBetween(x, next)
	decrease := x.value.Sub(next.value)
	if !c.isVisible() && (in.Lazy || in.mayRepeat(row, decrease)) {
		return nil
	}
	if in.atoms == nil {
		return in.checkStepByOracle(row, x, c, decrease)
	}
	allowed := in.allowedMoves(x)
	isExhaustive := c.inWeights || allowed.pairs() <= mostPairs
	if !isExhaustive {
		allowed.sources = nil
	}

	var poor *Violation
	dropsHidden := false
	// Near the optimum most moves are allowed, so try the likely ones first.
	for m := range allowed.all(c.suggestedMoves()...) {
		limit := x.limit(m)
		if !c.fitsMove(m, limit) {
			continue
		}
		if in.AnyStepLength {
			in.countStep(c)
			return nil
		}
		p := in.parabolaAlong(x, m)
		if v := checkDecrease(m.String(), decrease, p.ensured(limit)); v != nil {
			poor = v
			continue
		}
		if slices.Contains(x.hidden, m.from) && p.risesUntil(limit) {
			dropsHidden = true
			continue
		}
		// Without the weights, a short step is neither right nor wrong: it may drop an atom.
		if x.weights != nil || !decrease.Below(p.ensured(limit.Upper())) {
			in.countStep(c)
		}
		in.hiddenDrops = 0
		return nil
	}
	switch {
	case !isExhaustive, in.mayUseStart(x, c):
		return nil
	case dropsHidden && in.hiddenDrops < in.atoms.Rows(): // or a stalled solver would drop them for ever
		in.verdict.StepsChecked++
		in.hiddenDrops++
		return nil
	case poor != nil:
		return poor
	case dropsHidden:
		return wrongMove("the weights have stopped moving", allowed)
	}
	return wrongMove(c.describe(x), allowed)
}

// mayUseStart reports whether a change of coordinates could be a step that has the first
// iterate for one of its atoms, as it is for a solver that starts elsewhere than at an atom.
func (in *inspection) mayUseStart(x *enclosedIterate, c *change) bool {
	if c.inWeights || in.verdict.StartsAtAtom || in.Method == Classic || len(in.trace[0].Point) == 0 {
		return false
	}
	start := in.pointAt(0)
	limit := x.limit(move{to: noAtom, from: 0}) // for an unknown weight
	fitsLine := func(other func(j int) enclosure.Interval) bool {
		return c.fits(func(j int) enclosure.Interval { return other(j).Sub(start[j]) }, limit) ||
			c.fits(func(j int) enclosure.Interval { return start[j].Sub(other(j)) }, limit)
	}
	if fitsLine(func(j int) enclosure.Interval { return x.point[j] }) {
		return true
	}
	partners := x.best
	if in.Method == Blended || in.Lazy {
		partners = x.active
	}
	return (in.Method == Pairwise || in.Method == Blended) && slices.ContainsFunc(partners, func(atom int) bool {
		return fitsLine(func(j int) enclosure.Interval { return in.atoms.At(atom, j) })
	})
}

func (in *inspection) countStep(c *change) {
	in.verdict.StepsChecked++
	if c.isVisible() {
		in.verdict.StepsConfirmed++
	}
}

func checkDecrease(step string, decrease, ensured enclosure.Interval) *Violation {
	switch {
	case decrease.Negative():
		return violated(PoorDecrease, "%s raises the objective by %s", step, decrease.Neg().Text(6))
	case decrease.Below(ensured):
		return violated(PoorDecrease, "%s lowers the objective by %s, but the step rule ensures %s", step, decrease.Text(6), ensured.Text(6))
	}
	return nil
}

// describe says what a change from x is, when the method does not allow it.
func (c *change) describe(x *enclosedIterate) string {
	if !c.inWeights {
		return "the point moves along no step that is allowed here"
	}
	for _, m := range c.suggestedMoves() {
		if c.fitsMove(m, x.limit(m)) {
			return fmt.Sprint("this is ", m)
		}
	}
	return "the weights change by no step of a Frank-Wolfe method"
}

func wrongMove(found string, allowed moveSet) *Violation {
	for m := range allowed.all() {
		if allowed.size() > 1 {
			return violated(WrongStep, "%s, where the method could take %s", found, m)
		}
		return violated(WrongStep, "%s, where the method takes %s", found, m)
	}
	return violated(WrongStep, "%s, and no atom is active", found)
}

// checkStepByOracle checks a step d = u′ − u on a polytope whose atoms are not listed.
//
// Let γ₀ = −⟨∇f(u),d⟩/g. A regular step has the slope −g, so its length is γ₀ and its atom is
// u + d/γ₀. An away step is steeper, so its atom is u − d/γ for some γ ≤ γ₀, and by convexity
// u − d/γ₀ is in the polytope. A pairwise step says nothing of where its atoms are.
func (in *inspection) checkStepByOracle(row int, x *enclosedIterate, c *change, decrease enclosure.Interval) *Violation {
	mayBeRegular := true
	mayBeOther := in.Method != Classic || in.Lazy
	descent := x.gradient.Dot(c.shift).Neg()
	if descent.Negative() {
		return violated(WrongStep, "the point moves uphill")
	}
	if descent.Positive() && x.gap.Positive() && !in.Lazy {
		stride := c.shift.Scale(x.gap.Quo(descent))
		mayBeRegular = in.region.Exclude(x.point.Add(stride)) == ""
		if in.Method == AwaySteps {
			mayBeOther = in.region.Exclude(x.point.Sub(stride)) == ""
		}
	}
	if !mayBeRegular && !mayBeOther {
		return violated(WrongStep, "the point moves neither towards a best atom, nor in another way that the method allows")
	}

	// A pairwise step is a regular one only from an atom.
	if in.Method == Pairwise && (row > 1 || !in.verdict.StartsAtAtom) {
		return nil
	}
	one := enclosure.Int(1)
	direction := x.bestAtom.Sub(x.point)
	if !c.fits(func(j int) enclosure.Interval { return direction[j] }, one) {
		return nil
	}
	if !in.AnyStepLength {
		ensured := in.newParabola(x.gap, direction).ensured(one)
		poor := checkDecrease("a regular step towards the best atom", decrease, ensured)
		if poor != nil && mayBeOther {
			return nil
		}
		if poor != nil {
			return poor
		}
	}
	in.countStep(c)
	return nil
}
