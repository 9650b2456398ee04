package nearest

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A shadow is the problem in float64, moved to the first point and scaled to
// about 1. Nothing depends on its accuracy but speed.
type shadow struct {
	points, images [][]float64 // x and Mx
	linear         []float64   // cᵀx
	unit           int         // length 1 here is 2^unit
}

func newShadow(s *Solver) shadow {
	n, m := len(s.points), s.points[0].Len()-1
	points, images, linear := make([]intvec.Float, 0, n*m), make([]intvec.Float, 0, n*m), make([]intvec.Float, n)
	for i, point := range s.points {
		x := intvec.Difference(point, s.points[0])
		image := s.form.ApplyToPoint(x)
		for j := range m {
			points = append(points, intvec.Ratio{Num: x.At(j), Den: x.Last()}.Float())
			images = append(images, intvec.Ratio{Num: image.At(j), Den: image.Last()}.Float())
		}
		linear[i] = intvec.Value(s.linear.Front(), x).Over(s.linear.Last()).Float()
	}
	unit := intvec.Magnitude(points)
	valueUnit := max(unit+intvec.Magnitude(images), intvec.Magnitude(linear))
	scaled := func(values []intvec.Float, shift int) []float64 {
		floats := make([]float64, len(values))
		for i, value := range values {
			floats[i] = value.Scaled(shift)
		}
		return floats
	}
	return shadow{
		points: slices.Collect(slices.Chunk(scaled(points, -unit), m)),
		images: slices.Collect(slices.Chunk(scaled(images, unit-valueUnit), m)),
		linear: scaled(linear, -valueUnit),
		unit:   unit,
	}
}

// An Estimate is the outcome of a float64 solve.
type Estimate struct {
	shadow     *shadow
	sides      []uint8
	members    []member
	difference []float64
}

type member struct {
	point  int32
	side   uint8
	weight float64
}

// sign is the factor with which a member enters the difference.
func (m member) sign() float64 { return 2*float64(m.side) - 1 }

// Estimate solves the problem approximately. Neither side may be empty.
func (s *Solver) Estimate(ctx context.Context, insidePoints []int32) Estimate {
	e := Estimate{shadow: &s.shadow, sides: s.sides(insidePoints)}
	e.difference = make([]float64, len(s.shadow.points[0]))
	e.members = []member{{insidePoints[0], inside, 1}, {int32(slices.Index(e.sides, beyond)), beyond, 1}}
	factor := factors.Get().(*cholesky)
	defer factors.Put(factor)
	factor.keep(nil, [2]int{})
	// Rounding can let the value creep down for ever, so the rounds are limited.
	for value, rounds := math.Inf(1), 100+20*len(e.difference); rounds > 0 && ctx.Err() == nil; rounds-- {
		previous := value
		if value = e.update(); !(value < previous) || !e.admit() {
			break
		}
		for e.step(factor) {
			e.update()
		}
	}
	e.update()
	return e
}

// Difference returns the estimated d, rounded to a short exact point.
func (e Estimate) Difference() intvec.Vec {
	const keptBits = 44
	largest := 0.0
	for _, x := range e.difference {
		largest = max(largest, math.Abs(x))
	}
	_, exponent := math.Frexp(largest)
	numerators := intvec.Build(len(e.difference), func(j int) intvec.Int {
		return intvec.Of(int64(math.Round(math.Ldexp(e.difference[j], keptBits-exponent))))
	})
	shift := exponent - keptBits + e.shadow.unit
	power := intvec.OfBig(new(big.Int).Lsh(big.NewInt(1), uint(max(shift, -shift))))
	if shift >= 0 {
		return numerators.Scale(power).Append(intvec.Of(1))
	}
	return numerators.Append(power)
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// update recomputes the difference and returns the objective there.
func (e *Estimate) update() (value float64) {
	clear(e.difference)
	for _, m := range e.members {
		weight := m.sign() * m.weight
		for j, x := range e.shadow.points[m.point] {
			e.difference[j] += weight * x
		}
	}
	for _, m := range e.members {
		value += m.sign() * m.weight * (dot(e.shadow.images[m.point], e.difference) + e.shadow.linear[m.point])
	}
	return value
}

// height returns the gradient's value at a point.
func (e *Estimate) height(p int32) float64 {
	return 2*dot(e.shadow.images[p], e.difference) + e.shadow.linear[p]
}

// admit adds the point of steepest descent, and reports whether there was one.
func (e *Estimate) admit() bool {
	var levels [2]float64
	for _, m := range e.members {
		levels[m.side] += m.weight * e.height(m.point)
	}
	best, gain := member{point: -1}, 1e-13*math.Abs(levels[beyond]-levels[inside])
	for p, side := range e.sides {
		m := member{point: int32(p), side: side}
		if g := m.sign() * (levels[side] - e.height(m.point)); g > gain {
			best, gain = m, g
		}
	}
	if best.point < 0 || slices.ContainsFunc(e.members, func(m member) bool { return m.point == best.point }) {
		return false
	}
	e.members = append(e.members, best)
	return true
}

// step moves toward the affine minimum, and reports whether a member left first.
func (e *Estimate) step(factor *cholesky) bool {
	var bases [2]int
	for i, m := range slices.Backward(e.members) {
		bases[m.side] = i
	}
	factor.keep(e.members, bases)
	free, slopes := factor.free[:0], factor.slopes[:0]
	var multiples []float64
	limit := 1.0
	for i, m := range e.members {
		if i == bases[m.side] {
			continue
		}
		base := e.members[bases[m.side]].point
		free, slopes = append(free, i), append(slopes, m.sign()*(e.height(m.point)-e.height(base)))
		if len(free) > len(factor.rows) {
			if multiples = factor.extend(e.shadow, m, base); multiples != nil {
				break
			}
		}
	}
	direction := 1.0
	if multiples == nil {
		multiples, direction = factor.solve(slopes), -0.5
	} else if limit = math.Inf(1); dot(multiples, slopes) > 0 {
		direction = -1
	}
	factor.free, factor.slopes = free, slopes
	factor.move = append(factor.move[:0], make([]float64, len(e.members))...)
	move := factor.move
	for k, i := range free {
		move[i] = direction * multiples[k]
		move[bases[e.members[i].side]] -= move[i]
	}
	return e.advance(move, limit)
}

// advance adds up to limit times move to the weights, and reports whether it
// stopped short because one reached 0.
func (e *Estimate) advance(move []float64, limit float64) bool {
	leaving := -1
	for i, m := range e.members {
		if !(math.Abs(move[i]) < 1e100) {
			return false
		}
		if move[i] < 0 && m.weight < -move[i]*limit {
			limit, leaving = m.weight/-move[i], i
		}
	}
	if math.IsInf(limit, 1) {
		return false
	}
	for i := range e.members {
		e.members[i].weight = max(e.members[i].weight+limit*move[i], 0)
	}
	if leaving >= 0 {
		// A side's only member never moves, so no side is left empty.
		e.members = slices.Delete(e.members, leaving, leaving+1)
	}
	return leaving >= 0
}
