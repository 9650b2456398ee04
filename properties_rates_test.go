package polycond_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"gonum.org/v1/gonum/floats"

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/floatsolver"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/problemfile"
)

// A recipe is the small integers that a random problem is made from. Shrinking
// them shrinks the problem. Their range is narrow, so that repeated atoms,
// singular matrices and ties are common.
type recipe []int64

const recipeLength = 50

// A problemKind is an objective with a step rule.
type problemKind struct {
	name      string
	step      verify.StepRule
	objective func(x rational.Matrix, y, b rational.Vector) verify.Objective
}

func problemKinds() []problemKind {
	singular := func(x rational.Matrix, _, b rational.Vector) verify.Objective {
		return verify.Quadratic{Q: x.Transpose().Mul(x), B: b}
	}
	definite := func(x rational.Matrix) rational.Matrix {
		x = append(rational.Identity(x.Columns()), x...)
		return x.Transpose().Mul(x)
	}
	logistic := func(onPredictions bool) func(rational.Matrix, rational.Vector, rational.Vector) verify.Objective {
		return func(x rational.Matrix, y, b rational.Vector) verify.Objective {
			labels := make(rational.Vector, len(y))
			for i := range y {
				labels[i] = big.NewRat(int64(y[i].Sign()|1), 1)
			}
			return verify.Logistic{X: x.Scale(big.NewRat(1, 2)), Y: labels, B: b, Ridge: big.NewRat(1, 2), RidgeOnPredictions: onPredictions}
		}
	}
	return []problemKind{
		{"Theorem 5, quadratic", verify.ExactStep, singular},
		{"Theorem 5, least squares", verify.ExactStep, func(x rational.Matrix, y, _ rational.Vector) verify.Objective {
			return verify.LeastSquares{X: x, Y: y}
		}},
		{"Theorem 6, quadratic", verify.CompositeStep, func(x rational.Matrix, y, b rational.Vector) verify.Objective {
			return verify.Quadratic{Q: definite(rational.Matrix{y}), E: x, B: b}
		}},
		{"Theorem 4, quadratic", verify.LipschitzStep, func(x rational.Matrix, _, b rational.Vector) verify.Objective {
			return verify.Quadratic{Q: definite(x), B: b, Constant: big.NewRat(7, 3)}
		}},
		{"Theorem 4, logistic", verify.LipschitzStep, logistic(false)},
		{"Theorem 6, logistic", verify.CompositeStep, logistic(false)},
		{"Theorem 6, logistic with the ridge on predictions", verify.CompositeStep, logistic(true)},
		{"Theorem 6, logistic with no ridge", verify.CompositeStep, func(x rational.Matrix, y, b rational.Vector) verify.Objective {
			loss := logistic(false)(x.Scale(big.NewRat(1, 8)), y, b).(verify.Logistic)
			loss.Ridge = new(big.Rat)
			return loss
		}},
	}
}

func (r recipe) problem(kind problemKind) verify.Problem {
	next := func(n int) []int64 {
		taken := make([]int64, n) // shrinking may have shortened the recipe
		r = r[copy(taken, r):]
		return taken
	}
	size := func(least, most int64) int { return int(least + (next(1)[0]+4)%(most-least+1)) }
	rows := func(n, m int) rational.Matrix { return rational.FromInts(slices.Collect(slices.Chunk(next(n*m), m))) }
	m, n, p := size(2, 4), size(3, 7), size(1, 3)
	atoms, x := rows(n, m), rows(p, m)
	return verify.Problem{Atoms: atoms, Step: kind.step, Objective: kind.objective(x, rational.Ints(next(p)...), rational.Ints(next(m)...))}
}

// forAllRates checks a property, which returns a complaint or "", on random problems that have a rate.
func forAllRates(t *testing.T, kinds []problemKind, property func(verify.Problem, *verify.Guarantee) string) {
	t.Parallel()
	parameters := gopter.DefaultTestParametersWithSeed(int64(environmentNumber(t, "POLYCOND_PROPERTY_SEED")))
	parameters.MinSuccessfulTests = 30 * environmentNumber(t, "POLYCOND_PROPERTY_SCALE")
	properties := gopter.NewProperties(parameters)
	for _, kind := range kinds {
		properties.Property(kind.name, prop.ForAll(func(numbers []int64) *gopter.PropResult {
			p := recipe(numbers).problem(kind)
			g := rateIfAny(t, p)
			if g == nil {
				return &gopter.PropResult{Status: gopter.PropUndecided}
			}
			complaint := property(p, g)
			return gopter.NewPropResult(complaint == "", fmt.Sprintf("%s: %+v", complaint, p))
		}, gen.SliceOfN(recipeLength, gen.Int64Range(-4, 4))))
	}
	properties.TestingRun(t, gopter.NewFormatedReporter(false, 200, t.Output()))
}

// floatRun returns every iterate of a run from the first atom.
func floatRun(t *testing.T, p verify.Problem, method floatsolver.Method, steps int) (run []floatsolver.Iterate) {
	rounded, step, err := problemfile.Floats(p)
	if err == nil {
		_, err = floatsolver.Minimise(t.Context(), rounded, floatsolver.Settings{
			Method: method, Step: step, Iterations: steps,
			Record: func(it *floatsolver.Iterate) error {
				kept := *it
				kept.Weights, kept.Point = slices.Clone(it.Weights), slices.Clone(it.Point)
				run = append(run, kept)
				return nil
			},
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func rounded(x *big.Rat) float64 { return rational.Vector{x}.Floats()[0] }

// certificateComplaint returns why the checker refuses a rate, or "".
func certificateComplaint(t *testing.T, g *verify.Guarantee) string {
	c, err := g.Certificate(big.NewRat(1, 1e9))
	if err == nil {
		_, err = cert.Check(t.Context(), c, cert.Options{})
	}
	if err != nil {
		return fmt.Sprintf("by %s: %v", g.Basis, err)
	}
	return ""
}

func TestRateCertificatesCheck(t *testing.T) {
	forAllRates(t, problemKinds(), func(_ verify.Problem, g *verify.Guarantee) string { return certificateComplaint(t, g) })
}

// boundComplaint holds the rate from a rule to the exact one, and to the checker. It counts
// the bases that it meets.
func boundComplaint(t *testing.T, p verify.Problem, exact *verify.Guarantee, met map[verify.Basis]int) string {
	bound, err := verify.Rate(t.Context(), p, verify.RateOptions{Bounds: true})
	if err != nil {
		return err.Error()
	}
	met[bound.Basis]++
	// With an unknown gradient the walk too gives only a bound, and a rule may do better.
	if !exact.UsesGradientBound() && (bound.MeasureSquared.Cmp(exact.MeasureSquared) > 0 || bound.Rate.Cmp(exact.Rate) > 0) {
		return fmt.Sprintf("%s gives %v, above the exact %v", bound.Basis, bound.MeasureSquared, exact.MeasureSquared)
	}
	return certificateComplaint(t, bound)
}

func TestBoundsAreAtMostTheExactValue(t *testing.T) {
	met := make(map[verify.Basis]int)
	forAllRates(t, problemKinds(), func(p verify.Problem, g *verify.Guarantee) string { return boundComplaint(t, p, g, met) })
	if met[verify.BySimplexRoot] < 30 || met[verify.ByComparison] < 5 {
		t.Errorf("the rules were hardly tried: %v", met)
	}
}

// Most of these polytopes are flat, so that a singular Q can be definite along them.
func TestBoundsOnDescribedPolytopes(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(uint64(environmentNumber(t, "POLYCOND_PROPERTY_SEED")), 11))
	segment := must(family.Describe("simplex:2"))
	diamond := []shape.Edge[int]{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}, {From: 1, To: 3}, {From: 2, To: 3}, {From: 4, To: 3}}
	shapes := []shape.Shape{
		must(shape.NewProduct(segment, must(family.Describe("cross:2")))),
		must(shape.NewMoved(must(family.Describe("hypersimplex:4,2")), big.NewRat(-3, 2), rational.Ints(1, 0, 2, 0))),
		must(shape.NewBox(rational.Ints(0, 1, -2), rational.Ints(3, 1, 0))),
		must(shape.NewPaths(diamond, 0, 3)),
	}
	for _, spec := range []string{"birkhoff:3", "permutahedron:3", "ksparse:3,2", "unitsimplex:3", "spanningtree:4"} {
		shapes = append(shapes, must(family.Describe(spec)))
	}
	met := make(map[verify.Basis]int)
	for range 5 * environmentNumber(t, "POLYCOND_PROPERTY_SCALE") {
		for _, s := range shapes {
			m := s.Coordinates()
			x := reference.Grid(random, m-random.IntN(2), m, 4)
			y := reference.Grid(random, 1, len(x), 6)[0]
			p := verify.Problem{Shape: s, Objective: verify.LeastSquares{X: x, Y: y}}
			if exact := rateIfAny(t, p); exact != nil {
				if complaint := boundComplaint(t, p, exact, met); complaint != "" {
					t.Fatalf("%s: %+v", complaint, p)
				}
			}
		}
	}
	if met[verify.BySimplexRoot] == 0 || met[verify.ByComparison] == 0 {
		t.Errorf("a rule was not tried: %v", met)
	}
}

// Any vectors are sound in the simplex rule, so the checker must not take spoilt ones for more
// than the truth.
func TestSpoiltVectorsProveNoMore(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	forAllRates(t, problemKinds()[:4], func(p verify.Problem, exact *verify.Guarantee) string {
		bound := must(verify.Rate(t.Context(), p, verify.RateOptions{Bounds: true}))
		if bound.Basis != verify.BySimplexRoot {
			return ""
		}
		tooMuch := new(big.Rat).Mul(exact.MeasureSquared, big.NewRat(1e9+1, 1e9))
		rate := new(big.Rat).Mul(bound.Rate, new(big.Rat).Quo(tooMuch, bound.MeasureSquared))
		for round := range 6 {
			c := must(bound.Certificate(big.NewRat(1, 2)))
			c.DistanceSquared = tooMuch.RatString()
			c.Rate = slices.MinFunc([]*big.Rat{rate, big.NewRat(1, 2)}, (*big.Rat).Cmp).RatString()
			rows := append([][]string{c.Simplex.Shift}, c.Simplex.Vectors...)
			for range round {
				row := rows[random.IntN(len(rows))]
				row[random.IntN(len(row))] = big.NewRat(random.Int64N(9)-4, 4).RatString()
			}
			_, err := cert.Check(t.Context(), c, cert.Options{})
			if rejection, found := errors.AsType[*cert.Rejection](err); !found || rejection.Condition != "R15" {
				return fmt.Sprintf("a claim above the exact distance gives %v", err)
			}
		}
		return ""
	})
}

// These runs take the rate from a rule wherever one applies.
func TestEachMethodStaysUnderItsEnvelope(t *testing.T) {
	const noise = 1e-9
	forAllRates(t, problemKinds(), func(p verify.Problem, _ *verify.Guarantee) string {
		_, optimum, err := verify.OptimalValue(t.Context(), p, nil)
		if err != nil {
			return err.Error()
		}
		for _, m := range []struct {
			exact    verify.Method
			float    floatsolver.Method
			exponent float64 // of 1 − r, for each step
		}{
			{verify.AwaySteps, floatsolver.AwaySteps, 0.5},
			{verify.Blended, floatsolver.Blended, 0.5},
			{verify.FullyCorrective, floatsolver.FullyCorrective, 1},
		} {
			g := must(verify.Rate(t.Context(), p, verify.RateOptions{Method: m.exact, Bounds: true}))
			if complaint := certificateComplaint(t, g); complaint != "" {
				return complaint
			}
			run := floatRun(t, p, m.float, 100)
			for k, it := range run {
				envelope := math.Pow(1-rounded(g.Rate), m.exponent*float64(k)) * (run[0].Value - rounded(optimum))
				if it.Value-rounded(optimum) > envelope+noise {
					return fmt.Sprintf("iterate %d of %s is above the envelope", k, m.exact)
				}
			}
		}
		return ""
	})
}

// The envelope has slack, so this also holds each step to what the proof needs of
// it: any step but a drop step multiplies the error by at most 1 − r.
func TestRunsStayUnderTheirEnvelope(t *testing.T) {
	const noise = 1e-10
	forAllRates(t, problemKinds(), func(p verify.Problem, g *verify.Guarantee) string {
		_, optimum, err := verify.OptimalValue(t.Context(), p, nil)
		if err != nil {
			return err.Error()
		}
		run, factor, drops := floatRun(t, p, floatsolver.AwaySteps, 500), 1-rounded(g.Rate), 0
		errorAt := func(k int) float64 { return run[k].Value - rounded(optimum) }
		for k := 1; k < len(run); k++ {
			if run[k].Kind == floatsolver.DropStep {
				drops++
			} else if errorAt(k) > factor*errorAt(k-1)+noise {
				return fmt.Sprintf("step %d takes the error from %v to %v, with 1 − r = %v", k, errorAt(k-1), errorAt(k), factor)
			}
			if errorAt(k) > math.Pow(factor, float64(k)/2)*errorAt(0)+noise {
				return fmt.Sprintf("iterate %d is above the envelope", k)
			}
			if 2*drops > k {
				return fmt.Sprintf("%d of the first %d steps are drop steps", drops, k)
			}
		}
		return ""
	})
}

// Premise 3: −⟨∇f(u),v⟩ ≥ (Φ/2)·⟨∇f(u),d⟩ for the unit vector d from u* to u. It
// is checked with the localised Φ, which is the sharper.
func TestPremise3HoldsAtEveryStep(t *testing.T) {
	forAllRates(t, problemKinds()[3:4], func(p verify.Problem, g *verify.Guarantee) string {
		floatProblem, _, _ := problemfile.Floats(p)
		run, gradient := floatRun(t, p, floatsolver.AwaySteps, 200), make([]float64, p.Atoms.Columns())
		slopeFrom := func(from, to []float64) float64 { return floats.Dot(gradient, to) - floats.Dot(gradient, from) }
		for k, it := range run[:len(run)-1] {
			minimiser, next := g.Optimum.Point.Floats(), run[k+1]
			distance := floats.Distance(it.Point, minimiser, 2)
			if distance < 1e-5 || next.Length < 1e-6 {
				continue // rounding has the say
			}
			floatProblem.Objective.Evaluate(it.Point, gradient)
			descent := -slopeFrom(it.Point, next.Point) / next.Length
			if least := math.Sqrt(rounded(g.MeasureSquared)) / 2 * slopeFrom(minimiser, it.Point) / distance; descent < least-1e-6 {
				return fmt.Sprintf("step %d descends at %v, below %v", k, descent, least)
			}
		}
		return ""
	})
}

// Proposition 3 as corrected, in exact arithmetic. With ū − v̄ = t·Ā(x−z) the longest
// segment, Φ̄_g(Ā,x,z) = t‖Ā(x−z)‖_g is at least ‖ū−v̄‖_g, and that is at least the
// Φ̄_g(Ā) of the walk. The walk's witness attains it, and part (b) bounds it.
func TestProposition3(t *testing.T) {
	forAllRates(t, problemKinds()[1:2], func(p verify.Problem, g *verify.Guarantee) string {
		if bound := must(g.Proposition3Bound(t.Context())); bound.Sign() <= 0 || bound.Cmp(g.MeasureSquared) > 0 {
			return fmt.Sprintf("part (b) gives %v against %v", bound, g.MeasureSquared)
		}
		data := p.Objective.(verify.LeastSquares)
		images, residual := p.Atoms.Mul(data.X.Transpose()), data.X.MulVec(g.Optimum.Point).Sub(data.Y)
		scaledNorm := func(v rational.Vector) *big.Rat { return new(big.Rat).Add(v.Dot(v), v.Dot(residual)) }
		squares := func(x, z rational.Vector) (pairPhi, segment *big.Rat) {
			pair, d := must(verify.PairPhi(t.Context(), images, x, z)), images.Combine(x.Sub(z))
			pairPhi = new(big.Rat).Quo(pair.Squared, d.Dot(d))
			return pairPhi.Mul(pairPhi, scaledNorm(d)), scaledNorm(pair.U.Sub(pair.V))
		}
		random, z := rand.New(rand.NewPCG(3, 3)), g.Optimum.Weights
		for range 10 {
			if x := randomWeights(random, len(z)); !images.Combine(x.Sub(z)).IsZero() {
				if pairPhi, segment := squares(x, z); pairPhi.Cmp(segment) < 0 || segment.Cmp(g.MeasureSquared) < 0 {
					return fmt.Sprintf("at x = %v the squares %v ≥ %v ≥ %v are out of order", x, pairPhi, segment, g.MeasureSquared)
				}
			}
		}
		dense := func(terms []cert.Weight) rational.Vector {
			weights := rational.Zeros(len(z))
			for _, term := range terms {
				weights[term.Atom-1] = must(rational.Parse(term.Weight))
			}
			return weights
		}
		witness := must(g.Certificate(big.NewRat(1, 2))).Proof.Witness
		if pairPhi, _ := squares(dense(witness.Beyond), dense(witness.Inside)); pairPhi.Cmp(g.MeasureSquared) != 0 {
			return fmt.Sprintf("the witness has %v, not %v", pairPhi, g.MeasureSquared)
		}
		return ""
	})
}

func rateIfAny(t *testing.T, p verify.Problem) *verify.Guarantee {
	g, err := verify.Rate(t.Context(), p, verify.RateOptions{Search: verify.Options{Jobs: 1}})
	if err != nil && !errors.Is(err, verify.ErrNoRate) {
		t.Fatalf("%+v: %v", p, err)
	}
	return g
}
