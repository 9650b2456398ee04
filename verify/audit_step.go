package verify

import (
	"fmt"
	"slices"

	"example.com/polycond/internal/arith/interval"
)

// An enclosedIterate holds everything that a row with weights could stand for.
type enclosedIterate struct {
	weights interval.Vector
	floor   interval.Interval // what rounding may have done to a weight, even to a 0
	point   interval.Vector
	value   interval.Interval
	slopes  interval.Vector // ⟨∇f(u), aᵢ − u⟩
	shown   []int           // atoms whose weight was printed as positive
	hidden  []int           // atoms whose weight may be positive though printed as 0
}

// A move is the direction of a step: to an atom, from an atom, or both.
type move struct{ to, from int }

const noAtom = -1

func (m move) String() string {
	switch {
	case m.from == noAtom:
		return fmt.Sprintf("a regular step towards atom %d", m.to+1)
	case m.to == noAtom:
		return fmt.Sprintf("an away step from atom %d", m.from+1)
	}
	return fmt.Sprintf("a pairwise step from atom %d to atom %d", m.from+1, m.to+1)
}

// checkIterate checks a row's weights against its objective and the row before.
func (a *auditor) checkIterate(row int, printed interval.Interval) *Violation {
	if a.f == nil || len(a.trace[row].Weights) == 0 {
		return nil
	}
	before := a.previous
	follows := before != nil && a.trace[row].Iteration == a.trace[row-1].Iteration+1
	var best []int
	if follows {
		best = before.bestAtoms()
	}
	for i := range a.entered {
		unseenSteps := !follows && (row > 0 || a.delay > 0)
		a.entered[i] = a.entered[i] || unseenSteps || slices.Contains(best, i) || a.trace[row].Weights[i].Value.Sign() > 0
	}

	after := a.enclose(a.trace[row].Weights)
	value, agrees := after.value.Meet(printed)
	if !agrees {
		return violated(WrongValue, "the objective is %s, but f at these weights is %s", printed.Text(12), after.value.Text(12))
	}
	after.value, a.previous = value, after
	if !follows {
		a.hiddenDrops = 0
		return nil
	}
	return a.checkStep(before, after, best)
}

func (a *auditor) enclose(weights []Reading) *enclosedIterate {
	x := &enclosedIterate{weights: interval.Zeros(len(weights)), floor: a.floor.weight}
	for i, reading := range weights {
		switch {
		case reading.Value.Sign() > 0:
			x.shown = append(x.shown, i)
		case a.entered[i] && reading.Allowance != nil && reading.Allowance.Sign() > 0:
			x.hidden = append(x.hidden, i)
		case reading.Value.Sign() == 0:
			continue
		}
		x.weights[i] = reading.span(x.floor)
	}
	x.point = combineBoxes(x.weights, a.atoms).Widen(a.floor.point)
	value, gradient := a.f.evaluate(x.point)
	x.value, x.slopes = value, slopesTowards(a.atoms, x.point, gradient.Widen(a.floor.gradient))
	return x
}

// bestAtoms returns the atoms that could be the paper's j.
func (x *enclosedIterate) bestAtoms() (best []int) {
	least := x.slopes.Least()
	for i, slope := range x.slopes {
		if !least.Below(slope) {
			best = append(best, i)
		}
	}
	return best
}

// allowedMoves returns the moves that the method could choose at x.
func (a *auditor) allowedMoves(x *enclosedIterate, best []int) (moves []move) {
	least := x.slopes.Least()
	greatest := least // over the atoms that are surely active
	for _, i := range x.shown {
		if x.weights[i].Positive() {
			greatest = greatest.Max(x.slopes[i])
		}
	}
	for _, j := range best {
		if a.Method == Classic || a.Method == AwaySteps && !x.slopes[j].Add(greatest).Positive() {
			moves = append(moves, move{j, noAtom})
		}
	}
	for _, l := range slices.Concat(x.shown, x.hidden) {
		switch {
		case x.slopes[l].Below(greatest):
		case a.Method == Pairwise:
			for _, j := range best {
				moves = append(moves, move{j, l})
			}
		case a.Method == AwaySteps && !x.slopes[l].Add(least).Negative():
			moves = append(moves, move{noAtom, l})
		}
	}
	return moves
}

// checkStep looks for an allowed move that explains the step from x to next.
func (a *auditor) checkStep(x, next *enclosedIterate, best []int) *Violation {
	allowed, observed := a.allowedMoves(x, best), observedMoves(x, next)
	// Near the optimum most moves are allowed, so try the likely ones first.
	likely := slices.DeleteFunc(slices.Clone(observed), func(m move) bool { return !slices.Contains(allowed, m) })
	decrease, dropsHidden := x.value.Sub(next.value), false
	var poor *Violation
	for _, m := range slices.Concat(likely, allowed) {
		if !x.reaches(next, m) {
			continue
		}
		if a.AnyStepLength {
			a.stepsChecked++
			return nil
		}
		switch ensured, full := a.ensuredDecrease(x, m); {
		case decrease.Negative():
			poor = violated(PoorDecrease, "%s raises the objective by %s", m, decrease.Neg().Text(6))
		case decrease.Below(ensured):
			poor = violated(PoorDecrease, "%s lowers the objective by %s, but the step rule ensures %s",
				m, decrease.Text(6), ensured.Text(6))
		case full && slices.Contains(x.hidden, m.from):
			dropsHidden = true
		default:
			a.stepsChecked, a.hiddenDrops = a.stepsChecked+1, 0
			return nil
		}
	}
	// A stalled solver would otherwise seem to drop hidden atoms for ever.
	if dropsHidden && a.hiddenDrops < len(a.atoms) {
		a.stepsChecked, a.hiddenDrops = a.stepsChecked+1, a.hiddenDrops+1
		return nil
	}
	if poor != nil {
		return poor
	}
	found := "the weights change by no step of a Frank-Wolfe method"
	if i := slices.IndexFunc(observed, func(m move) bool { return x.reaches(next, m) }); dropsHidden {
		found = "the weights have stopped moving"
	} else if i >= 0 {
		found = fmt.Sprint("this is ", observed[i])
	}
	if len(allowed) == 0 {
		return violated(WrongStep, "%s, and no atom is active", found)
	}
	return violated(WrongStep, "%s, where the method takes %s", found, allowed[0])
}

// observedMoves returns the moves that the largest changes in weight suggest.
func observedMoves(x, next *enclosedIterate) []move {
	changes := next.weights.Sub(x.weights)
	gained, lost := 0, 0
	for i, change := range changes {
		if changes[gained].Lower().Below(change.Lower()) {
			gained = i
		}
		if change.Upper().Below(changes[lost].Upper()) {
			lost = i
		}
	}
	return []move{{gained, noAtom}, {noAtom, lost}, {gained, lost}}
}

// limit returns γmax.
func (x *enclosedIterate) limit(m move) interval.Interval {
	one := interval.Int(1)
	switch {
	case m.from == noAtom:
		return one
	case m.to == noAtom:
		// No float64 is as small as this, so it stands in for a denominator near 0.
		return x.weights[m.from].Quo(one.Sub(x.weights[m.from]).Max(interval.PowerOfTwo(-1100)))
	}
	return x.weights[m.from]
}

// reaches reports whether next = x + γw for some γ in [0, γmax], w being the move's direction.
func (x *enclosedIterate) reaches(next *enclosedIterate, m move) bool {
	zero, one := interval.Int(0), interval.Int(1)
	end := func(atom, i int) interval.Interval { // the i-th weight at one end of the move
		switch atom {
		case noAtom:
			return x.weights[i]
		case i:
			return one
		}
		return zero
	}
	gamma := interval.Between(zero, x.limit(m))
	var level []int // coordinates that bound no γ, but that γ bounds
	for i := range x.weights {
		w, meets := end(m.to, i).Sub(end(m.from, i)), true
		if w.Positive() || w.Negative() {
			gamma, meets = gamma.Meet(next.weights[i].Sub(x.weights[i]).Widen(x.floor).Quo(w))
		} else {
			level = append(level, i)
		}
		if !meets {
			return false
		}
	}
	return !slices.ContainsFunc(level, func(i int) bool {
		_, meets := x.weights[i].Add(gamma.Mul(end(m.to, i).Sub(end(m.from, i)))).Widen(x.floor).Meet(next.weights[i])
		return !meets
	})
}

// ensuredDecrease bounds from below the greatest γσ − γ²κ/2 over 0 ≤ γ ≤ γmax,
// σ being the downward slope. It also says whether γmax is surely the best γ.
func (a *auditor) ensuredDecrease(x *enclosedIterate, m move) (ensured interval.Interval, full bool) {
	zero := interval.Int(0)
	to, from, slope := x.point, x.point, zero
	if m.to != noAtom {
		to, slope = a.atoms[m.to], x.slopes[m.to].Neg()
	}
	if m.from != noAtom {
		from, slope = a.atoms[m.from], slope.Add(x.slopes[m.from])
	}
	if !slope.Positive() {
		return zero, false
	}
	slope, curvature, limit := slope.Lower(), a.curvature(to.Sub(from)).Upper(), x.limit(m)
	gamma := limit.Max(zero)
	if curvature.Positive() {
		gamma = gamma.Min(slope.Quo(curvature))
	}
	gamma = gamma.Lower()
	ensured = gamma.Mul(slope.Sub(gamma.Mul(curvature).Mul(interval.PowerOfTwo(-1))))
	return ensured, curvature.Mul(limit).Below(slope)
}

// curvature encloses the step rule's κ along v.
func (a *auditor) curvature(v interval.Vector) interval.Interval {
	if a.metric == nil {
		return a.lipschitz.Mul(v.Dot(v))
	}
	return a.lipschitz.Mul(v.Dot(combineBoxes(v, a.metric)))
}
