package cert

import (
	"context"
	"math/big"
)

// A distanceClaim says that lower ≤ V ≤ upper, where V is the least dᵀMd + cᵀd over
// d in conv(A∖G) − conv(G) and the nonempty proper faces G of the root.
//
// The root is the face where c is least, or the smallest that holds the point, or
// else the whole polytope. At most one of linear and point is set.
type distanceClaim struct {
	atoms, metric matrix // a nil metric is the identity
	linear, point vector // optional
	lower, upper  *big.Rat
}

// checkDistance checks conditions D1 to D10 of docs/certificate.md. A shard checks all
// of D1 to D8, and its share of D9 and D10.
func checkDistance(ctx context.Context, claim distanceClaim, proof *DistanceProof, work workload) error {
	if proof == nil {
		return reject("G2", "there is no proof")
	}
	g, err := newGeometry(ctx, claim)
	if err != nil {
		return err
	}
	hasLowerBound := claim.lower.Sign() > 0 // otherwise it is true: no value is negative
	if hasLowerBound {
		if err := checkProofSize(proof, len(g.points)); err != nil {
			return err
		}
	}
	if err := g.checkRoot(ctx, proof.Root); err != nil {
		return err
	}
	if err := g.checkWitness(ctx, proof.Witness); err != nil {
		return err
	}
	if !hasLowerBound {
		return nil
	}
	return g.checkLowerBound(ctx, proof, work)
}

// checkLowerBound checks conditions D6 to D10.
func (g *geometry) checkLowerBound(ctx context.Context, proof *DistanceProof, work workload) error {
	if proof.Walk != Up && proof.Walk != Down {
		return reject("G2", "the walk is %.40q, not %q or %q", proof.Walk, Up, Down)
	}
	facets, err := g.checkFacets(ctx, proof.Facets, work.jobs)
	if err != nil {
		return err
	}
	lists := newIncidence(facets.positionsOf, len(g.root))
	lists.onPositions, err = g.checkGenerators(ctx, proof.Generators, work.jobs)
	if err != nil {
		return err
	}
	b, err := newBounds(ctx, facets, proof)
	if err != nil {
		return err
	}
	lists.onFacets, err = facets.permute(ctx, lists.onPositions)
	if err != nil {
		return err
	}
	if err := g.checkComplete(ctx, lists, work); err != nil {
		return err
	}
	return b.checkEveryFace(ctx, lists, proof.Walk, work)
}

// An incidence says which points of the root lie on which facets, and how the
// generators move both. Each list is in increasing order.
type incidence struct {
	positionsOf [][]int32 // for each facet
	facetsOf    [][]int32 // for each position

	onPositions, onFacets []permutation // for each generator
}

func newIncidence(positionsOf [][]int32, positions int) *incidence {
	facetsOf := transpose(positionsOf, positions)
	// The walk reads the lists faster from one block of memory.
	return &incidence{positionsOf: transpose(facetsOf, len(positionsOf)), facetsOf: facetsOf}
}

// transpose returns, for each number below n, the indices of the lists that hold it.
func transpose(lists [][]int32, n int) [][]int32 {
	counts := make([]int, n)
	total := 0
	for _, list := range lists {
		total += len(list)
		for _, x := range list {
			counts[x]++
		}
	}
	block := make([]int32, total)
	holders := make([][]int32, n)
	for x, count := range counts {
		holders[x] = block[:0:count]
		block = block[count:]
	}
	for i, list := range lists {
		for _, x := range list {
			holders[x] = append(holders[x], int32(i))
		}
	}
	return holders
}

// countOnBoundary returns the number of points that lie on a facet.
func (l *incidence) countOnBoundary() int {
	count := 0
	for _, facets := range l.facetsOf {
		if len(facets) > 0 {
			count++
		}
	}
	return count
}
