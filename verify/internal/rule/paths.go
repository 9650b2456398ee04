package rule

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// A network is the graph of a path polytope. A face is the paths that avoid a set of
// forbidden edges, which is held as one flag for each edge.
type network struct {
	edges        []shape.Edge[int]
	nodes        int
	source, sink int
	used         []int // the edges on some path, in an order that follows every path
	entering     []int // the number of used edges into each node

	// A path off a face uses a deciding edge that the face does not. They are those
	// that enter a junction, and are not the only way out of another.
	deciding []int
}

func newNetwork(paths *shape.Paths) *network {
	g := &network{used: paths.UsedEdges()}
	g.edges, g.source, g.sink = paths.Graph()
	for _, e := range g.edges {
		g.nodes = max(g.nodes, e.To+1)
	}
	g.entering = make([]int, g.nodes)
	exits := make([]int, g.nodes)
	for _, i := range g.used {
		g.entering[g.edges[i].To]++
		exits[g.edges[i].From]++
	}
	for _, i := range slices.Sorted(slices.Values(g.used)) {
		if e := g.edges[i]; g.isJunction(e.To) && (exits[e.From] > 1 || !g.isJunction(e.From)) {
			g.deciding = append(g.deciding, i)
		}
	}
	return g
}

func (g *network) isJunction(node int) bool { return g.entering[node] > 1 }

// dimension is that of the circulations: the edges, less those of a spanning tree.
func (g *network) dimension() int {
	dimension := len(g.used)
	for _, edges := range g.entering {
		dimension -= min(edges, 1)
	}
	return dimension
}

// solvePaths gives bounds, and then the exact value if the paths can be listed.
func (s *Solver) solvePaths(ctx context.Context, paths *shape.Paths) (*Outcome, error) {
	g := newNetwork(paths)
	if g.dimension() == 0 {
		return single(shape.Oracle(paths)(rational.Zeros(len(g.edges)))), nil
	}
	patient, release := parallel.WithGrace(ctx)
	defer release()
	bounds, err := g.bound(patient, ctx, s.Jobs)
	if err != nil {
		return nil, ctx.Err()
	}
	bounds, err = withDiameter(ctx, paths, bounds)
	if err != nil || bounds.IsExact() || shape.CheckListable(paths) != nil {
		return bounds, err
	}
	return s.improve(ctx, bounds, func() (*Outcome, error) {
		list, err := asList(paths)
		if err != nil {
			return nil, err
		}
		return s.solveAs(ctx, list)
	})
}

// bound needs the patient context for the lower bound. The upper one is only less good
// once the other context has ended.
func (g *network) bound(patient, ctx context.Context, jobs int) (*Outcome, error) {
	proof := new(cert.PathsProof)
	most := whole(len(g.deciding))
	var normals *flowNormals
	if len(g.edges) <= mostMeasuredEdges {
		var err error
		normals, err = g.measure(patient, jobs)
		if err != nil {
			return nil, err
		}
		if better := normals.bound(); better.Cmp(most) < 0 {
			most = better
			normals.addTo(proof)
		}
	}
	var best *pathPair
	for _, forbidden := range g.promisingFaces(ctx, normals) {
		if pair := g.nearestPair(ctx, forbidden); best == nil || pair.squared.Cmp(best.squared) < 0 {
			best = pair
		}
	}
	best.addTo(proof)
	lower := new(big.Rat).Inv(most)
	if proof.Signs != nil {
		lower = roundedDown(lower)
	}
	normal := filled(len(g.edges), whole(0))
	for _, number := range proof.Forbidden {
		normal[number-1] = whole(1)
	}
	return &Outcome{
		Lower:     lower,
		Upper:     best.squared,
		Dimension: g.dimension(),
		Method:    "the rule for paths",
		Face:      []string{fmt.Sprintf("the paths that avoid the edges %s", ranges(proof.Forbidden))},
		Points:    func() (near, far rational.Vector) { return best.near.exact(), best.far.exact() },
		Locate:    onPlane(normal, whole(0)),
		Proof: func(context.Context) (cert.RuleProof, error) {
			return cert.RuleProof{Name: "paths", Paths: proof}, nil
		},
	}, nil
}
