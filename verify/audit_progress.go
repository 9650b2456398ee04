package verify

import (
	"math"
	"slices"

	"example.com/polycond/internal/arith/enclosure"
)

// This file holds a run to the progress that needs no Φ. docs/audits.md has the proofs.
//
// A step is good unless it drops an atom, or a lazy method stands still. A good step with the
// slope σ lowers f by at least min(σ/2, σ²/2C). The slope is at least the gap over the method's
// slack, and the gap is at least the error. So over any stretch of a run, a count of its good
// steps gives a decrease.

// An anchor is an earlier row, from which progress is measured.
type anchor struct {
	row, iteration int
	value          enclosure.Interval
	active         int // no more atoms than this are active there

	// Lower bounds on the gap there, and on every gap since. They are 0 where it is unknown.
	computed, logged gapRecord
}

type gapRecord struct{ first, least enclosure.Interval }

func (in *inspection) hasSublinearEnvelope() bool {
	// Counting the idle steps of a lazy method takes a lower bound on f*.
	return !in.Lazy || in.Method != Pairwise && in.f != nil
}

// checkProgress measures from the first row, from the row at which f last fell, and from
// some rows in between: a few for each power of two of the distance.
func (in *inspection) checkProgress(row int, x *enclosedIterate, value enclosure.Interval) *Violation {
	if in.verdict.Curvature == nil {
		return nil
	}
	here := in.anchorAt(row, x, value)
	if row == 0 || value.Below(in.stall.value) {
		in.stall = here
	}
	in.anchors = slices.DeleteFunc(in.anchors, func(a anchor) bool {
		lowestBit := a.row & -a.row
		return a.row > 0 && row-a.row > 4*lowestBit
	})
	in.anchors = append(in.anchors, here)

	if v := in.checkSince(&in.stall, here); v != nil {
		return v
	}
	for i := range in.anchors {
		if v := in.checkSince(&in.anchors[i], here); v != nil {
			return v
		}
	}
	if in.goodSteps(in.anchors[0], here.iteration, in.errorOf(value)) > 0 {
		in.verdict.Passed.Sublinear++
	}
	return nil
}

func (in *inspection) anchorAt(row int, x *enclosedIterate, value enclosure.Interval) anchor {
	a := anchor{row: row, iteration: in.trace[row].Iteration, value: value}
	// A step brings in at most one atom.
	a.active = in.atMostAllAtoms(in.activeAtStart() + a.iteration - in.trace[0].Iteration)
	if x != nil && in.atoms != nil {
		a.active = min(a.active, max(1, len(x.active)))
	}
	if x != nil && !in.Lazy {
		a.computed.first = x.gap.Lower()
	}
	if gap, isLogged := in.loggedGap(row); isLogged {
		// It may be the gap of the row before. It may also be the pairwise gap, which is up
		// to 1+K times the slope of the step.
		if row+1 < len(in.trace) {
			next, _ := in.loggedGap(row + 1) // 0 if there is none
			gap = gap.Min(next)
		}
		a.logged.first = gap.Quo(in.sparsity.Add(enclosure.Int(1))).Lower()
	}
	a.computed.least = a.computed.first
	a.logged.least = a.logged.first
	return a
}

func (in *inspection) atMostAllAtoms(count int) int {
	if in.atoms == nil {
		return count
	}
	return min(count, in.atoms.Rows())
}

// checkSince checks the stretch from an anchor to here, and adds here to the anchor's records.
func (in *inspection) checkSince(from *anchor, here anchor) *Violation {
	if from.row == here.row {
		return nil
	}
	from.computed.extend(here.computed, in.follows(here.row))
	from.logged.extend(here.logged, in.follows(here.row))
	// A pairwise gap can fall for nothing when an atom is dropped, so its first value alone says little.
	from.logged.first = from.logged.first.Min(here.logged.first)
	remaining := in.errorOf(here.value)
	goodSteps := in.goodSteps(*from, here.iteration, remaining)
	if goodSteps == 0 {
		return nil
	}

	first := in.errorOf(from.value).Upper()
	if remaining.Positive() && first.Positive() && in.outweighsRounding(in.goodDecrease(remaining)) {
		if bound := in.sublinearBound(first, goodSteps); bound.Below(remaining) {
			return violated(AboveEnvelope, "the error f − f* is %s, and has fallen by %s since iteration %d; with C = %s it must fall by %s",
				remaining.Text(6), from.value.Sub(here.value).Text(6), from.iteration, in.curvature.Text(3), first.Sub(bound).Text(6))
		}
	}

	decrease := from.value.Sub(here.value)
	records := []gapRecord{from.computed}
	if !decrease.Positive() { // a logged gap may be stale, so it is trusted only to show a stall
		records = append(records, from.logged)
	}
	for _, gaps := range records {
		if ensured := in.ensuredByGaps(gaps, goodSteps); decrease.Below(ensured) {
			return violated(PoorDecrease, "since iteration %d the objective has fallen by %s, but the gap there ensures at least %s",
				from.iteration, decrease.Text(6), ensured.Text(6))
		}
	}
	return nil
}

func (r *gapRecord) extend(next gapRecord, isNextStep bool) {
	if isNextStep {
		r.least = r.least.Min(next.first)
	} else {
		r.least = enclosure.Int(0)
	}
}

// goodSteps returns a number of good steps that there must be from an anchor to an iteration
// with the given error. In the pairwise method it counts blocks of steps, each of which does as
// much as a good step.
func (in *inspection) goodSteps(from anchor, iteration int, remaining enclosure.Interval) int {
	// Logs often repeat their first or last iterate.
	steps := iteration - from.iteration - finalRepeats
	if in.Lazy {
		steps = (steps - in.halvingsDownTo(remaining)) / 2
	}
	switch {
	case steps <= 0:
		return 0
	case in.Method == Pairwise:
		return in.pairwiseBlocks(from.active, steps)
	case in.Method == Classic || in.Method == FullyCorrective:
		return steps
	}
	// Each drop step removes an atom that was there or that a good step brought, and one stays.
	return max(0, steps-from.active+2) / 2
}

// pairwiseBlocks cuts a stretch into blocks, each one step longer than the number of atoms
// that may be active at its start.
func (in *inspection) pairwiseBlocks(active, steps int) int {
	blocks := 0
	for steps > active {
		grown := in.atMostAllAtoms(2*active + 1)
		if grown == active {
			return blocks + steps/(active+1)
		}
		blocks++
		steps -= active + 1
		active = grown
	}
	return blocks
}

// halvingsDownTo bounds how often a lazy method can have halved its estimate of the gap. That
// starts at no more than the first gap, which is at most 2·max(first error, C), and it stays
// above half of the error.
func (in *inspection) halvingsDownTo(remaining enclosure.Interval) int {
	const spare = 8 // for those factors, and for an estimate that starts somewhat higher
	if !remaining.Positive() {
		return maxIteration
	}
	firstError := in.firstValue.Sub(in.precision.Of(in.verdict.OptimalLower))
	_, ratio := firstError.Max(in.curvature).Max(remaining).Quo(remaining).Ends()
	return spare + int(math.Ceil(decimalLog(ratio)/math.Log10(2)))
}

// slack returns the most by which the gap can exceed the slope of a good step. For a lazy
// method the error stands in for the gap.
func (in *inspection) slack() enclosure.Interval {
	switch {
	case in.Lazy:
		return in.sparsity.Add(in.sparsity)
	case in.Method == Blended:
		return in.sparsity
	}
	return enclosure.Int(1)
}

// denominator returns a D for which a good step, at a gap of at least g, lowers f by g²/D. It
// grows with g.
func (in *inspection) denominator(g enclosure.Interval) enclosure.Interval {
	two := enclosure.Int(2)
	if in.Method == Pairwise {
		return two.Mul(two.Mul(in.curvature).Add(g))
	}
	return two.Mul(in.slack()).Mul(g.Max(in.slack().Mul(in.curvature)))
}

func (in *inspection) goodDecrease(g enclosure.Interval) enclosure.Interval {
	g = g.Lower()
	return g.Mul(g).Quo(in.denominator(g))
}

// outweighsRounding reports whether a decrease is more than one rounding of f. A line search
// may fail to see a smaller one, and then again at every step.
func (in *inspection) outweighsRounding(decrease enclosure.Interval) bool {
	const roundingsInFloor = 256
	return in.floor.value.Below(decrease.Mul(enclosure.Int(roundingsInFloor)))
}

// sublinearBound bounds the error after t good steps from an error of at most e. Each of them
// raises the reciprocal of the error by 1/D, so the bound is e·D/(D + t·e).
func (in *inspection) sublinearBound(e enclosure.Interval, t int) enclosure.Interval {
	d := in.denominator(e).Upper()
	return e.Mul(d).Quo(d.Add(enclosure.Int(t).Mul(e)))
}

// ensuredByGaps returns the decrease over a stretch with at least one good step.
//
// If all gaps are known, each good step counts. If only the first is, say 2G, then either the
// gap stays above G until a good step comes, or the iterate has moved so far that f has fallen by
// G²/(2KC + G), for the slack K. Half of a good step's decrease at G is below both.
func (in *inspection) ensuredByGaps(gaps gapRecord, goodSteps int) enclosure.Interval {
	var ensured enclosure.Interval
	if gaps.least.Positive() && in.outweighsRounding(in.goodDecrease(gaps.least)) {
		ensured = in.goodDecrease(gaps.least).Mul(enclosure.Int(goodSteps))
	}
	if gaps.first.Positive() {
		ensured = ensured.Max(in.goodDecrease(gaps.first.Half()).Half())
	}
	return ensured
}
