package rule

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// promisingFaces returns the forbidden edges of a few proper faces that may be near the
// other paths. The normals may be nil.
//
// While a face still passes through every junction, each forbidden edge is the only one
// on some path, and the face's distance is about 1/‖Σqₑ‖. So that norm is what to raise.
func (g *network) promisingFaces(ctx context.Context, normals *flowNormals) [][]bool {
	faces := [][]bool{g.onePath()}
	random := rand.New(rand.NewPCG(5, 6))
	if normals == nil {
		faces = append(faces, g.randomFace(random))
	} else {
		start := make([]bool, len(g.edges))
		faces = append(faces, g.ascend(ctx, normals, start, normals.relaxation.Good))
		const randomStarts = 2
		for range randomStarts {
			faces = append(faces, g.ascend(ctx, normals, g.randomFace(random), nil))
		}
	}
	return slices.DeleteFunc(faces, func(forbidden []bool) bool { return !slices.Contains(forbidden, true) })
}

// onePath forbids all but the first edge into each node, which leaves a vertex.
func (g *network) onePath() []bool {
	forbidden := make([]bool, len(g.edges))
	entered := make([]bool, g.nodes)
	for _, i := range g.used {
		forbidden[i] = entered[g.edges[i].To]
		entered[g.edges[i].To] = true
	}
	return forbidden
}

// randomFace forbids about half of the deciding edges, and leaves each node a way in
// and a way out.
func (g *network) randomFace(random *rand.Rand) []bool {
	waysIn := slices.Clone(g.entering)
	waysOut := make([]int, g.nodes)
	for _, i := range g.used {
		waysOut[g.edges[i].From]++
	}
	forbidden := make([]bool, len(g.edges))
	for _, k := range random.Perm(len(g.deciding)) {
		e := g.edges[g.deciding[k]]
		if 2*(waysIn[e.To]-1) >= g.entering[e.To] && waysOut[e.From] > 1 {
			forbidden[g.deciding[k]] = true
			waysIn[e.To]--
			waysOut[e.From]--
		}
	}
	return forbidden
}

// ascend first forbids what it can of the wanted deciding edges. It then changes one at
// a time, while that lengthens Σqₑ.
func (g *network) ascend(ctx context.Context, normals *flowNormals, forbidden, wanted []bool) []bool {
	for k, isWanted := range wanted {
		if isWanted {
			g.tryChange(forbidden, g.deciding[k])
		}
	}
	products := make([]float64, len(g.deciding)) // of each normal with the sum
	for k, i := range g.deciding {
		if forbidden[i] {
			floats.Add(products, normals.gram[k])
		}
	}
	const mostPasses = 50
	changed := true
	for pass := 0; changed && pass < mostPasses && ctx.Err() == nil; pass++ {
		changed = false
		for k, i := range g.deciding {
			change := 1.0
			if forbidden[i] {
				change = -1
			}
			own := normals.gram[k][k]
			if gain := own + 2*change*products[k]; gain > 1e-6*own && g.tryChange(forbidden, i) {
				floats.AddScaled(products, change, normals.gram[k])
				changed = true
			}
		}
	}
	return forbidden
}

// tryChange allows or forbids an edge, unless the face would then miss a junction.
func (g *network) tryChange(forbidden []bool, edge int) bool {
	forbidden[edge] = !forbidden[edge]
	if forbidden[edge] && !g.passesEveryJunction(forbidden) {
		forbidden[edge] = false
		return false
	}
	return true
}

func (g *network) passesEveryJunction(forbidden []bool) bool {
	reached := make([]bool, g.nodes)
	reached[g.source] = true
	for _, i := range g.used {
		if !forbidden[i] && reached[g.edges[i].From] {
			reached[g.edges[i].To] = true
		}
	}
	continues := make([]bool, g.nodes)
	continues[g.sink] = true
	for _, i := range slices.Backward(g.used) {
		if !forbidden[i] && continues[g.edges[i].To] {
			continues[g.edges[i].From] = true
		}
	}
	for node := range g.nodes {
		if g.isJunction(node) && (!reached[node] || !continues[node]) {
			return false
		}
	}
	return true
}
