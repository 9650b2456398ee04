package paper

import (
	"math/big"

	"example.com/polycond/rational"
)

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

// compositeDecrease shows which way the second premise of Theorem 6 goes, on one step of f = u²/2
// from 1 towards −1, with L = 2.
func (r *recomputation) compositeDecrease() error {
	u, v, lipschitz := whole(1), whole(-2), whole(2)
	f := func(u *big.Rat) *big.Rat { return quo(mul(u, u), whole(2)) }
	slope, curvature := mul(u, v), mul(lipschitz, mul(v, v))
	decrease := sub(f(u), f(sub(u, mul(quo(slope, curvature), v))))
	bound := quo(mul(slope, slope), mul(whole(2), curvature))
	r.add("decrease in one step", "≤ "+show(bound), show(decrease), decrease.Cmp(bound) <= 0)
	r.remark("for f = u²/2 and L = 2, from 1 towards −1; ≥ is meant, and is what the proof uses.")
	return nil
}
