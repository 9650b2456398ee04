package verify

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/geometry/symmetry"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/search"
)

// What the exact distance would cost. The unit is about a second of one core, but nothing
// is timed: the estimate comes from sizes, ranks and symmetries, so the same problem gets
// the same answer everywhere. The constants were fitted to lassos, projections and quadratics
// on simplices, with 15 to 120 coordinates of 1 to 17 digits. The first two are doubled, as
// that work is not shared between cores.
const (
	secondsPerEliminatedBit = 2e-8   // see eliminationCost
	secondsPerDenseEntry    = 8e-6   // see setupCost
	secondsPerScreenedFace  = 1.5e-7 // the float screen dismisses it
	secondsPerSolvedFace    = 1.6e-5 // it needs a nearest pair of its own; see costOfFace
	secondsPerStabiliser    = 2e-8   // times d⁴, for the groups of a walk that only symmetry makes possible
	secondsPerFacet         = 1.5e-5
)

// A walkCost is an estimate in seconds.
type walkCost struct {
	likely   float64 // right for the usual polytopes, and otherwise too low
	worst    float64 // as if the root had the most faces that its size allows
	obstacle string  // the greatest part of it, in words
}

// eliminationCost estimates exact elimination on a matrix of the given rank, or on the
// identity for nil. Each entry is updated rank times, and grows to rank times its bits.
func eliminationCost(a rational.Matrix, rank int) float64 {
	return secondsPerEliminatedBit * max(bitsIn(a), float64(rank)) * float64(rank) * float64(rank)
}

// bitsIn returns about the total length of the entries, with each row over one denominator.
func bitsIn(a rational.Matrix) float64 {
	bits := 0
	for _, row := range a {
		longest := 0 // of the denominators, which are mostly powers of ten or of two
		for _, x := range row {
			longest = max(longest, x.Denom().BitLen())
		}
		for _, x := range row {
			if x.Sign() != 0 {
				bits += x.Num().BitLen() + longest - x.Denom().BitLen()
			}
		}
	}
	return float64(bits)
}

// setupCost estimates the search's orthogonal basis. A linear term makes its metric dense,
// with long entries, however simple M is.
func setupCost(atoms, metric rational.Matrix, rank int, hasLinear bool) float64 {
	m := atoms.Columns()
	rank = min(rank, len(atoms))
	cost := eliminationCost(metric, rank)
	if hasLinear {
		cost += secondsPerDenseEntry * float64(m) * float64(m) * float64(rank)
	}
	return cost
}

// A walkOutline is what the cost of a walk depends on, besides its setup.
type walkOutline struct {
	atoms, metric rational.Matrix
	rank          int      // of the metric
	root          []int    // the atoms of the face whose faces are visited
	levels        []string // a text for each atom, which symmetries must keep
	perFace       float64
}

// estimateWalk looks no closer than it must to compare the cost with limit.
func (j *rateJob) estimateWalk(ctx context.Context, limit float64) (walkCost, error) {
	atoms := j.polytope.atoms
	hasLinear := j.Step != LipschitzStep && j.f.isQuadratic()
	tooLarge := walkCost{likely: math.Inf(1), worst: math.Inf(1), obstacle: fmt.Sprintf("exact elimination on %d coordinates", atoms.Columns())}
	// The rank is dear to find, and the minimiser's corral shows that it is at least this.
	if j.optimum != nil && setupCost(atoms, j.Metric, len(j.optimum.mix.Atoms)-1, hasLinear) > limit {
		return tooLarge, nil
	}
	rank, err := await(ctx, func() (int, error) { return rankOf(j.Metric, j.f.rankBound()), nil })
	if err != nil {
		return walkCost{}, err
	}
	setup := setupCost(atoms, j.Metric, rank, hasLinear)
	if setup > limit {
		return tooLarge, nil
	}
	outline := wholeWalk(atoms)
	outline.metric = j.Metric
	outline.rank = rank
	if err := j.narrowToRoot(ctx, &outline); err != nil {
		return walkCost{}, err
	}
	return outline.cost(ctx, setup, limit, j.options.Search)
}

// estimatePlainWalk estimates the walk for the Euclidean Φ.
func estimatePlainWalk(ctx context.Context, atoms rational.Matrix, options Options) (walkCost, error) {
	return wholeWalk(atoms).cost(ctx, 0, affordableWalk, options)
}

func wholeWalk(atoms rational.Matrix) walkOutline {
	return walkOutline{
		atoms:   atoms,
		rank:    atoms.Columns(),
		root:    allAtoms(len(atoms)),
		levels:  make([]string, len(atoms)),
		perFace: secondsPerScreenedFace,
	}
}

// cost looks for symmetries only if they could bring it within the limit.
func (w walkOutline) cost(ctx context.Context, setup, limit float64, options Options) (cost walkCost, err error) {
	size := measureRoot(w.atoms.Rows(w.root), w.rank)
	setup += size.likelyFacets() * secondsPerFacet
	order := 1.0
	if setup <= limit && setup+size.likelyFaces()*w.perFace > limit && !options.NoSymmetry {
		order, err = symmetryOrder(ctx, w.atoms, w.metric, w.levels, w.root)
		setup += secondsPerStabiliser * math.Pow(float64(size.dimension), 4)
	}
	return walkCost{
		likely:   setup + size.likelyFaces()/order*w.perFace,
		worst:    setup + size.mostFaces()/order*w.perFace,
		obstacle: fmt.Sprintf("a walk over the faces of a polytope with %d atoms and dimension %d", size.points, size.dimension),
	}, err
}

// narrowToRoot restricts the walk to the minimiser's face, if the theorem does.
func (j *rateJob) narrowToRoot(ctx context.Context, w *walkOutline) error {
	if j.Step != LipschitzStep && j.f.isQuadratic() {
		var rises []intvec.Ratio
		w.root, rises = j.polytope.lowestAtoms(j.optimum.mix.Gradient)
		for i, rise := range rises {
			w.levels[i] = rise.Float().Big().Text('p', 0)
		}
		w.perFace = j.costOfFace(rises)
		return nil
	}
	point := j.localisingPoint()
	if point == nil {
		return nil
	}
	s, err := search.New(ctx, search.Query{Atoms: w.atoms, Point: point}, search.Settings{Jobs: 1})
	if err != nil {
		return err
	}
	w.root = s.Outcome().Root
	for _, i := range w.root {
		w.levels[i] = "root"
	}
	return nil
}

func allAtoms(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// costOfFace tells the two kinds of walk apart. Where the linear term keeps the other atoms
// well above the root, the screen dismisses nearly every face. Where it does not, few.
func (j *rateJob) costOfFace(rises []intvec.Ratio) float64 {
	if j.best == nil {
		return secondsPerScreenedFace
	}
	// The rises are those of ∇f(u*), in units of one over its denominator.
	well := new(big.Rat).SetInt(j.optimum.mix.Gradient.Denominator)
	well.Mul(well, j.Mu)
	well.Mul(well, j.best.squared)
	threshold := intvec.RatioOf(well.Add(well, well))
	if slices.ContainsFunc(rises, func(rise intvec.Ratio) bool { return rise.Num.Sign() > 0 && rise.Cmp(threshold) < 0 }) {
		// That takes products with M, which slow down as its entries pass a word or two.
		const bitsToDouble = 100
		m := float64(len(j.f.linear))
		return secondsPerSolvedFace * m * (1 + bitsIn(j.Metric)/(m*m)/bitsToDouble)
	}
	return secondsPerScreenedFace
}

// A rootSize is what the number of a root's faces is guessed from.
type rootSize struct {
	points, dimension    int
	isCentrallySymmetric bool
}

func measureRoot(root rational.Matrix, metricRank int) rootSize {
	var points [][]uint64
	distinct := make(map[string]bool)
	for _, atom := range root {
		point := residuesOf(atom)
		if key := fmt.Sprint(point); !distinct[key] {
			distinct[key] = true
			points = append(points, point)
		}
	}
	// The mirror image of a point is twice the centroid less that point.
	twiceCentre := make([]uint64, root.Columns())
	share := 2 * inverseResidue(uint64(len(points))) % modulus
	for _, point := range points {
		for j, x := range point {
			twiceCentre[j] = (twiceCentre[j] + share*x) % modulus
		}
	}
	size := rootSize{points: len(points), isCentrallySymmetric: true}
	var offsets [][]uint64
	for _, point := range points {
		size.isCentrallySymmetric = size.isCentrallySymmetric && distinct[fmt.Sprint(minusResidues(twiceCentre, point))]
		offsets = append(offsets, minusResidues(point, points[0]))
	}
	size.dimension = rankOfResidues(offsets, metricRank)
	return size
}

// likelyFaces is exact for a simplex, a box and an l1 ball. A centrally symmetric polytope
// is thought to have at least 3^d faces, and any other has at least 2^(d+1).
func (s rootSize) likelyFaces() float64 {
	d := float64(s.dimension)
	if s.isCentrallySymmetric {
		return math.Pow(3, d)
	}
	return math.Pow(2, d+1) * math.Pow(float64(s.points)/(d+1), math.Log2(1.5))
}

// likelyFacets matters for the l1 ball, whose 2^d facets no symmetry spares. For it, for a
// box and for what lies between them, vertices times facets is about d·2^(d+1).
func (s rootSize) likelyFacets() float64 {
	d := float64(s.dimension)
	if s.isCentrallySymmetric {
		return d * math.Pow(2, d+1) / float64(s.points)
	}
	return d + 1
}

// mostFaces is about the number of faces of a cyclic polytope, which has the most. It has
// at most 2·C(n − ⌈d/2⌉, ⌊d/2⌋) facets, and no facet brings more than 2^d faces.
func (s rootSize) mostFaces() float64 {
	half := s.dimension / 2
	facets := 2.0
	for i := range half {
		facets *= float64(s.points-(s.dimension-half)-i) / float64(i+1)
	}
	return min(facets*math.Pow(2, float64(s.dimension)), math.Pow(2, float64(s.points)))
}

// symmetryOrder estimates how many symmetries keep the levels and move the root.
func symmetryOrder(ctx context.Context, atoms, metric rational.Matrix, levels []string, root []int) (float64, error) {
	points := intvec.Points(atoms)
	form := intvec.NewForm(metric)
	first, pointOf := space.Distinct(points, form)
	labels := make([]int32, len(first))
	firstAt := make(map[string]int32)
	for p, atom := range first {
		if _, seen := firstAt[levels[atom]]; !seen {
			firstAt[levels[atom]] = int32(p)
		}
		labels[p] = firstAt[levels[atom]]
	}
	generators, err := symmetry.Generators(ctx, intvec.Select(points, first), form, labels)
	if err != nil {
		return 0, err
	}
	var rootPoints []int32
	for _, atom := range root {
		rootPoints = append(rootPoints, pointOf[atom])
	}
	return symmetry.EstimateOrder(len(first), generators, rootPoints), nil
}
