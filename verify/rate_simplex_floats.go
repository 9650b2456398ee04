package verify

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/polycond/verify/internal/quadratic"
)

// The vectors of the simplex rule, found in floats. Lengths and angles are those of M.
//
// Let λᵢ(a) be the barycentric coordinates of a's projection onto the root's affine hull, qᵢ
// the gradient of λᵢ, and a⊥ what the projection leaves of a. Take z orthogonal to
// the root. Then every face has a gap of at least t, provided that
//
//	ρ(a) + 2⟨z,a⊥⟩ ≥ t·s(a),   where s(a) = 1 + Σ max(0, −λᵢ(a)),
//
// for each atom a off the root, with ρ(a) its rise. If B bounds ‖Σ qᵢ‖² over all subsets, the
// rule proves t − t²B/4 − ‖z‖². By duality the greatest such value is the least
//
//	β₀²/B + ‖Σ βₐ·a⊥/s(a)‖² + Σ βₐ·ρ(a)/s(a)
//
// over convex weights β, and it is attained at t = 2β₀/B and z = Σ βₐ·a⊥/s(a).

// A floatRoot is a root that is a simplex, in floats.
type floatRoot struct {
	metric    [][]float64
	origin    []float64   // r₁
	edges     [][]float64 // rᵢ − r₁
	gradients [][]float64 // qᵢ
	images    [][]float64 // M·qᵢ
}

// propose returns nil if floats do not see the root as a simplex.
func (r simplexRoot) propose(ctx context.Context) (*simplexProof, error) {
	rounded := r.inFloats()
	if rounded == nil {
		return nil, nil
	}
	proof := &simplexProof{longest: new(big.Rat)}
	if len(r.points) > 1 {
		proof.vectors = quadratic.RoundAll(rounded.gradients)
		if err := r.boundSums(ctx, proof); err != nil {
			return nil, err
		}
	}
	t, shift := r.bestLift(ctx, rounded, quadratic.Quotient(proof.longest.Num(), proof.longest.Denom()))
	proof.lift = quadratic.Round([]float64{max(t, 0)}).Rats()[0]
	proof.shift = quadratic.Round(shift)
	return proof, ctx.Err()
}

// inFloats solves for the qᵢ. With the edges e₂, …, e_k and their Gram matrix H, they are
// qᵢ = Σⱼ (H⁻¹)ᵢⱼ·eⱼ, and q₁ is minus their sum.
func (r simplexRoot) inFloats() *floatRoot {
	k := len(r.points)
	origin := r.atoms[r.points[0]].Floats()
	f := &floatRoot{metric: r.metric.Floats(len(origin)), origin: origin}
	for _, atom := range r.points {
		f.edges = append(f.edges, floats.SubTo(make([]float64, len(origin)), r.atoms[atom].Floats(), origin))
		f.gradients = append(f.gradients, make([]float64, len(origin)))
	}
	if k > 1 {
		gram := mat.NewSymDense(k-1, nil)
		for i := 1; i < k; i++ {
			image := quadratic.Times(f.metric, f.edges[i])
			for j := 1; j <= i; j++ {
				gram.SetSym(i-1, j-1, floats.Dot(image, f.edges[j]))
			}
		}
		var factor mat.Cholesky
		var inverse mat.SymDense
		isFinite := mat.Norm(gram, 1) <= math.MaxFloat64
		if !isFinite || !factor.Factorize(gram) || factor.InverseTo(&inverse) != nil { //nolint:misspell // gonum's name
			return nil
		}
		for i := 1; i < k; i++ {
			for j := 1; j < k; j++ {
				floats.AddScaled(f.gradients[i], inverse.At(i-1, j-1), f.edges[j])
			}
			floats.Sub(f.gradients[0], f.gradients[i])
		}
	}
	for _, gradient := range f.gradients {
		f.images = append(f.images, quadratic.Times(f.metric, gradient))
	}
	return f
}

// project returns a⊥ and s(a).
func (f *floatRoot) project(atom []float64) (rest []float64, spread float64) {
	offset := floats.SubTo(make([]float64, len(atom)), atom, f.origin)
	rest = slices.Clone(offset)
	spread = 1
	for i, image := range f.images {
		coordinate := floats.Dot(image, offset)
		if i == 0 {
			coordinate++ // λ₁ is 1 at the origin
		}
		floats.AddScaled(rest, -coordinate, f.edges[i])
		spread += max(0, -coordinate)
	}
	return rest, spread
}

// bestLift returns t and z. The dual program is a quadratic over the hull of the points
// (a⊥, 0, ρ(a))/s(a) and, unless the root is one point, (0, 1, 0).
func (r simplexRoot) bestLift(ctx context.Context, f *floatRoot, bound float64) (t float64, shift []float64) {
	m := len(f.origin)
	own := m        // the coordinate of β₀
	height := m + 1 // and of the rise
	var points [][]float64
	for _, atom := range r.others {
		rest, spread := f.project(r.atoms[atom].Floats())
		rise := r.rises[atom]
		point := slices.Concat(rest, []float64{0, quadratic.Quotient(rise.Num.Big(), rise.Den.Big())})
		floats.Scale(1/spread, point)
		points = append(points, point)
	}
	// Half of the objective has the Hessian diag(M, 1/B, 0).
	hessian := make([][]float64, m+2)
	for i := range hessian {
		hessian[i] = make([]float64, m+2)
		if i < m {
			copy(hessian[i], f.metric[i])
		}
	}
	if len(r.points) > 1 {
		hessian[own][own] = 1 / bound
		points = append(points, make([]float64, m+2))
		points[len(points)-1][own] = 1
	}
	linear := make([]float64, m+2)
	linear[height] = 0.5

	mix := quadratic.Estimate(ctx, hessian, linear, func(cost []float64) (int, []float64) {
		levels := make([]float64, len(points))
		for i, point := range points {
			levels[i] = floats.Dot(cost, point)
		}
		lowest := floats.MinIdx(levels)
		return lowest, points[lowest]
	})
	return 2 * mix.Point[own] * hessian[own][own], mix.Point[:m]
}
