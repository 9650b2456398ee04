package nearest

import (
	"context"
	"math"
	"slices"
	"sync"

	"example.com/polycond/internal/arith/intvec"
)

// An Estimate is the outcome of a float64 solve.
type Estimate struct {
	problem    *floatProblem
	sides      []side
	members    []member
	weights    []float64
	difference []float64
}

// A workspace is what a float solve needs only while it runs.
type workspace struct {
	factor cholesky
	tips   []int // the members that are not bases, one for each edge
	slopes []float64
	move   []float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Estimate solves the problem approximately, or as far as it gets before ctx ends.
// Neither side may be empty.
func (s *Solver) Estimate(ctx context.Context, insidePoints []int32) Estimate {
	sides := s.sides(insidePoints)
	e := Estimate{
		problem:    &s.floats,
		sides:      sides,
		members:    []member{{point: insidePoints[0], side: inside}, {point: int32(slices.Index(sides, beyond)), side: beyond}},
		weights:    []float64{1, 1},
		difference: make([]float64, len(s.floats.points[0])),
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.factor.truncate(0)

	// Rounding can let the value creep down for ever, so the rounds are limited.
	previous := math.Inf(1)
	for rounds := 100 + 20*len(e.difference); rounds > 0 && ctx.Err() == nil; rounds-- {
		e.updateDifference()
		value := e.value()
		isBetter := value < previous // false of a NaN
		if !isBetter || !e.admit() {
			break
		}
		previous = value
		for e.step(w) && ctx.Err() == nil {
			e.updateDifference()
		}
	}
	e.updateDifference()
	return e
}

// Difference returns the estimated d, rounded to a short exact point.
func (e Estimate) Difference() intvec.Vec {
	const keptBits = 44
	largest := 0.0
	for _, x := range e.difference {
		largest = max(largest, math.Abs(x))
	}
	if largest == 0 {
		return intvec.Origin(len(e.difference))
	}
	_, exponent := math.Frexp(largest)
	numerators := intvec.Build(len(e.difference), func(j int) intvec.Int {
		return intvec.Of(int64(math.Round(math.Ldexp(e.difference[j], keptBits-exponent))))
	})
	shift := exponent - keptBits + e.problem.unit
	if shift >= 0 {
		return numerators.Scale(intvec.PowerOfTwo(shift)).AsPoint()
	}
	return numerators.Append(intvec.PowerOfTwo(-shift))
}

// roundedWeights returns the weights as a point. They are positive and, on each side,
// sum to exactly 1.
func (e Estimate) roundedWeights() intvec.Vec {
	const whole = 1 << 48
	numerators := make([]int64, len(e.members))
	left := [2]int64{whole, whole}
	var sums [2]float64
	for i, m := range e.members {
		sums[m.side] += e.weights[i]
	}
	// Each member gets one unit, and its share of the rest rounded down. Enough is held
	// back for the rounding of the shares, and the bases get what is left.
	rest := whole - 4*float64(len(e.members))
	for i, m := range e.members {
		numerators[i] = 1
		if share := e.weights[i] / sums[m.side]; share > 0 && share <= 1 {
			numerators[i] += int64(share * rest)
		}
		left[m.side] -= numerators[i]
	}
	for side, base := range basesOf(e.members) {
		numerators[base] += left[side]
	}
	return intvec.Build(len(numerators), func(i int) intvec.Int { return intvec.Of(numerators[i]) }).Append(intvec.Of(whole))
}

func (e *Estimate) signedWeight(i int) float64 {
	return float64(e.members[i].side.sign()) * e.weights[i]
}

func (e *Estimate) updateDifference() {
	clear(e.difference)
	for i, m := range e.members {
		weight := e.signedWeight(i)
		for j, x := range e.problem.points[m.point] {
			e.difference[j] += weight * x
		}
	}
}

// value returns the objective at the difference.
func (e *Estimate) value() float64 {
	value := 0.0
	for i, m := range e.members {
		value += e.signedWeight(i) * (dot(e.problem.images[m.point], e.difference) + e.problem.linear[m.point])
	}
	return value
}

// height returns the gradient's value at a point.
func (e *Estimate) height(p int32) float64 {
	return 2*dot(e.problem.images[p], e.difference) + e.problem.linear[p]
}

// admit adds the point of steepest descent, and reports whether there was one.
func (e *Estimate) admit() bool {
	var levels [2]float64
	for i, m := range e.members {
		levels[m.side] += e.weights[i] * e.height(m.point)
	}
	best := member{point: -1}
	bestGain := 1e-13 * math.Abs(levels[beyond]-levels[inside]) // less is noise
	for p, side := range e.sides {
		if gain := float64(side.sign()) * (levels[side] - e.height(int32(p))); gain > bestGain {
			best = member{point: int32(p), side: side}
			bestGain = gain
		}
	}
	if best.point < 0 || slices.Contains(e.members, best) {
		return false
	}
	e.members = append(e.members, best)
	e.weights = append(e.weights, 0)
	return true
}

// step moves toward the affine minimum, and reports whether a member left first.
//
// With G the Gram matrix of the edges and s the gradient's slope along each, the minimum
// is −G⁻¹s/2 away. If the edges are dependent, it follows that dependence downhill instead.
func (e *Estimate) step(w *workspace) bool {
	bases := basesOf(e.members)
	multiples := e.factorEdges(w, bases)
	scale, limit := 1.0, math.Inf(1)
	switch {
	case multiples == nil:
		multiples = w.slopes
		w.factor.solve(multiples)
		scale, limit = -0.5, 1
	case dot(multiples, w.slopes) > 0:
		scale = -1
	}
	w.move = append(w.move[:0], make([]float64, len(e.members))...)
	for k, tip := range w.tips {
		w.move[tip] = scale * multiples[k]
		w.move[bases[e.members[tip].side]] -= w.move[tip]
	}
	return e.advance(w.move, limit)
}

// factorEdges brings the workspace up to date with the corral. It stops at an edge that
// depends on those before it, and returns the dependence.
func (e *Estimate) factorEdges(w *workspace, bases [2]int) (dependence []float64) {
	w.factor.keepValid(e.members, bases)
	w.tips = w.tips[:0]
	w.slopes = w.slopes[:0]
	var baseHeights [2]float64
	for side, base := range bases {
		baseHeights[side] = e.height(e.members[base].point)
	}
	for i, m := range e.members {
		if i == bases[m.side] {
			continue
		}
		w.tips = append(w.tips, i)
		w.slopes = append(w.slopes, float64(m.side.sign())*(e.height(m.point)-baseHeights[m.side]))
		if len(w.tips) <= len(w.factor.rows) {
			continue
		}
		if dependence := w.factor.extend(e.problem, m, e.members[bases[m.side]].point); dependence != nil {
			return dependence
		}
	}
	return nil
}

// advance adds up to limit times move to the weights, and reports whether it
// stopped short because one reached 0.
func (e *Estimate) advance(move []float64, limit float64) bool {
	leaving := -1
	for i, weight := range e.weights {
		if math.IsNaN(move[i]) || math.Abs(move[i]) > 1e100 {
			return false
		}
		if move[i] < 0 && weight < -move[i]*limit {
			limit = weight / -move[i]
			leaving = i
		}
	}
	if math.IsInf(limit, 1) {
		return false
	}
	for i := range e.weights {
		e.weights[i] = max(e.weights[i]+limit*move[i], 0)
	}
	if leaving < 0 {
		return false
	}
	// A side's only member never moves, so no side is left empty.
	e.members = slices.Delete(e.members, leaving, leaving+1)
	e.weights = slices.Delete(e.weights, leaving, leaving+1)
	return true
}
