package verify

import (
	"fmt"
	"iter"
	"slices"

	"example.com/polycond/internal/arith/enclosure"
)

// A move is the direction of a step: to an atom, from an atom, or both.
type move struct{ to, from int }

// noAtom is the end of a move that is the iterate itself.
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

// A moveSet has regular steps, away steps, and a pairwise step from each source to each target.
type moveSet struct {
	towards, awayFrom []int
	sources, targets  []int
}

func (s moveSet) pairs() int { return len(s.sources) * len(s.targets) }

func (s moveSet) size() int { return len(s.towards) + len(s.awayFrom) + s.pairs() }

func (s moveSet) contains(m move) bool {
	switch {
	case m.from == noAtom:
		return slices.Contains(s.towards, m.to)
	case m.to == noAtom:
		return slices.Contains(s.awayFrom, m.from)
	}
	return slices.Contains(s.sources, m.from) && slices.Contains(s.targets, m.to)
}

// all yields the moves, after those of them that are likely.
func (s moveSet) all(likely ...move) iter.Seq[move] {
	return func(yield func(move) bool) {
		for _, m := range likely {
			if s.contains(m) && !yield(m) {
				return
			}
		}
		for _, to := range s.towards {
			if !yield(move{to: to, from: noAtom}) {
				return
			}
		}
		for _, from := range s.awayFrom {
			if !yield(move{to: noAtom, from: from}) {
				return
			}
		}
		for _, from := range s.sources {
			for _, to := range s.targets {
				if !yield(move{to: to, from: from}) {
					return
				}
			}
		}
	}
}

// allowedMoves returns every move that the method could choose at x. With the slopes
// sᵢ = ⟨∇f(u), aᵢ − u⟩ and the gap g = −min sᵢ, a regular step goes to a best atom, and an away
// or pairwise step leaves an active atom whose slope is the greatest such, s⁺. Then
//
//	away steps are regular if g ≥ s⁺, and away steps if s⁺ ≥ g;
//	blended steps are regular if g ≥ s⁺ − s⁻, where s⁻ is the least slope of an active
//	atom, and go to that atom if K·(s⁺ − s⁻) ≥ g.
//
// A move is left out only if the intervals refute it.
func (in *inspection) allowedMoves(x *enclosedIterate) moveSet {
	if in.Lazy {
		return in.downhillMoves(x)
	}
	lowest, highest := x.activeSlopes()
	worst := x.activeWhere(func(slope enclosure.Interval) bool { return !slope.Below(highest) })
	var allowed moveSet
	switch in.Method {
	case Classic, FullyCorrective:
		allowed.towards = x.best
	case Pairwise:
		allowed.sources = worst
		allowed.targets = x.best
	case AwaySteps:
		if !x.gap.Below(highest) {
			allowed.towards = x.best
		}
		allowed.awayFrom = slices.DeleteFunc(worst, func(i int) bool { return x.slopes[i].Below(x.gap) })
	case Blended:
		if !x.gap.Below(highest.Sub(lowest)) {
			allowed.towards = x.best
		}
		bestActive := x.activeWhere(func(slope enclosure.Interval) bool { return !lowest.Below(slope) })
		if !x.slopeRange(worst).Sub(x.slopeRange(bestActive)).Mul(in.sparsity).Below(x.gap) {
			allowed.sources = worst
			allowed.targets = bestActive
		}
	}
	return allowed
}

// downhillMoves is allowedMoves for a lazy method, which may settle for any atom.
func (in *inspection) downhillMoves(x *enclosedIterate) moveSet {
	var below []int
	for i, slope := range x.slopes {
		if !slope.Positive() {
			below = append(below, i)
		}
	}
	above := x.activeWhere(func(slope enclosure.Interval) bool { return !slope.Negative() })
	allowed := moveSet{towards: below}
	switch in.Method {
	case AwaySteps:
		allowed.awayFrom = above
	case Pairwise, Blended:
		allowed.sources = above
		allowed.targets = below
	}
	return allowed
}

// activeSlopes returns a number that is at least s⁻, and one that is at most s⁺. The
// weighted mean of the active slopes is 0, which serves where the weights are unknown.
func (x *enclosedIterate) activeSlopes() (lowest, highest enclosure.Interval) {
	isFirst := true
	for _, i := range x.active {
		switch {
		case x.weights == nil || !x.weights[i].Positive():
		case isFirst:
			lowest = x.slopes[i]
			highest = x.slopes[i]
			isFirst = false
		default:
			lowest = lowest.Min(x.slopes[i])
			highest = highest.Max(x.slopes[i])
		}
	}
	return lowest, highest
}

// activeWhere returns the atoms that may be active, and whose slope passes a test.
func (x *enclosedIterate) activeWhere(test func(slope enclosure.Interval) bool) []int {
	var atoms []int
	for _, i := range x.active {
		if test(x.slopes[i]) {
			atoms = append(atoms, i)
		}
	}
	return atoms
}

// slopeRange holds the slopes of the given atoms, and is 0 for none.
func (x *enclosedIterate) slopeRange(atoms []int) (all enclosure.Interval) {
	for k, i := range atoms {
		if k == 0 {
			all = x.slopes[i]
		}
		all = all.Hull(x.slopes[i])
	}
	return all
}

// limit encloses γmax.
func (x *enclosedIterate) limit(m move) enclosure.Interval {
	one := enclosure.Int(1)
	if m.from == noAtom {
		return one
	}
	weight := enclosure.Between(enclosure.Int(0), one)
	if x.weights != nil {
		weight = x.weights[m.from]
	}
	if m.to != noAtom {
		return weight
	}
	// This stands in for a denominator near 0: no solver's weights resolve it beside 1.
	return weight.Quo(one.Sub(weight).Max(enclosure.Float(0x1p-200)))
}

// A parabola is γσ − γ²κ/2, the decrease that the step rule ensures for a step of length γ.
type parabola struct{ slope, curvature enclosure.Interval }

// parabolaAlong returns one that is below the true one, with single numbers for σ and κ.
func (in *inspection) parabolaAlong(x *enclosedIterate, m move) parabola {
	var slope enclosure.Interval
	if m.to != noAtom {
		slope = x.slopes[m.to].Neg()
	}
	if m.from != noAtom {
		slope = slope.Add(x.slopes[m.from])
	}
	if !slope.Positive() {
		return parabola{}
	}
	end := func(atom int) enclosure.Vector {
		if atom == noAtom {
			return x.point
		}
		return in.atoms.Row(atom)
	}
	return in.newParabola(slope, end(m.to).Sub(end(m.from)))
}

func (in *inspection) newParabola(slope enclosure.Interval, direction enclosure.Vector) parabola {
	return parabola{slope: slope.Lower(), curvature: in.lipschitz.Mul(in.squaredLength(direction)).Upper()}
}

// ensured bounds from below the parabola's greatest value over 0 ≤ γ ≤ γmax.
func (p parabola) ensured(limit enclosure.Interval) enclosure.Interval {
	if !p.slope.Positive() {
		return enclosure.Int(0)
	}
	gamma := limit.Max(enclosure.Int(0))
	if p.curvature.Positive() {
		gamma = gamma.Min(p.slope.Quo(p.curvature))
	}
	gamma = gamma.Lower()
	return gamma.Mul(p.slope.Sub(gamma.Mul(p.curvature).Half()))
}

// risesUntil reports whether γmax is surely the best length.
func (p parabola) risesUntil(limit enclosure.Interval) bool {
	return p.curvature.Mul(limit).Below(p.slope)
}

// leastEnsured returns a decrease that the step from x ensures, whichever move it makes.
func (in *inspection) leastEnsured(x *enclosedIterate) enclosure.Interval {
	const mostMoves = 32 // each costs a product with the metric
	if in.atoms != nil {
		if allowed := in.allowedMoves(x); allowed.size() <= mostMoves {
			var ensured enclosure.Vector
			for m := range allowed.all() {
				ensured = append(ensured, in.parabolaAlong(x, m).ensured(x.limit(m)))
			}
			if len(ensured) > 0 {
				return ensured.Least()
			}
		}
	}
	if in.Method == Classic || in.Method == FullyCorrective {
		return parabola{slope: x.gap.Lower(), curvature: in.curvature.Upper()}.ensured(enclosure.Int(1))
	}
	return enclosure.Int(0) // it may drop an atom of any weight
}
