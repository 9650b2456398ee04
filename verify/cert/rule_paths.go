package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// maxMeasuredEdges bounds the edges in use where a proof has potentials. Their Gram
// matrix is not bounded by the proof's own size.
const maxMeasuredEdges = 2000

func (*pathSet) ruleName() string { return "paths" }

// applyRule bounds 1/Φ² for the paths of a graph. Their hull is the set of unit flows,
// so a face is made of the paths that avoid some set Z of edges.
func (p *pathSet) applyRule(ctx context.Context, rule *RuleProof, work workload) (bracket, error) {
	if rule.Paths == nil {
		return bracket{}, reject("Rule1", "the paths rule has no proof")
	}
	upper, err := p.checkWitness(rule.Paths)
	if err != nil {
		return bracket{}, err
	}
	most, err := p.checkPotentials(ctx, rule.Paths, work.jobs)
	return bracket{least: upper.Inv(upper), most: most}, err
}

// checkWitness is condition Paths2: the paths inside avoid the forbidden edges, those
// beyond do not, and both lists have positive weights. It returns the squared distance
// of their means, which is positive as only one of them uses a forbidden edge.
func (p *pathSet) checkWitness(proof *PathsProof) (*big.Rat, error) {
	forbidden := make(map[int]bool)
	for _, number := range proof.Forbidden {
		if number < 1 || number > len(p.edges) {
			return nil, reject("Paths2", "there is no edge %d", number)
		}
		forbidden[number-1] = true
	}
	near, err := p.mean(proof.Inside, forbidden, false)
	if err != nil {
		return nil, err
	}
	far, err := p.mean(proof.Beyond, forbidden, true)
	if err != nil {
		return nil, err
	}
	d := far.minus(near)
	return d.dot(d), nil
}

func (p *pathSet) mean(paths []WeightedPath, forbidden map[int]bool, beyond bool) (vector, error) {
	if len(paths) == 0 {
		return nil, reject("Paths2", "the witness has no path on one side")
	}
	flow := scaled{numerators: make([]*big.Int, len(p.edges)), denominator: new(big.Int)}
	for i := range flow.numerators {
		flow.numerators[i] = new(big.Int)
	}
	for _, path := range paths {
		edges := make([]int, len(path.Edges))
		for k, number := range path.Edges {
			edges[k] = number - 1
		}
		meetsForbidden := slices.ContainsFunc(edges, func(i int) bool { return forbidden[i] })
		if path.Weight <= 0 || !p.isPath(edges) || meetsForbidden != beyond {
			return nil, reject("Paths2", "the edges %.200s are not a path with a positive weight on its side of the face", fmt.Sprint(path.Edges))
		}
		weight := big.NewInt(path.Weight)
		for _, i := range edges {
			flow.numerators[i].Add(flow.numerators[i], weight)
		}
		flow.denominator.Add(flow.denominator, weight)
	}
	return flow.vector(), nil
}

// deciding returns, in increasing order, the used edges that enter a junction, which is
// a node with two used edges into it, and are not the only way out of another.
//
// A path off a face has a deciding edge that no path on the face uses. Call such unused
// edges foreign. If a foreign edge is the only way into its head, then the path's next
// edge is foreign too, and there is one, since the face has a way into the sink. So the
// path has a first foreign edge into a junction. Were that the only way out of another
// junction, the path's edge into that one would be foreign, and earlier.
func (p *pathSet) deciding() []int {
	entering := make([]int, p.nodes)
	leaving := make([]int, p.nodes)
	for _, i := range p.used {
		entering[p.edges[i].head]++
		leaving[p.edges[i].tail]++
	}
	var edges []int
	for _, i := range p.used {
		e := p.edges[i]
		isOnlyWayOut := entering[e.tail] > 1 && leaving[e.tail] == 1
		if entering[e.head] > 1 && !isOnlyWayOut {
			edges = append(edges, i)
		}
	}
	slices.Sort(edges)
	return edges
}

// checkPotentials is condition Paths3: the scale is positive, and each deciding edge has
// a potential for each node. It returns an upper bound on 1/Φ².
//
// The sum of x over the foreign deciding edges is 0 on a face and at least 1 on every
// other path. Its squared norm is at most the number of deciding edges. For better,
// replace the coordinate of edge e by qₑ = eₑ − (π(head) − π(tail))/scale, for any π:
// the second term adds up to the same along every path. So 1/Φ² ≤ max ‖Σyₑqₑ‖² over 0/1 vectors y.
func (p *pathSet) checkPotentials(ctx context.Context, proof *PathsProof, jobs int) (*big.Rat, error) {
	deciding := p.deciding()
	if proof.Signs == nil && proof.Potentials == nil && proof.Scale == 0 {
		return big.NewRat(int64(len(deciding)), 1), nil
	}
	if len(p.used) > maxMeasuredEdges {
		return nil, fmt.Errorf("%w of %d edges for a bound from potentials", ErrTooLarge, maxMeasuredEdges)
	}
	hasWrongLength := func(potential []int64) bool { return len(potential) != p.nodes }
	if proof.Scale <= 0 || len(proof.Potentials) != len(deciding) || slices.ContainsFunc(proof.Potentials, hasWrongLength) {
		return nil, reject("Paths3", "there must be a positive scale, and %d lists of %d potentials", len(deciding), p.nodes)
	}
	if proof.Signs == nil || len(proof.Signs.Factor) != len(deciding)+1 {
		return nil, reject("Signs1", "there is no factor with %d rows", len(deciding)+1)
	}
	scale := big.NewInt(proof.Scale)
	normals := make(intMatrix, len(deciding))
	for k, potential := range proof.Potentials {
		for _, i := range p.used {
			entry := big.NewInt(potential[p.edges[i].tail])
			entry.Sub(entry, big.NewInt(potential[p.edges[i].head]))
			if i == deciding[k] {
				entry.Add(entry, scale)
			}
			normals[k] = append(normals[k], entry)
		}
	}
	gram, err := normals.gram(ctx, jobs)
	if err != nil {
		return nil, err
	}
	signs, err := checkSigns(ctx, gram, proof.Signs, jobs)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).Quo(signs.greatest(), squareOf(new(big.Rat).SetInt(scale))), nil
}
