package search

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/parallel"
)

// A screen bounds a face's distance from below, using the facets that hold it.
//
// Divide each facet's normal by its slack, and call the result q. Then ⟨q,·⟩ is level on
// the facet and at least 1 higher on every other point. Call ‖q‖ the facet's weight: it is
// 1/σ, where σ, the facet's clearance, is the distance from its hyperplane to the nearest
// point off it.
//
// Let p = Σ mᵢqᵢ, with whole mᵢ ≥ 1, over facets that meet in just the face G.
// Every point off G is off one of them. So gap(p), the least value of ⟨p,·⟩ off G less its
// value on G, is at least 1. By Cauchy-Schwarz, G's distance from the hull of the other
// points is at least
//
//	gap(p)/‖p‖   (the sum rule)   ≥   1/‖p‖   ≥   1/Σ mᵢ‖qᵢ‖   (the weight rule, with all mᵢ = 1).
//
// Under a root other than the whole polytope, the facets are the root's, and the root's
// own q joins every sum: it is what rises on the points off the root.
//
// This file has the data and the weight rule. gauge.go has the sum rule in float64, with
// the bound on its rounding error.
type screen struct {
	space     *space.Space
	embedding space.Embedding
	facets    []facet // heaviest first
	root      *facet  // the root's own inequality; nil for the whole polytope

	// These have an entry for each facet, and then one for the root, which is 0 for the
	// whole polytope. Lengths are in the embedding's units.
	rows    kernel.Table // q, and then the weight
	weights []float64    // the weight again, where it is quicker to read

	// The total of the root's weight and the heaviest facets', as many as its dimension.
	// It is in the space's units, and never out of range.
	greatestWeight *big.Float

	// A second sum takes each q this many times, which makes them about equally
	// long. It dismisses most of the faces that the first sum cannot.
	multipliers []int
}

// newScreen takes over the list of facets.
func (s *Search) newScreen(ctx context.Context, embedding space.Embedding, facets []facet) (*screen, error) {
	sc := &screen{
		space:     s.space,
		embedding: embedding,
		facets:    facets,
		rows:      kernel.NewTable(len(facets)+1, s.space.Dimension()+1),
		weights:   make([]float64, len(facets)+1),
	}
	weights := make([]intvec.Float, len(facets))
	err := parallel.Each(ctx, s.settings.Jobs, len(facets), 1+1024/s.space.Dimension(), func() func(int) {
		q := make([]intvec.Float, s.space.Dimension())
		return func(i int) { weights[i] = sc.fillRow(i, facets[i], q) }
	})
	if err != nil {
		return nil, err
	}
	sc.sortByWeight(s.settings.Jobs, weights)
	sc.multipliers = multipliersFor(weights)
	sc.greatestWeight = new(big.Float).SetPrec(64)
	for _, weight := range weights[:s.root.space.Dimension()] {
		sc.greatestWeight.Add(sc.greatestWeight, weight.Big())
	}
	if !s.root.isWhole() {
		sc.root = &facet{packed: s.root.normal.Pack(), slack: s.solver.Gap(s.space.Form.Apply(s.root.normal), s.root.points)}
		weight := sc.fillRow(len(facets), *sc.root, make([]intvec.Float, s.space.Dimension()))
		sc.greatestWeight.Add(sc.greatestWeight, weight.Big())
	}
	return sc, nil
}

// fillRow stores a facet's q and weight, and returns the weight in the space's units. It
// needs scratch space for q.
//
// With u = 2⁻⁵², each entry of q has a relative error below 8u: 3u from its component along
// the axis, 3u from the slack, and u/2 from dividing them, rounded up.
func (sc *screen) fillRow(i int, f facet, q []intvec.Float) (weight intvec.Float) {
	row := sc.rows.Row(i)
	slack := f.slack.Float()
	sc.space.Orthonormal(q, f.normal())
	for k := range q {
		q[k] = q[k].Quo(slack)
		row[k] = q[k].Scaled(sc.embedding.Unit)
	}
	weight = intvec.Norm(q)
	sc.weights[i] = weight.Scaled(sc.embedding.Unit)
	row[len(q)] = sc.weights[i]
	return weight
}

// sortByWeight puts the facets, their rows and their weights in order of falling weight,
// keeping the order of equals. That is file format: see package workformat.
func (sc *screen) sortByWeight(jobs int, weights []intvec.Float) {
	from := make([]int32, len(weights)) // the facet that belongs in each place
	for i := range from {
		from[i] = int32(i)
	}
	parallel.Sort(jobs, from, func(i, j int32) int {
		if sc.weights[i] != sc.weights[j] { // quicker, but weights out of float64's range all look alike
			return cmp.Compare(sc.weights[j], sc.weights[i])
		}
		return cmp.Or(weights[j].Cmp(weights[i]), cmp.Compare(i, j))
	})

	// Swapping along each cycle needs no second table, which may be hundreds of megabytes.
	for start := range int32(len(from)) {
		i := start
		for from[i] != start {
			j := from[i]
			sc.facets[i], sc.facets[j] = sc.facets[j], sc.facets[i]
			weights[i], weights[j] = weights[j], weights[i]
			sc.weights[i], sc.weights[j] = sc.weights[j], sc.weights[i]
			sc.rows.SwapRows(int(i), int(j))
			from[i] = i
			i = j
		}
		from[i] = i
	}
}

// multipliersFor returns about 16·(heaviest weight)/weight for each of the sorted weights.
func multipliersFor(weights []intvec.Float) []int {
	const heaviestBits, most = 4, 1 << 12
	multipliers := make([]int, len(weights))
	for i, weight := range weights {
		multipliers[i] = int(min(math.Round(weights[0].Quo(weight).Scaled(heaviestBits)), most))
	}
	return multipliers
}

func (sc *screen) pointLists() [][]int32 {
	lists := make([][]int32, len(sc.facets))
	for i := range lists {
		lists[i] = sc.facets[i].points
	}
	return lists
}

// A bracket is two floats with a true length, in the embedding's units, between them.
type bracket struct {
	low, high float64
}

// lengthAround brackets √square, which is in the true metric. With u = 2⁻⁵², converting the
// square costs 3u, and the root halves that and adds u/2. The bracket is wider, 64u each way,
// so that one more rounded product with it still errs on the safe side.
func (sc *screen) lengthAround(square *big.Rat) bracket {
	scaled := intvec.RatioOf(square).Mul(intvec.Whole(sc.space.Form.Denominator))
	length := scaled.Float().Sqrt().Scaled(-sc.embedding.Unit)
	const tiny = 1e-150 // keeps products with the length clear of underflow
	if length < tiny {
		return bracket{low: 0, high: 2 * tiny}
	}
	const width = 0x1p-46
	return bracket{low: min(length, math.MaxFloat64) * (1 - width), high: length * (1 + width)}
}

// cuttingWeight returns the total weight of the root and the heaviest codimension of a
// face's facets, which must be in increasing order.
//
// A face of codimension k is cut out by some k of its facets. Every larger face is cut out
// by fewer of them. So all of those are at least 1/cuttingWeight from the other points.
func (sc *screen) cuttingWeight(facets []int32, codimension int) float64 {
	total := sc.weights[len(sc.facets)]
	for _, f := range facets[:min(codimension, len(facets))] { // they are too few only if given inequalities omit one
		total += sc.weights[f]
	}
	return total
}

// isLight reports whether 1/weight exceeds length. A weight is a sum of at most d+1 norms of
// d entries, so its relative error is below (2d+12)·2⁻⁵². The checker rounds each of the d+1
// terms up by 2⁻⁴⁰. The margin exceeds both together in any dimension below a million.
func isLight(weight, length float64) bool {
	const margin = 0x1p-20
	return weight*length < 1-margin
}

// lowerBound returns a short number that the weight rule puts below every face's value. It is
// 1/greatestWeight², lowered by enough to cover its rounding to six digits and isLight's margin.
func (sc *screen) lowerBound() *big.Rat {
	square := new(big.Float).Mul(sc.greatestWeight, sc.greatestWeight)
	square.Mul(square, new(big.Float).SetInt(sc.space.Form.Denominator.Big()))
	square.Quo(big.NewFloat(1-1e-5), square)
	bound, _ := new(big.Rat).SetString(square.Text('e', 5)) // a finite decimal always parses
	return bound
}

// leastClearance returns σ² for the heaviest facet. If the root is the whole polytope, the least
// value is at most that, as nearface.go shows.
func (sc *screen) leastClearance() *big.Rat {
	return sc.squaredBound(sc.facets[0].normal(), sc.facets[0].slack).Rat()
}

// squaredBound returns gap²/‖normal‖² in the true metric.
func (sc *screen) squaredBound(normal intvec.Vec, gap intvec.Ratio) intvec.Ratio {
	form := sc.space.Form
	return gap.Mul(gap).Over(intvec.Dot(normal, form.Apply(normal)).Mul(form.Denominator))
}

// exactSum returns p exactly, as a point, with each q taken once.
func (sc *screen) exactSum(facets []int32) intvec.Vec {
	p := intvec.Origin(sc.space.Points[0].Len() - 1)
	add := func(f *facet) {
		p = intvec.AddPoints(p, intvec.Ratio{Num: f.slack.Den, Den: f.slack.Num}, f.normal().AsPoint())
	}
	for _, f := range facets {
		add(&sc.facets[f])
	}
	if sc.root != nil {
		add(sc.root)
	}
	return p
}
