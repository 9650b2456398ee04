package rule

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// totalWeight is what the weights of a mix add up to. They are integers throughout, so
// that the floats which choose them leave nothing to round.
const totalWeight = 1 << 30

// A pathMix is a weighted mean of paths, each a list of edges.
type pathMix struct {
	paths   [][]int
	weights []int64
	flow    []int64 // the weight on each edge
}

// A pathPair is a point in a face and one in the hull of the other paths.
type pathPair struct {
	forbidden []bool
	near, far *pathMix
	squared   *big.Rat
}

// nearestPair brings the two points together by pairwise Frank-Wolfe steps, in turn. The
// face must hold a path, and forbid a used edge.
func (g *network) nearestPair(ctx context.Context, forbidden []bool) *pathPair {
	const (
		mostSteps = 5000
		mostWork  = 3e8  // edges looked at
		mostEdges = 1e6  // in the proof
		closeGap  = 1e-3 // relative to the squared distance
	)
	difference := make([]float64, len(g.edges)) // far − near
	pair := &pathPair{
		forbidden: forbidden,
		near:      g.newMix(g.cheapest(difference, forbidden, false)),
		far:       g.newMix(g.cheapest(difference, forbidden, true)),
	}
	for i := range difference {
		difference[i] = float64(pair.far.flow[i] - pair.near.flow[i])
	}
	work := 0
	for range mostSteps {
		gap := pair.far.stepTo(g.cheapest(difference, forbidden, true), difference)
		floats.Scale(-1, difference)
		gap += pair.near.stepTo(g.cheapest(difference, forbidden, false), difference)
		floats.Scale(-1, difference)
		held := (len(pair.near.paths) + len(pair.far.paths)) * len(pair.far.paths[0])
		work += 8*len(g.edges) + held
		isClose := gap*totalWeight <= closeGap*floats.Dot(difference, difference)
		if isClose || work > mostWork || held > mostEdges || ctx.Err() != nil {
			break
		}
	}
	pair.squared = squaredLength(pair.far.exact().Sub(pair.near.exact()))
	return pair
}

func (g *network) newMix(path []int) *pathMix {
	m := &pathMix{paths: [][]int{path}, weights: []int64{totalWeight}, flow: make([]int64, len(g.edges))}
	for _, i := range path {
		m.flow[i] = totalWeight
	}
	return m
}

// stepTo moves weight to a path from the one that is worst along the offset, which is
// this mix less the other. It updates the offset, and returns by how much the new path
// was better.
func (m *pathMix) stepTo(path []int, offset []float64) (gap float64) {
	costs := make([]float64, len(m.paths))
	for k, held := range m.paths {
		costs[k] = costOf(held, offset)
	}
	worst := floats.MaxIdx(costs)
	gap = costs[worst] - costOf(path, offset)
	change := make(map[int]int64)
	for _, i := range path {
		change[i]++
	}
	for _, i := range m.paths[worst] {
		change[i]--
	}
	var differing int64
	for _, sign := range change {
		differing += sign * sign
	}
	step := min(m.weights[worst], int64(gap)/max(differing, 1))
	if step <= 0 {
		return gap
	}
	for i, sign := range change {
		m.flow[i] += sign * step
		offset[i] += float64(sign * step)
	}
	m.weights[worst] -= step
	if m.weights[worst] == 0 {
		m.paths = slices.Delete(m.paths, worst, worst+1)
		m.weights = slices.Delete(m.weights, worst, worst+1)
	}
	if k := slices.IndexFunc(m.paths, func(held []int) bool { return slices.Equal(held, path) }); k >= 0 {
		m.weights[k] += step
	} else {
		m.paths = append(m.paths, path)
		m.weights = append(m.weights, step)
	}
	return gap
}

func costOf(path []int, cost []float64) float64 {
	total := 0.0
	for _, i := range path {
		total += cost[i]
	}
	return total
}

// cheapest returns a path of least cost among those that use a forbidden edge, or among
// those that use none. State 2·node+1 is the node after a forbidden edge, and 2·node before.
func (g *network) cheapest(cost []float64, forbidden []bool, beyond bool) []int {
	type arrival struct{ edge, from int }
	distance := slices.Repeat([]float64{math.Inf(1)}, 2*g.nodes)
	arrivals := make([]arrival, len(distance))
	distance[2*g.source] = 0
	for _, i := range g.used {
		for crossed := range 2 {
			from := 2*g.edges[i].From + crossed
			to := 2*g.edges[i].To + crossed
			if forbidden[i] {
				to |= 1
			}
			if through := distance[from] + cost[i]; through < distance[to] {
				distance[to] = through
				arrivals[to] = arrival{edge: i, from: from}
			}
		}
	}
	state := 2 * g.sink
	if beyond {
		state++
	}
	var path []int
	for ; state != 2*g.source; state = arrivals[state].from {
		path = append(path, arrivals[state].edge)
	}
	slices.Reverse(path)
	return path
}

func (m *pathMix) exact() rational.Vector {
	return rational.Ints(m.flow...).Scale(big.NewRat(1, totalWeight))
}

func (p *pathPair) addTo(proof *cert.PathsProof) {
	for i, isForbidden := range p.forbidden {
		if isForbidden {
			proof.Forbidden = append(proof.Forbidden, i+1)
		}
	}
	proof.Inside = p.near.terms()
	proof.Beyond = p.far.terms()
}

func (m *pathMix) terms() []cert.WeightedPath {
	terms := make([]cert.WeightedPath, len(m.paths))
	for k, path := range m.paths {
		terms[k].Weight = m.weights[k]
		for _, i := range path {
			terms[k].Edges = append(terms[k].Edges, i+1)
		}
	}
	return terms
}
