package paper

import (
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/faces/family"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// cubes is Example 1: Φ² = 1/m.
func (r *recomputation) cubes() error {
	return r.members("cube", []int64{2, 3, 6}, func(m int64) *big.Rat { return big.NewRat(1, m) })
}

// simplices is Example 2: Φ² = 4/m for even m, and 4/(m − 1/m) for odd m.
func (r *recomputation) simplices() error {
	return r.members("simplex", []int64{4, 7, 10}, func(m int64) *big.Rat {
		return quo(whole(4), sub(whole(m), big.NewRat(m%2, m)))
	})
}

func (r *recomputation) members(name string, sizes []int64, paper func(m int64) *big.Rat) error {
	for _, m := range sizes {
		atoms, err := family.Parse(fmt.Sprintf("%s:%d", name, m))
		if err != nil {
			return err
		}
		squared, err := r.phiSquared(atoms, nil)
		if err != nil {
			return err
		}
		r.compare(fmt.Sprintf("Φ², %s, m = %d", name, m), paper(m), squared)
	}
	return nil
}

// longTriangle is the example in which the localised measure is far above Φ.
func (r *recomputation) longTriangle() error {
	const far, n = 100, 5
	atoms := rational.Matrix{{whole(far), big.NewRat(1, 2)}}
	for i := int64(2); i <= n; i++ {
		atoms = append(atoms, rational.Vector{whole(0), big.NewRat(1, i)})
	}
	global, err := verify.Phi(r.ctx, atoms, verify.Options{})
	if err != nil {
		return err
	}
	local, err := r.phiSquared(atoms, atoms[0])
	if err != nil {
		return err
	}
	claimed := sub(big.NewRat(1, n), big.NewRat(1, n-1))
	r.compare(fmt.Sprintf("Φ², M = %d, n = %d", far, n), mul(claimed, claimed), global.Squared)
	r.add("localised bound² at a_1", fmt.Sprint("≥ ", far*far), show(local), local.Cmp(whole(far*far)) >= 0)
	var names []string
	for _, i := range global.Face {
		names = append(names, fmt.Sprint("a_", i+1))
	}
	r.remark("the paper's Φ = 1/n − 1/(n−1) is negative, and the face that is closest is %s, not the vertex a_n.",
		strings.Join(names, " "))
	return nil
}

// rightTriangle is the problem of Examples 4 and 5.
func rightTriangle(t *big.Rat) verify.Problem {
	return verify.Problem{Atoms: rational.FromInts([][]int64{{1, 1}, {1, 0}, {-1, 0}}).Scale(t), Objective: trough()}
}

// trough is f(u) = u₁²/2 + u₂.
func trough() verify.Quadratic {
	return verify.Quadratic{Q: rational.FromInts([][]int64{{1, 0}, {0, 0}}), B: rational.Ints(0, 1)}
}

// scaledPhi compares Φ̄_g² of the right triangle with the paper's closed form: 4t² below
// t = 1/8, and t − 1/16 from there on.
func (r *recomputation) scaledPhi(t *big.Rat) (*verify.Guarantee, error) {
	g, err := verify.Rate(r.ctx, rightTriangle(t), verify.RateOptions{})
	if err != nil {
		return nil, err
	}
	paper := sub(t, big.NewRat(1, 16))
	if t.Cmp(big.NewRat(1, 8)) < 0 {
		paper = mul(whole(4), mul(t, t))
	}
	r.compare("scaled Φ², t = "+t.RatString(), paper, g.MeasureSquared)
	return g, nil
}

// scaledTriangles is Example 5, where the bound of Proposition 3(b) has the square 4t²/(4t + 1).
func (r *recomputation) scaledTriangles() error {
	for _, t := range []*big.Rat{big.NewRat(1, 16), whole(1)} {
		g, err := r.scaledPhi(t)
		if err != nil {
			return err
		}
		bound, err := g.Proposition3Bound(r.ctx)
		if err != nil {
			return err
		}
		fourT := mul(whole(4), t)
		r.compare("Φ(Â,Z(g))², t = "+t.RatString(), quo(mul(fourT, t), add(fourT, whole(1))), bound)
	}
	return nil
}

// segment shows that Theorem 5's rate needs its cap of 1/2.
func (r *recomputation) segment() error {
	const t = 7
	problem := verify.Problem{Atoms: rational.FromInts([][]int64{{0, 0}, {1, t}}), Objective: trough()}
	g, err := verify.Rate(r.ctx, problem, verify.RateOptions{})
	if err != nil {
		return err
	}
	r.compare(fmt.Sprint("scaled Φ², t = ", t), whole(1+t), g.MeasureSquared)
	r.compare("r before its cap of 1/2", big.NewRat(1+t, 8), quo(g.MeasureSquared, mul(whole(8), g.DiameterSquared)))
	return nil
}
