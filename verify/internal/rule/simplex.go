package rule

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// A simplex is the atoms a₀, …, aₙ with the Gram matrix H of the edges aᵢ − a₀. A vector
// x of n integers stands for the direction Σ xᵢ(aᵢ − a₀).
//
// Its Φ is its width: 1/Φ² is the greatest yᵀH⁻¹y over the 0/1 vectors y, each of
// which parts the atoms into a face and the opposite face.
type simplex struct {
	atoms       rational.Matrix
	points      dense.Matrix // the atoms times common
	common      *big.Int
	gram        dense.Matrix // H times denominator
	denominator *big.Int
}

// solveSimplex needs distinct atoms, and gives [ErrNoRule] unless they are affinely
// independent under the metric.
func (s *Solver) solveSimplex(ctx context.Context, atoms, metric rational.Matrix) (*Outcome, error) {
	if len(atoms) > atoms.Columns()+1 {
		return nil, ErrNoRule
	}
	patient, release := parallel.WithGrace(ctx)
	defer release()
	t, err := newSimplex(patient, s.Jobs, atoms, metric)
	if err != nil {
		return nil, ctx.Err()
	}
	if t.isRegular() {
		return t.solveRegular(), nil
	}
	search, err := newWidthSearch(patient, s.Jobs, t)
	if err != nil && patient.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return search.run(ctx, s), nil
}

func newSimplex(ctx context.Context, jobs int, atoms, metric rational.Matrix) (*simplex, error) {
	t := &simplex{atoms: atoms}
	t.points, t.common = dense.FromRationals(atoms)
	t.denominator = new(big.Int).Mul(t.common, t.common)
	var edges dense.Matrix
	for _, point := range t.points[1:] {
		edge := slices.Clone(point)
		for j, origin := range t.points[0] {
			if origin.Sign() != 0 {
				edge[j] = new(big.Int).Sub(point[j], origin)
			}
		}
		edges = append(edges, edge)
	}
	images := edges
	var err error
	if metric != nil {
		form, divisor := dense.FromRationals(metric)
		t.denominator.Mul(t.denominator, divisor)
		images, err = dense.MulTransposed(ctx, jobs, edges, form)
		if err != nil {
			return nil, err
		}
	}
	t.gram, err = dense.MulSymmetric(ctx, jobs, images, edges)
	return t, err
}

// eachEdge calls visit with the squared length of every edge, times the denominator.
func (t *simplex) eachEdge(visit func(squared *big.Int)) {
	var squared big.Int
	for i, row := range t.gram {
		visit(row[i])
		for j, product := range row[:i] {
			squared.Sub(row[i], squared.Lsh(product, 1))
			visit(squared.Add(&squared, t.gram[j][j]))
		}
	}
}

func (t *simplex) isRegular() bool {
	regular := t.gram[0][0].Sign() > 0
	t.eachEdge(func(squared *big.Int) { regular = regular && squared.Cmp(t.gram[0][0]) == 0 })
	return regular
}

func (t *simplex) diameter() Diameter {
	longest := new(big.Int)
	t.eachEdge(func(squared *big.Int) {
		if squared.Cmp(longest) > 0 {
			longest.Set(squared)
		}
	})
	return Diameter{Squared: new(big.Rat).SetFrac(longest, t.denominator)}
}

// solveRegular joins the centres of two halves. All ways to halve the atoms tie, so a
// search would have to visit each.
func (t *simplex) solveRegular() *Outcome {
	count := len(t.atoms)
	half := count / 2
	x := slices.Concat(
		slices.Repeat([]*big.Int{big.NewInt(int64(half - count))}, half-1),
		slices.Repeat([]*big.Int{big.NewInt(int64(half))}, count-half))
	outcome := t.outcomeAlong(x)
	outcome.Lower = outcome.Upper
	outcome.Method = "the rule for a regular simplex"
	outcome.Proof = named("regular_simplex")
	return outcome
}

// weightsOf returns x with x₀ = −Σxᵢ before it, so that its direction is Σ xᵢaᵢ, and the
// sum of the positive weights.
func weightsOf(x []*big.Int) (weights []*big.Int, mass *big.Int) {
	weights = slices.Concat([]*big.Int{new(big.Int)}, x)
	for _, entry := range x {
		weights[0].Sub(weights[0], entry)
	}
	mass = new(big.Int)
	for _, weight := range weights {
		if weight.Sign() > 0 {
			mass.Add(mass, weight)
		}
	}
	return weights, mass
}

// distanceAlong returns the squared distance between the means of the atoms with a
// positive weight in x and of those with a negative one.
func (t *simplex) distanceAlong(x []*big.Int) *big.Rat {
	_, mass := weightsOf(x)
	divisor := new(big.Int).Mul(mass, mass)
	return new(big.Rat).SetFrac(dot(x, apply(t.gram, x)), divisor.Mul(divisor, t.denominator))
}

// outcomeAlong has the upper bound from an x that is not 0. Its face is the side with
// fewer atoms.
func (t *simplex) outcomeAlong(x []*big.Int) *Outcome {
	weights, mass := weightsOf(x)
	sides := make(map[int][]int)
	for i, weight := range weights {
		sides[weight.Sign()] = append(sides[weight.Sign()], i)
	}
	face := sides[-1]
	opposite := sides[1]
	if len(opposite) < len(face) {
		face, opposite = opposite, face
	}
	mean := func(side []int) rational.Vector {
		sizes := slices.Repeat([]*big.Int{new(big.Int)}, len(weights))
		for _, i := range side {
			sizes[i] = new(big.Int).Abs(weights[i])
		}
		divisor := new(big.Int).Mul(mass, t.common)
		var point rational.Vector
		for _, coordinate := range apply(t.points.Transpose(), sizes) {
			point = append(point, new(big.Rat).SetFrac(coordinate, divisor))
		}
		return point
	}
	return &Outcome{
		Upper:     t.distanceAlong(x),
		Dimension: len(x),
		Diameter:  t.diameter(),
		Face:      []string{NameAtoms(face)},
		Points:    func() (near, far rational.Vector) { return mean(face), mean(opposite) },
		Locate:    Among(t.atoms, face, nil),
	}
}

func dot(v, w []*big.Int) *big.Int {
	total := new(big.Int)
	var term big.Int
	for i, x := range v {
		total.Add(total, term.Mul(x, w[i]))
	}
	return total
}

func apply(m dense.Matrix, x []*big.Int) []*big.Int {
	image := make([]*big.Int, len(m))
	for i, row := range m {
		image[i] = dot(row, x)
	}
	return image
}
