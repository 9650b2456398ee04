package paper

import (
	"math/big"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// vertexFacet refutes the claim that Φ is at least the vertex-facet distance.
func (r *recomputation) vertexFacet() error {
	square := rational.FromInts([][]int64{{0, 0}, {1, 0}, {0, 1}, {1, 1}})
	bound, err := verify.VertexFacetDistanceSquared(r.ctx, square)
	if err != nil {
		return err
	}
	squared, err := r.phiSquared(square, nil)
	if err != nil {
		return err
	}
	r.add("Φ², unit square", "≥ "+show(bound), show(squared), squared.Cmp(bound) >= 0)
	r.remark("Φ is at most the vertex-facet distance, not at least.")
	return nil
}

// slopeBound refutes Premise 1 for f = u₁²/2 on the unit square, whose minimisers
// are a whole edge. At u = (ε,0) and u* = (0,1) it finds the greatest μ with
// ⟨∇f(u), u−u*⟩² ≥ 2μ‖u−u*‖²(f(u) − f*), which tends to 0 with ε.
func (r *recomputation) slopeBound() error {
	q := trough().Q
	greatestMu := func(epsilon *big.Rat) *big.Rat {
		u := rational.Vector{epsilon, whole(0)}
		d := u.Sub(rational.Ints(0, 1))
		slope := q.Form(u, d)
		return quo(mul(slope, slope), mul(d.Dot(d), q.Form(u, u)))
	}
	const size = 1000
	mu := greatestMu(big.NewRat(1, size))
	r.add("greatest μ at ε = 1/1000", "≥ μ, for any ε", show(mu), mu.Cmp(big.NewRat(1, size*size)) >= 0)
	r.remark("for f = u_1²/2 on the unit square, at u = (ε,0) and u* = (0,1), μ must be below ε², so no μ > 0 serves.")
	return nil
}

// scaledPair refutes Φ̄_g(Ā,x,z) = ‖ū−v̄‖_g, with g = 0. The longest segment ū−v̄ is
// t·Ā(x−z), and Φ̄_g is t‖Ā(x−z)‖_g, but ‖·‖_g is not homogeneous.
func (r *recomputation) scaledPair() error {
	atoms := rational.FromInts([][]int64{{0, 0}, {1, 1}})
	x := rational.Vector{big.NewRat(1, 2), big.NewRat(1, 2)}
	z := rational.Ints(1, 0)
	pair, err := verify.PairPhi(r.ctx, atoms, x, z)
	if err != nil {
		return err
	}
	normSquared := func(v rational.Vector) *big.Rat { return add(mul(v[0], v[0]), new(big.Rat).Abs(v[1])) }
	d := atoms.Combine(x.Sub(z))
	tSquared := quo(pair.Squared, d.Dot(d))
	r.compare("scaled Φ(Ā,x,z)²", normSquared(pair.U.Sub(pair.V)), mul(tSquared, normSquared(d)))
	r.remark("for the atoms (0,0) and (1,1), g = 0, x = (1/2,1/2) and z = e_1, only ≥ holds.")
	return nil
}

// compositeDecrease shows which way the second premise of Theorem 6 goes, on one step of f = u²/2
// from 1 towards −1, with L = 2. The bound on the decrease is ⟨∇f(u),v⟩²/(2L‖v‖²).
func (r *recomputation) compositeDecrease() error {
	u := whole(1)
	v := whole(-2)
	lipschitz := whole(2)
	f := func(u *big.Rat) *big.Rat { return quo(mul(u, u), whole(2)) }
	slope := mul(u, v)
	curvature := mul(lipschitz, mul(v, v))
	next := sub(u, mul(quo(slope, curvature), v))
	decrease := sub(f(u), f(next))
	bound := quo(mul(slope, slope), mul(whole(2), curvature))
	r.add("decrease in one step", "≤ "+show(bound), show(decrease), decrease.Cmp(bound) <= 0)
	r.remark("for f = u²/2 and L = 2, from 1 towards −1; ≥ is meant, and is what the proof uses.")
	return nil
}
