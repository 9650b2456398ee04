package verify_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func exactNumber(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, err := rational.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// certifiedRate returns a rate, and what its certificate proves after a trip through a file.
func certifiedRate(t *testing.T, p verify.Problem, options verify.RateOptions, epsilon *big.Rat) (*verify.Guarantee, cert.Claim) {
	t.Helper()
	g, err := verify.Rate(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	c, err := g.Certificate(epsilon)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := c.Write(&file); err != nil {
		t.Fatal(err)
	}
	if c, err = cert.Read(&file); err != nil {
		t.Fatal(err)
	}
	claim, err := cert.Check(t.Context(), c, cert.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return g, claim
}

func TestRateCases(t *testing.T) {
	var cases []struct {
		Name, Rate string
		Optimum    string `json:"optimal_value"`
		Scaled     string `json:"scaled_phi_squared"`
		Problem    struct {
			Atoms     [][]string
			Objective struct {
				Q [][]string
				B []string
			}
		}
	}
	content, err := os.ReadFile("../testdata/cases/rates.json")
	if err := errors.Join(err, json.Unmarshal(content, &cases)); err != nil || len(cases) == 0 {
		t.Fatal(len(cases), err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			atoms, err1 := rational.ParseMatrix(c.Problem.Atoms)
			q, err2 := rational.ParseMatrix(c.Problem.Objective.Q)
			b, err3 := rational.ParseVector(c.Problem.Objective.B...)
			if err := errors.Join(err1, err2, err3); err != nil {
				t.Fatal(err)
			}
			p := verify.Problem{Atoms: atoms, Objective: verify.Quadratic{Q: q, B: b}}
			g, claim := certifiedRate(t, p, verify.RateOptions{}, big.NewRat(1, 1e6))
			if g.Rate.RatString() != c.Rate || g.Optimum.Value.RatString() != c.Optimum ||
				g.MeasureSquared.RatString() != c.Scaled || claim.Assumptions != nil {
				t.Errorf("r = %v, f* = %v, Φ̄² = %v, assuming %q", g.Rate, g.Optimum.Value, g.MeasureSquared, claim.Assumptions)
			}
		})
	}
}

func TestRatesWorkedByHand(t *testing.T) {
	var (
		square    = rational.FromInts([][]int64{{0, 0}, {1, 0}, {0, 1}, {1, 1}})
		wedge     = rational.FromInts([][]int64{{0, 0}, {4, 0}, {4, 1}}) // Φ² = 16/17, and 16 at the origin
		bowl      = verify.Quadratic{Q: rational.FromInts([][]int64{{1, 0}, {0, 2}})}
		firstAxis = rational.FromInts([][]int64{{1, 0}})
		one, two  = big.NewRat(1, 1), big.NewRat(2, 1)
		tiny      = exactNumber(t, "1e-400")
	)
	for _, c := range []struct {
		name        string
		problem     verify.Problem
		global      bool
		rate        string
		assumptions int
	}{
		{"stated", verify.Problem{Atoms: square, Objective: verify.Stated{Mu: one, Lipschitz: two}}, false, "1/32", 2},
		{"stated, localised", verify.Problem{Atoms: wedge,
			Objective: verify.Stated{Mu: one, Lipschitz: two, Minimiser: wedge[0]}}, false, "2/17", 3},
		{"stated, global all the same", verify.Problem{Atoms: wedge,
			Objective: verify.Stated{Mu: one, Lipschitz: two, Minimiser: wedge[0]}}, true, "2/289", 2},
		{"stated composite", verify.Problem{Atoms: square,
			Objective: verify.Stated{Mu: one, Lipschitz: two, E: firstAxis}}, false, "1/16", 3},
		{"stated composite with b: φ² = 1/2 and γ = 4", verify.Problem{Atoms: square,
			Objective: verify.Stated{Mu: one, Lipschitz: two, E: firstAxis, B: rational.Ints(0, 1), GradientBound: two}}, false, "1/544", 4},
		{"Theorem 4, localised", verify.Problem{Atoms: wedge, Objective: bowl, Step: verify.LipschitzStep}, false, "2/17", 0},
		{"Theorem 4, global", verify.Problem{Atoms: wedge, Objective: bowl, Step: verify.LipschitzStep}, true, "2/289", 0},
		{"Theorem 4, a larger L", verify.Problem{Atoms: wedge, Objective: bowl, Step: verify.LipschitzStep,
			Lipschitz: big.NewRat(4, 1)}, false, "1/17", 0},
		{"Theorem 4, beyond float64", verify.Problem{Atoms: wedge, Step: verify.LipschitzStep,
			Objective: verify.Quadratic{Q: rational.FromInts([][]int64{{3, 1}, {1, 3}}).Scale(tiny)}}, false, "2/17", 0},
		{"Theorem 6, h = 3z²/2 and b = 3e₂: Φ̄² = 3/4", verify.Problem{Atoms: square, Step: verify.CompositeStep,
			Objective: verify.Quadratic{Q: rational.FromInts([][]int64{{3}}), E: firstAxis, B: rational.Ints(0, 3)}}, false, "3/32", 0},
		{"least squares", verify.Problem{Atoms: square,
			Objective: verify.LeastSquares{X: firstAxis, Y: rational.Ints(2)}}, false, "1/4", 0},
		{"linear", verify.Problem{Atoms: square,
			Objective: verify.Quadratic{Q: bowl.Q.Scale(new(big.Rat)), B: rational.Ints(1, 2)}}, false, "1/2", 0},
		{"logistic: μ = 1, L = 5/4", verify.Problem{Atoms: square,
			Objective: verify.Logistic{X: firstAxis, Y: rational.Ints(-1), Ridge: one}}, false, "1/40", 0},
		{"logistic on predictions", verify.Problem{Atoms: square,
			Objective: verify.Logistic{X: firstAxis, Y: rational.Ints(-1), Ridge: one, RidgeOnPredictions: true}}, false, "1/10", 0},
		{"logistic on predictions with b: γ = 4", verify.Problem{Atoms: square, Objective: verify.Logistic{
			X: firstAxis, Y: rational.Ints(-1), B: rational.Ints(0, 1), Ridge: one, RidgeOnPredictions: true}}, false, "1/340", 0},
		{"a rate beyond float64", verify.Problem{Atoms: square, Objective: verify.Stated{Mu: tiny, Lipschitz: one}}, false, "625e-404", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			g, claim := certifiedRate(t, c.problem, verify.RateOptions{Global: c.global}, big.NewRat(1, 1e6))
			if g.Rate.Cmp(exactNumber(t, c.rate)) != 0 || len(claim.Assumptions) != c.assumptions {
				t.Errorf("r = %v, assuming %q", g.Rate, claim.Assumptions)
			}
		})
	}
}

func TestRateRefusesBadProblems(t *testing.T) {
	segment, one := rational.FromInts([][]int64{{0, 0}, {1, 1}}), big.NewRat(1, 1)
	on := func(objective verify.Objective) verify.Problem {
		return verify.Problem{Atoms: segment, Objective: objective}
	}
	tilted := verify.Quadratic{Q: rational.FromInts([][]int64{{2, 1}, {1, 2}})}
	for want, p := range map[string]verify.Problem{
		"atoms:":                    {},
		"the objective is <nil>":    on(nil),
		"is *verify.Quadratic":      on((*verify.Quadratic)(nil)),
		"Q has 0 rows":              on(verify.Quadratic{}),
		"not symmetric":             on(verify.Quadratic{Q: rational.FromInts([][]int64{{1, 1}, {0, 1}})}),
		"in the direction (-2, 1)":  on(verify.Quadratic{Q: rational.FromInts([][]int64{{1, 2}, {2, 1}})}),
		"b has 1 entries":           on(verify.Quadratic{Q: tilted.Q, B: rational.Ints(1)}),
		"X has 1 columns":           on(verify.LeastSquares{X: rational.Identity(1)}),
		"y has 0 entries":           on(verify.LeastSquares{X: segment}),
		"label 2 of y is 3":         on(verify.Logistic{X: segment, Y: rational.Ints(1, 3), Ridge: one}),
		"ridge must be positive":    on(verify.Logistic{X: segment, Y: rational.Ints(1, 1), Ridge: big.NewRat(-1, 1)}),
		"mu must be positive":       on(verify.Stated{}),
		"at least mu":               on(verify.Stated{Mu: one, Lipschitz: big.NewRat(1, 2)}),
		"a bound on the gradient":   on(verify.Stated{Mu: one, Lipschitz: one, E: segment, B: segment[1]}),
		"only Theorem 4":            on(verify.Stated{Mu: one, Lipschitz: one, E: segment, Minimiser: segment[1]}),
		"the same at every point":   on(verify.LeastSquares{X: rational.FromInts([][]int64{{1, -1}}), Y: rational.Ints(5)}),
		"not strongly convex":       {Atoms: segment, Objective: verify.LeastSquares{X: segment, Y: segment[1]}, Step: verify.LipschitzStep},
		"needs a quadratic":         {Atoms: segment, Objective: verify.Stated{Mu: one, Lipschitz: one}, Step: verify.ExactStep},
		"uses no Lipschitz":         {Atoms: segment, Objective: tilted, Lipschitz: one},
		"too small; 3 will do":      {Atoms: segment, Objective: tilted, Step: verify.LipschitzStep, Lipschitz: big.NewRat(29, 10)},
		"step rule 9":               {Atoms: segment, Objective: tilted, Step: 9},
		"past the limit of 1000 fo": {Atoms: rational.Matrix{rational.Zeros(1001)}, Objective: verify.LeastSquares{}},
	} {
		if _, err := verify.Rate(t.Context(), p, verify.RateOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestIterationsAreTheLeast(t *testing.T) {
	reaches := func(rate *big.Rat, k *big.Int, epsilon *big.Rat) bool {
		base := new(big.Rat).Sub(big.NewRat(1, 1), rate)
		power := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), k, nil), new(big.Int).Exp(base.Denom(), k, nil))
		return power.Cmp(new(big.Rat).Mul(epsilon, epsilon)) <= 0
	}
	nearlyTied := "0.80" + strings.Repeat("9", 300)
	for _, rate := range []string{"1/2", "1/10", "19/100", "15/512"} {
		for _, epsilon := range []string{"1/1024", "0.9", "0.81", nearlyTied, "0." + strings.Repeat("9", 400), "1e-6", "1e-40"} {
			r, e := exactNumber(t, rate), exactNumber(t, epsilon)
			k, err := verify.Iterations(r, e)
			if err != nil || !reaches(r, k, e) || reaches(r, new(big.Int).Sub(k, big.NewInt(1)), e) {
				t.Errorf("r = %s, ε = %.20s: k = %v, %v", rate, epsilon, k, err)
			}
		}
	}
	// Far beyond exact powers, k is 2·log(1/ε)/r, and log 2 = 0.693147180559945309417232121458.
	for _, rate := range []string{"1e-40", "1e-77", "1e-4000"} {
		k, err := verify.Iterations(exactNumber(t, rate), big.NewRat(1, 2))
		if err != nil || !strings.HasPrefix(k.String(), "138629436111989061883446424291") {
			t.Errorf("r = %s: k = %.40s, %v", rate, k, err)
		}
	}
	for _, bad := range []*big.Rat{nil, new(big.Rat), big.NewRat(1, 1)} {
		_, err1 := verify.Iterations(bad, big.NewRat(1, 2))
		if _, err2 := verify.Iterations(big.NewRat(1, 2), bad); err1 == nil || err2 == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}
