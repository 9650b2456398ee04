package search

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/parallel"
)

// A screen bounds a face's distance from below, using the facets that hold it.
//
// Scale each facet's functional so that it rises by at least 1 on the points off
// it, and call the scaled normal q and ‖q‖ the facet's weight. For a face, let p
// be the sum of q over its facets. Then p is level on the face and at least 1
// higher on every other point, and the face is at least gap(p)/‖p‖ from them.
// Under a root other than the whole polytope, the root's normal joins every sum.
//
// Error bound. Let u = 2⁻⁵². Each entry of q, and each coordinate of a point, has
// a relative error below 8u, and points lie in the unit ball, so weights are at
// least ½ and underflow is negligible. For t terms of total weight W, the computed
// p is within (t+9)uW of the true one. Its computed length, and its computed value
// at a point, are each within (t+d+20)uW. The screen allows four times that, which
// covers a difference of two values and the rounding of the final comparison. An
// overflow leaves an infinite or NaN allowance, which dismisses nothing.
type screen struct {
	space     *space.Space
	embedding space.Embedding
	facets    []facet        // heaviest first
	root      *facet         // the root's own inequality; nil for the whole polytope
	rows      kernel.Table   // q and then the weight, for each facet and then the root
	weights   []float64      // likewise
	wide      []intvec.Float // the weights again, in the space's units and never out of range

	// A second sum takes each q this many times, which makes them about equally
	// long. It dismisses most of the faces that the first sum cannot.
	multipliers []int
}

func (s *Search) newScreen(ctx context.Context, embedding space.Embedding, facets []facet) (*screen, error) {
	sc := &screen{space: s.space, embedding: embedding}
	count, d := len(facets), s.space.Dimension()
	if !s.root.isWhole() {
		gap := s.solver.Gap(s.space.Form.Apply(s.root.normal), s.root.points)
		sc.root = &facet{normal: s.root.normal, slack: gap}
		facets = append(facets, *sc.root)
	}
	normals, weights := make([]intvec.Float, len(facets)*d), make([]intvec.Float, len(facets))
	err := parallel.For(ctx, s.settings.Jobs, len(facets), 256, func(i int) {
		q, slack := normals[i*d:][:d], facets[i].slack.Float()
		s.space.Orthonormal(q, facets[i].normal)
		for k := range q {
			q[k] = q[k].Quo(slack)
		}
		weights[i] = intvec.Norm(q)
	})
	if err != nil {
		return nil, err
	}
	order := make([]int, len(facets))
	for i := range order {
		order[i] = i
	}
	parallel.Sort(s.settings.Jobs, order[:count], func(i, j int) int {
		if side := weights[j].Cmp(weights[i]); side != 0 {
			return side
		}
		return i - j
	})
	sc.facets, sc.wide = make([]facet, count), make([]intvec.Float, len(facets))
	sc.rows, sc.weights = kernel.NewTable(count+1, d+1), make([]float64, count+1)
	for at, i := range order {
		if at < count {
			const heaviest, most = 4, 1 << 12 // the heaviest facet's multiplier is 2^heaviest
			sc.facets[at] = facets[i]
			sc.multipliers = append(sc.multipliers, int(min(math.Round(weights[order[0]].Quo(weights[i]).Scaled(heaviest)), most)))
		}
		row := sc.rows.Row(at)
		for k, x := range normals[i*d:][:d] {
			row[k] = x.Scaled(embedding.Unit)
		}
		row[d] = weights[i].Scaled(embedding.Unit)
		sc.weights[at], sc.wide[at] = row[d], weights[i]
	}
	return sc, nil
}

func (sc *screen) pointLists() [][]int32 {
	lists := make([][]int32, len(sc.facets))
	for i, f := range sc.facets {
		lists[i] = f.points
	}
	return lists
}

// lengthsAround returns floats on either side of √square, in the embedding's units.
func (sc *screen) lengthsAround(square *big.Rat) (low, high float64) {
	scaled := intvec.RatioOf(square).Mul(intvec.Whole(sc.space.Form.Denominator))
	length := scaled.Float().Sqrt().Scaled(-sc.embedding.Unit)
	const tiny = 1e-150 // keeps products with the length clear of underflow
	if length < tiny {
		return 0, 2 * tiny
	}
	return min(length, math.MaxFloat64) * (1 - 0x1p-46), length * (1 + 0x1p-46)
}

// weight returns the total weight of the root and the heaviest codimension of
// the facets, which must be in increasing order.
//
// Every face that holds this one is cut out by no more than that many of these
// facets, so it is at least 1/weight from the other points.
func (sc *screen) weight(facets []int32, codimension int) float64 {
	total := sc.weights[len(sc.facets)]
	for _, f := range facets[:codimension] {
		total += sc.weights[f]
	}
	return total
}

// isLight reports whether 1/weight exceeds length, by enough that neither the
// rounding here nor the checker's own can matter.
func isLight(weight, length float64) bool { return weight*length < 1-0x1p-20 }

// lowerBound returns a short number that the weights alone prove to be below every
// face's squared distance.
func (sc *screen) lowerBound(rootDimension int) *big.Rat {
	total := new(big.Float).SetPrec(64)
	for _, weight := range slices.Concat(sc.wide[:rootDimension], sc.wide[len(sc.facets):]) {
		total.Add(total, weight.Big())
	}
	total.Mul(total, total).Mul(total, new(big.Float).SetInt(sc.space.Form.Denominator.Big()))
	bound, _ := new(big.Rat).SetString(total.Quo(big.NewFloat(1-1e-5), total).Text('e', 5))
	return bound
}

// A gauge is one goroutine's scratch space for the screen.
type gauge struct {
	*screen
	p, values []float64
}

func (sc *screen) newGauge() *gauge {
	return &gauge{sc, sc.rows.NewRow(), sc.embedding.Coordinates.NewRow()}
}

// sum forms p, and returns its length and the allowance for rounding.
func (g *gauge) sum(facets []int32) (length, allowance float64) {
	g.rows.Sum(g.p, facets)
	return g.finishSum(len(facets))
}

// multipliedSum is sum with the multipliers.
func (g *gauge) multipliedSum(facets []int32) (length, allowance float64) {
	clear(g.p)
	for _, f := range facets {
		multiplier := float64(g.multipliers[f])
		for k, x := range g.rows.Row(int(f)) {
			g.p[k] += multiplier * x
		}
	}
	return g.finishSum(len(facets))
}

func (g *gauge) finishSum(terms int) (length, allowance float64) {
	d := g.space.Dimension()
	if g.root != nil {
		for k, x := range g.rows.Row(len(g.facets))[:d+1] {
			g.p[k] += x
		}
	}
	for _, x := range g.p[:d] {
		length += x * x
	}
	return math.Sqrt(length), float64(terms+d+21) * 0x1p-50 * g.p[d]
}

// evaluate returns p's value at every point.
func (g *gauge) evaluate() []float64 {
	g.embedding.Coordinates.Combine(g.values, g.p[:g.space.Dimension()])
	return g.values[:len(g.space.Points)]
}

// clears reports whether, of all the points, only the size of them on the face
// are within rise of the point on. The rise must include the allowance.
func (g *gauge) clears(rise float64, on int32, size int) bool {
	values := g.evaluate()
	ceiling, above := values[on]+rise, 0
	for _, value := range values {
		if value > ceiling {
			above++
		}
	}
	return above == len(values)-size
}

// bracket returns floats on either side of gap(p)/‖p‖ for a face, or NaNs.
func (g *gauge) bracket(length, allowance float64, points []int32) (low, high float64) {
	values := g.evaluate()
	level := values[points[0]]
	for _, p := range points {
		values[p] = math.Inf(1)
	}
	gap := slices.Min(values) - level
	return (gap - allowance) / (length + allowance), (gap + allowance) / max(length-allowance, 0)
}

// reach returns the squared distance from a facet's hyperplane to the nearest
// point off it.
func (sc *screen) reach(f facet) *big.Rat {
	return sc.squaredBound(f.normal, f.slack).Rat()
}

// squaredBound returns gap²/‖normal‖² in the true metric.
func (sc *screen) squaredBound(normal intvec.Vec, gap intvec.Ratio) intvec.Ratio {
	form := sc.space.Form
	return gap.Mul(gap).Over(intvec.Dot(normal, form.Apply(normal)).Mul(form.Denominator))
}

// exactSum returns p exactly, as a point.
func (sc *screen) exactSum(facets []int32) intvec.Vec {
	one := intvec.Whole(intvec.Of(1))
	p := intvec.Difference(sc.space.Points[0], sc.space.Points[0])
	add := func(f *facet) { p = intvec.AddPoints(p, one.Quo(f.slack), f.normal.Append(one.Num)) }
	for _, f := range facets {
		add(&sc.facets[f])
	}
	if sc.root != nil {
		add(sc.root)
	}
	return p
}
