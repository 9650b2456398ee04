package cert

import (
	"cmp"
	"encoding/json"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// storedRate reads one of the stored certificates, which must always open. Its name is of
// version 1 unless it starts with "v2/".
func storedRate(t testing.TB, name string) *Certificate {
	t.Helper()
	folder, name := path.Split(name)
	file, err := os.Open(path.Join("testdata", cmp.Or(folder, "v1"), "rate-"+name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	c, err := Read(file)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestStoredRateCertificates(t *testing.T) {
	for name, want := range map[string]struct {
		rate        string
		assumptions int
	}{
		"quadratic": {"15/512 by Theorem 5", 0}, "localised": {"2/17 by Theorem 4", 0},
		"composite": {"3/32 by Theorem 6", 0}, "least-squares": {"1/4 by Theorem 5", 0},
		"logistic": {"1/340 by Theorem 6", 0}, "stated": {"2/17 by Theorem 4", 3},
		"stated-composite": {"1/544 by Theorem 6", 4},
		"v2/simplex":       {"26123/8000000 by Theorem 5", 0}, "v2/vertex": {"9/128 by Theorem 5", 0},
		"v2/shape": {"300619/886969728000 by Theorem 5", 0}, "v2/no-ridge": {"10498989501/1000000000000 by an extension of Theorem 6", 0},
	} {
		claim, err := Check(t.Context(), storedRate(t, name), Options{})
		if err != nil || !strings.Contains(claim.Statement, "r = "+want.rate) || len(claim.Assumptions) != want.assumptions {
			t.Errorf("%s: %+v, %v", name, claim, err)
		}
	}
}

// claiming changes the distance of a claim by Theorem 5, and its rate to match.
func claiming(distance string) func(*Certificate) {
	return func(c *Certificate) {
		rate, _ := new(big.Rat).SetString(distance)
		diameter, _ := new(big.Rat).SetString(c.DiameterSquared)
		c.DistanceSquared = distance
		c.Rate = rate.Quo(rate, productOf(big.NewRat(8, 1), diameter)).RatString()
	}
}

// Most forgeries keep the rest of the claim in step with the lie, so that only
// one condition stands in their way.
func TestRateForgeries(t *testing.T) {
	for _, forgery := range []struct {
		condition, name, stored string
		forge                   func(*Certificate)
	}{
		{"G1", "no claim", "quadratic", func(c *Certificate) { c.RateClaim = nil }},
		{"G2", "no proof", "quadratic", func(c *Certificate) { c.Proof = nil }},
		{"G2", "a decimal", "quadratic", func(c *Certificate) { c.Epsilon = "0.5" }},
		{"G2", "a wide E", "composite", func(c *Certificate) { c.Function.E = [][]string{{"1", "0", "0"}} }},
		{"R1", "unknown type", "quadratic", func(c *Certificate) { c.Function.Type = "cubic" }},
		{"R1", "an unread ridge", "least-squares", func(c *Certificate) { c.Function.Ridge = "1" }},
		{"R1", "a quadratic passed off as stated", "localised", func(c *Certificate) { c.Function.Type = "stated" }},
		{"R1", "too many coordinates", "quadratic", func(c *Certificate) { c.Atoms = [][]string{strings.Fields(strings.Repeat("0 ", 1001))} }},
		{"R2", "an indefinite Q", "quadratic", func(c *Certificate) { c.Function.Q[1][1] = "-1/1000000" }},
		{"R2", "an asymmetric Q", "quadratic", func(c *Certificate) { c.Function.Q[0][1] = "1" }},
		{"R2", "a Q that is not square", "composite", func(c *Certificate) { c.Function.Q = [][]string{{"3"}, {"3"}} }},
		{"R2", "a label that steepens the loss", "logistic", func(c *Certificate) { c.Function.Y[0] = "100" }},
		{"R2", "a negative gradient bound", "stated-composite", func(c *Certificate) { c.Function.GradientBound = "-2" }},
		{"R3", "Theorem 7", "quadratic", func(c *Certificate) { c.Theorem = 7 }},
		{"R3", "exact search on a logistic loss", "logistic", func(c *Certificate) { c.Theorem = 5 }},
		{"R3", "Theorem 5 with a larger mu", "quadratic", func(c *Certificate) { c.Mu, c.Rate = "2", "15/256" }},
		{"R3", "Theorem 5 localised", "quadratic", func(c *Certificate) { c.Localised = true }},
		{"R3", "localised at no minimiser", "stated", func(c *Certificate) { c.Function.Minimiser = nil }},
		{"R3", "an unchecked optimum", "stated", func(c *Certificate) { c.OptimalValue = "0" }},
		{"R3", "no minimiser", "quadratic", func(c *Certificate) { c.Minimiser = nil }},
		{"R3", "Φ(Ā) in place of its bound", "logistic", func(c *Certificate) { c.ScaledBound, c.Rate = "", "1/20" }},
		{"R3", "no gradient bound", "stated-composite", func(c *Certificate) { c.Function.GradientBound = "" }},
		{"R3", "Theorem 4 on a composite", "stated-composite", func(c *Certificate) { c.Theorem = 4 }},
		{"R4", "mu too large", "localised", func(c *Certificate) { c.Mu, c.Rate = "2", "4/17" }},
		{"R4", "L too small", "localised", func(c *Certificate) { c.Lipschitz, c.Rate = "1", "4/17" }},
		{"R4", "L without the loss", "logistic", func(c *Certificate) { c.Lipschitz, c.Rate = "1", "1/272" }},
		{"R4", "mu above L", "stated", func(c *Certificate) { c.Mu, c.Rate = "4", "8/17" }},
		{"R4", "both negative", "stated", func(c *Certificate) { c.Mu, c.Lipschitz = "-2", "-1" }},
		{"R5", "not the minimiser", "quadratic", func(c *Certificate) { c.Minimiser, c.OptimalValue = []Weight{{2, "1"}}, "1/2" }},
		{"R5", "weights that sum to 0", "quadratic", func(c *Certificate) { c.Minimiser = []Weight{} }},
		{"R5", "a point outside", "least-squares", func(c *Certificate) { c.Minimiser, c.OptimalValue = []Weight{{1, "-1"}, {2, "2"}}, "0" }},
		{"R5", "no such atom", "quadratic", func(c *Certificate) { c.Minimiser[0].Atom = 4 }},
		{"R6", "another optimum", "quadratic", func(c *Certificate) { c.OptimalValue = "-1/1000000000000" }},
		{"R6", "another constant", "quadratic", func(c *Certificate) { c.Function.Constant = "1" }},
		{"R7", "a small diameter", "quadratic", func(c *Certificate) { c.DiameterSquared, c.Rate = "2", "15/256" }},
		{"R7", "no diameter", "quadratic", func(c *Certificate) { c.DiameterSquared, c.Rate = "0", "1/2" }},
		{"R8", "a large bound", "logistic", func(c *Certificate) { c.ScaledBound, c.Rate = "1/33", "1/330" }},
		{"R8", "a larger gradient", "stated-composite", func(c *Certificate) { c.Function.GradientBound = "3" }},
		{"R8", "above φ²/2", "stated-composite", func(c *Certificate) {
			c.Function.GradientBound, c.DistanceSquared, c.ScaledBound = "0", "1/100", "1/101"
		}},
		{"R8", "above φ/√8", "stated-composite", func(c *Certificate) {
			c.Function.GradientBound, c.DistanceSquared, c.ScaledBound = "0", "8", "2"
		}},
		{"R9", "a faster rate", "quadratic", func(c *Certificate) { c.Rate = "15/511" }},
		{"R9", "Theorem 4's divisor", "composite", func(c *Certificate) { c.Rate = "3/16" }},
		{"R9", "no cap", "quadratic", func(c *Certificate) { c.DistanceSquared, c.Rate = "32", "1" }},
		{"R9", "a rate of 0", "quadratic", func(c *Certificate) { c.DistanceSquared, c.Rate = "0", "0" }},
		{"R10", "one iteration fewer", "quadratic", func(c *Certificate) { c.Iterations = "929" }},
		{"R10", "a smaller epsilon", "quadratic", func(c *Certificate) { c.Epsilon = "1/1020000" }},
		{"R10", "a negative epsilon", "quadratic", func(c *Certificate) { c.Epsilon = "-1/2" }},
		{"R10", "a negative count", "quadratic", func(c *Certificate) { c.Iterations = "-930" }},
		{"R10", "a count in floating point", "quadratic", func(c *Certificate) { c.Iterations = "1e9" }},
		{"G1", "a method in version 1", "quadratic", func(c *Certificate) { c.Method = "blended" }},
		{"G1", "a rule of version 2 in version 1", "v2/simplex", func(c *Certificate) { c.Version = 1 }},
		{"R2", "a negative ridge", "v2/no-ridge", func(c *Certificate) { c.Function.Ridge = "-1" }},
		{"R3", "pairwise steps", "v2/simplex", func(c *Certificate) { c.Method = "pairwise" }},
		{"R3", "two proofs", "v2/simplex", func(c *Certificate) { c.Comparison = &ComparisonProof{Least: "0"} }},
		{"R3", "an unread walk", "v2/simplex", func(c *Certificate) { c.Proof = new(DistanceProof) }},
		{"R3", "an unread rule", "v2/simplex", func(c *Certificate) { c.Rule = new(RuleProof) }},
		{"R3", "the simplex rule with no minimiser", "v2/simplex", func(c *Certificate) { c.Minimiser, c.OptimalValue = nil, "" }},
		{"R3", "minimiser_atoms beside a list", "v2/simplex", func(c *Certificate) { c.MinimiserAtoms = c.Atoms }},
		{"R3", "an optimal value with no minimiser", "v2/shape", func(c *Certificate) { c.Minimiser, c.MinimiserAtoms = nil, nil }},
		{"R3", "a shape with no bound on its diameter", "v2/shape", func(c *Certificate) { c.Comparison.Greatest = "" }},
		{"R3", "a walk on a shape", "v2/shape", func(c *Certificate) { c.Comparison, c.Rule = nil, nil }},
		{"R3", "no curvature for the loss", "v2/no-ridge", func(c *Certificate) { c.LossCurvature = "" }},
		{"R4", "mu above the loss's curvature", "v2/no-ridge", func(c *Certificate) { c.Mu = "1/8" }},
		{"R5", "a point that is no atom", "v2/shape", func(c *Certificate) { c.MinimiserAtoms[0][0] = "0" }},
		{"R5", "not the minimiser on a shape", "v2/shape", func(c *Certificate) { c.Minimiser = []Weight{{1, "1"}} }},
		{"R7", "a small stretch", "v2/shape", func(c *Certificate) { c.Comparison.Greatest = "7" }},
		{"R7", "a stretch that needs its equations", "v2/shape", func(c *Certificate) { c.Comparison.Equations = nil }},
		{"R7", "a small diameter of a shape", "v2/shape", func(c *Certificate) { c.DiameterSquared = "1847" }},
		{"R9", "the corrective rate for away steps", "v2/no-ridge", func(c *Certificate) { c.Method = "" }},
		{"R10", "one correction fewer", "v2/no-ridge", func(c *Certificate) { c.Iterations = "1308" }},
		{"R11", "too much curvature", "v2/no-ridge", func(c *Certificate) { c.LossCurvature = "21/200" }},
		{"R11", "a wider margin", "v2/no-ridge", func(c *Certificate) { c.Function.X[0][0] = "-3" }},
		{"R11", "a vast margin", "v2/no-ridge", func(c *Certificate) { c.Function.X[0][0] = "100000000000" }},
		{"R12", "an equation that does not hold", "v2/shape", func(c *Certificate) { c.Comparison.Equations[0][0] = "2049" }},
		{"R13", "too much stretch", "v2/shape", func(c *Certificate) { c.Comparison.Least = "1/3" }},
		{"R13", "more than the rule gives", "v2/shape", claiming("1/199")},
		{"R13", "a distance without a rule", "v2/shape", func(c *Certificate) { c.Comparison.Least, c.Rule = "0", nil }},
		{"Rule1", "another shape's rule", "v2/shape", func(c *Certificate) { c.Rule.Name = "box" }},
		{"R14", "a point with no vector", "v2/simplex", func(c *Certificate) { c.Simplex.Vectors = c.Simplex.Vectors[:1] }},
		{"R14", "an edge passed off as a vertex", "v2/simplex", func(c *Certificate) { c.Simplex = &SimplexRootProof{Shift: c.Simplex.Shift} }},
		{"R14", "a negative lift", "v2/simplex", func(c *Certificate) { c.Simplex.Lift = "-1" }},
		{"R14", "a lift for one point", "v2/vertex", func(c *Certificate) { c.Simplex.Lift = "1" }},
		{"Signs1", "a negative unit", "v2/simplex", func(c *Certificate) { c.Simplex.Signs.Unit = "-1" }},
		{"R15", "a larger distance on an edge", "v2/simplex", claiming("209/500")},
		{"R15", "a larger distance at a vertex", "v2/vertex", claiming("9001/1000")},
		{"R15", "no shift", "v2/simplex", func(c *Certificate) { c.Simplex.Shift = []string{"0", "0", "0"} }},
		{"R15", "no lift", "v2/simplex", func(c *Certificate) { c.Simplex.Lift = "0" }},
		{"R15", "vectors in the wrong order", "v2/simplex", func(c *Certificate) { slices.Reverse(c.Simplex.Vectors) }},
		{"D", "a witness above the stated upper bound", "quadratic", func(c *Certificate) { c.Version, c.DistanceUpperSquared = 2, "1/2" }},
		{"D", "a larger distance", "quadratic", func(c *Certificate) { c.DistanceSquared, c.Rate = "1", "1/32" }},
		{"D", "a local distance passed off as global", "localised", func(c *Certificate) { c.Localised = false }},
		{"D", "another stated minimiser", "stated", func(c *Certificate) { c.Function.Minimiser = []string{"4", "0"} }},
		{"D", "a flatter linear term", "quadratic", func(c *Certificate) { c.Function.B[1] = "1/2" }},
		{"D", "a flatter b in a composite", "logistic", func(c *Certificate) { c.Function.B[1] = "1/2" }},
	} {
		c := storedRate(t, forgery.stored)
		forgery.forge(c)
		_, err := Check(t.Context(), c, Options{})
		rejection, ok := errors.AsType[*Rejection](err)
		if !ok || rejection.Condition != forgery.condition && rejection.Condition[:1] != forgery.condition {
			t.Errorf("%s: got %v, want condition %s", forgery.name, err, forgery.condition)
		}
	}
}

// Each of these would multiply one long number into every entry of a large matrix.
func TestOneLongNumberCannotFillTheMemory(t *testing.T) {
	const m = 250
	long := "1" + strings.Repeat("0", 60_000)
	ones := slices.Repeat([]string{"1"}, m)
	for name, forge := range map[string]func(*Certificate){
		"ridge":          func(c *Certificate) { c.Function.Ridge, c.Function.RidgeOnPredictions = long, true },
		"mu":             func(c *Certificate) { c.Mu, c.Lipschitz = long, long },
		"loss_curvature": func(c *Certificate) { c.LossCurvature = "1/" + long },
	} {
		c := storedRate(t, "v2/no-ridge")
		c.Atoms = [][]string{ones, slices.Repeat([]string{"0"}, m)}
		c.Function.X, c.Function.Y = [][]string{ones}, ones[:1]
		c.LossCurvature = "1/1" + strings.Repeat("0", 200)
		forge(c)
		if _, err := Check(t.Context(), c, Options{}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("a long %s: %v", name, err)
		}
	}
}

func TestLongNumbersAreAbridged(t *testing.T) {
	zeros := strings.Repeat("0", 90)
	for number, want := range map[string]string{
		"-22/7":                       "-22/7",
		"-2/3" + zeros:                "-6.6666666666666666…e-91",
		"-115" + zeros + "/3" + zeros: "-38.333333333333333…",
		"20" + zeros + "/3" + zeros:   "6.6666666666666666…",
		"2" + zeros + "/3" + zeros:    "6.6666666666666666…e-1",
		"125" + zeros:                 "1.2500000000000000…e92",
		"1" + zeros + "/7":            "1.4285714285714285…e89",
	} {
		if got := abridged(number); got != want {
			t.Errorf("%s gives %s, want %s", number, got, want)
		}
	}
}

// Each precision must fail on a matrix that is indefinite by less than it can see.
func TestFixedPointNeverPassesAnIndefiniteMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const n = 6
	for exponent := uint(40); exponent < 140; exponent++ {
		rows := make(matrix, n-1)
		for i := range rows {
			for range n {
				rows[i] = append(rows[i], big.NewRat(random.Int64N(1999)-999, 7))
			}
		}
		singular := outerSum(rows, rows)
		tiny := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), exponent))
		if !singular.hasDefiniteCore() || !singular.plusMatrix(tiny, identityMatrix(n)).hasCholeskyFactor(8*limbBits) {
			t.Fatalf("2^-%d: a semidefinite matrix fails", exponent)
		}
		if singular.plusMatrix(tiny.Neg(tiny), identityMatrix(n)).isSemidefinite() {
			t.Fatalf("2^-%d: an indefinite matrix passes", exponent)
		}
	}
}

// The last pivot is negative, but is 0 modulo each of the first primes.
func TestALowRankNeedsEnoughPrimes(t *testing.T) {
	prime := uint64(1 << residueBits)
	pivot := big.NewRat(-1, 1)
	for range 8 {
		prime = previousPrime(prime)
		pivot.Mul(pivot, new(big.Rat).SetUint64(prime))
		one := big.NewRat(1, 1)
		if (matrix{{one, one}, {one, new(big.Rat).Add(one, pivot)}}).hasDefiniteCore() {
			t.Fatalf("the pivot %v passes", pivot)
		}
	}
}

func TestDecayIsSharp(t *testing.T) {
	exact := func(text string) *big.Rat {
		x, _ := new(big.Rat).SetString(text)
		return x
	}
	for _, c := range []struct{ rate, epsilon, enough, tooFew string }{
		{"1/10", "9/10", "2", "1"}, // equality, which rounding cannot show
		{"1/2", "1/1024", "20", "19"},
		{"1/1440", "1e-6", "39775", "39774"},
		// 2·log 2 = 1.386294361119890618834464242916…
		{"1e-25", "1/2", "13862943611198906188344642", "13862943611198906188344641"},
		{"1e-3000", "1/2", "138629436111989061884e2980", "138629436111989061883e2980"},
	} {
		for k, want := range map[string]bool{c.enough: true, c.tooFew: false} {
			r := rateCheck{rate: exact(c.rate), epsilon: exact(c.epsilon), claim: &RateClaim{Iterations: json.Number(exact(k).RatString())}}
			if err := r.checkIterations(t.Context()); (err == nil) != want {
				t.Errorf("r = %s, ε = %s, k = %s: %v", c.rate, c.epsilon, k, err)
			}
		}
	}
}
