package verify

import (
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

// An enclosedIterate holds everything that a row with weights or coordinates could stand for.
type enclosedIterate struct {
	point, gradient enclosure.Vector
	value, gap      enclosure.Interval

	// Where the atoms are listed.
	slopes enclosure.Vector // ⟨∇f(u), aᵢ − u⟩
	best   []int            // atoms that could be the paper's j
	active []int            // atoms whose weight may be positive
	// Where they are not.
	bestAtom enclosure.Vector // one that could be

	// Where the weights are known.
	weights enclosure.Vector
	hidden  []int // active atoms that the row does not show

	stranger int // an atom that the row shows, though no step could have brought it in; or noAtom
}

func (in *inspection) checkFeasible(row int) *Violation {
	switch logged := in.trace[row]; {
	case len(logged.Weights) > 0:
		if v := in.checkWeights(logged.Weights); v != nil {
			return v
		}
		in.verdict.Passed.Feasibility++
	case len(logged.Point) > 0:
		if reason := in.region.Exclude(in.pointAt(row)); reason != "" {
			return violated(WrongWeights, "the point is outside the polytope: %s", reason)
		}
		if in.region.TestsEveryFacet() {
			in.verdict.Passed.Feasibility++
		}
	}
	return nil
}

func (in *inspection) checkWeights(weights []Reading) *Violation {
	var sum enclosure.Interval
	for i, reading := range weights {
		// Rounding to fewer digits never turns a weight negative.
		if reading.Value.Sign() < 0 && in.precision.Of(reading.Value).Add(in.floor.weight).Negative() {
			return violated(WrongWeights, "the weight of atom %d is negative: %s", i+1, rational.Decimal(reading.Value, 6))
		}
		sum = sum.Add(in.span(reading, in.floor.weight))
	}
	if !sum.Overlaps(enclosure.Int(1)) {
		return violated(WrongWeights, "the weights sum to %s, not to 1", sum.Text(15))
	}
	return nil
}

// pointAt encloses u from a row alone, in which any weight that is printed as 0 may be hidden.
func (in *inspection) pointAt(row int) enclosure.Vector {
	logged := in.trace[row]
	if len(logged.Weights) > 0 {
		weights := make(enclosure.Vector, len(logged.Weights))
		for i, reading := range logged.Weights {
			weights[i] = in.span(reading, in.floor.weight)
		}
		return in.atoms.Combine(weights).Widen(in.floor.point)
	}
	point := make(enclosure.Vector, len(logged.Point))
	for j, reading := range logged.Point {
		point[j] = in.span(reading, in.floor.point[j])
	}
	return point
}

// iterateAt returns nil for a row that shows no iterate, or when f has no formula.
func (in *inspection) iterateAt(row int) *enclosedIterate {
	logged := in.trace[row]
	if in.f == nil || !logged.hasIterate() {
		return nil
	}
	in.noteEntries(row)
	x := &enclosedIterate{stranger: noAtom}
	if len(logged.Weights) > 0 {
		in.readWeights(x, logged.Weights)
		x.point = in.atoms.Combine(x.weights).Widen(in.floor.point)
	} else {
		x.point = in.pointAt(row)
		in.deriveWeights(x)
	}
	x.value, x.gradient = in.f.evaluate(x.point)
	x.gradient = x.gradient.Widen(in.floor.gradient)
	in.findBest(x)
	if row == 0 {
		in.firstGap = x.gap
	}
	return x
}

// noteEntries marks the atoms that may have become active on the way to a row.
func (in *inspection) noteEntries(row int) {
	switch {
	case row == 0 && in.verdict.StartsAtAtom:
	case in.follows(row) && in.previous != nil && !in.Lazy:
		for _, i := range in.previous.best {
			in.entered[i] = true
		}
	default: // some steps are unseen
		for i := range in.entered {
			in.entered[i] = true
		}
	}
}

func (in *inspection) readWeights(x *enclosedIterate, readings []Reading) {
	x.weights = make(enclosure.Vector, len(readings))
	for i, reading := range readings {
		isRounded := reading.Allowance != nil && reading.Allowance.Sign() > 0
		in.place(x, i, reading.Value.Sign() > 0, isRounded)
		if reading.Value.Sign() != 0 || isRounded && in.entered[i] {
			x.weights[i] = in.span(reading, in.floor.weight)
		}
	}
}

// deriveWeights finds the weights from the coordinates, where they have only one set. A
// solver that updates u apart from its weights leaves residues, so only a weight that is
// surely positive counts as shown.
//
// A solver that starts elsewhere than at an atom may keep its start as one more atom, and
// its weights are then its own affair.
func (in *inspection) deriveWeights(x *enclosedIterate) {
	if in.verdict.StartsAtAtom {
		x.weights = in.region.Weights(x.point)
	}
	for i, hasEntered := range in.entered {
		switch {
		case x.weights != nil:
			in.place(x, i, x.weights[i].Positive(), !x.weights[i].IsZero())
		case hasEntered:
			x.active = append(x.active, i)
		}
	}
}

// place files an atom as active, as hidden, or as neither.
func (in *inspection) place(x *enclosedIterate, atom int, isShown, mayHide bool) {
	switch {
	case isShown:
		if !in.entered[atom] {
			x.stranger = atom
		}
		in.entered[atom] = true
		x.active = append(x.active, atom)
	case mayHide && in.entered[atom]:
		x.active = append(x.active, atom)
		x.hidden = append(x.hidden, atom)
	}
}

// findBest sets the gap, and the atoms that could give it.
func (in *inspection) findBest(x *enclosedIterate) {
	level := x.gradient.Dot(x.point)
	if in.atoms == nil {
		var least enclosure.Interval
		least, x.bestAtom = in.region.Least(x.gradient)
		x.gap = level.Sub(least)
		return
	}
	x.slopes = in.atoms.MulVec(x.gradient).Map(func(score enclosure.Interval) enclosure.Interval { return score.Sub(level) })
	least := x.slopes.Least()
	x.gap = least.Neg()
	for i, slope := range x.slopes {
		if !least.Below(slope) {
			x.best = append(x.best, i)
		}
	}
}

// checkIterate checks a row's iterate against its objective and the row before.
func (in *inspection) checkIterate(row int, x *enclosedIterate, printed enclosure.Interval) *Violation {
	if in.trace[row].Objective.isLogged() {
		value, agrees := x.value.Meet(printed)
		if !agrees {
			where := "these weights"
			if len(in.trace[row].Weights) == 0 {
				where = "this point"
			}
			return violated(WrongValue, "the objective is %s, but f at %s is %s", printed.Text(12), where, x.value.Text(12))
		}
		x.value = value
		in.verdict.Passed.Objective++
	}
	if in.Method == FullyCorrective {
		return in.checkCorrection(row, x)
	}
	if in.previous == nil || !in.follows(row) {
		in.hiddenDrops = 0
		return nil
	}
	return in.checkStep(row, in.previous, x)
}
