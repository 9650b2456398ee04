// The paper's statements as properties. Each side of an equation is computed by
// its own method, so agreement tests the code as well as the theorem.
package polycond_test

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func phiOf(t *testing.T, atoms rational.Matrix) *verify.Result {
	return must(verify.Phi(t.Context(), atoms, verify.Options{Jobs: 1}))
}

func normSquared(v rational.Vector) *big.Rat { return v.Dot(v) }

// weightsFor writes u as a convex combination of the allowed atoms, or returns nil.
func weightsFor(t *testing.T, atoms rational.Matrix, u rational.Vector, allowed func(int) bool) rational.Vector {
	var p exactlp.Problem
	sum := exactlp.Constraint{Bounds: exactlp.EqualTo(big.NewRat(1, 1))}
	for i := range atoms {
		bounds := exactlp.AtLeast(new(big.Rat))
		if !allowed(i) {
			bounds.Upper = bounds.Lower
		}
		p.Variables = append(p.Variables, exactlp.Variable{Bounds: bounds})
		sum.Terms = append(sum.Terms, exactlp.Term{Variable: i, Coefficient: big.NewRat(1, 1)})
	}
	for k, row := range atoms.Transpose() {
		p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: exactlp.Terms(row), Bounds: exactlp.EqualTo(u[k])})
	}
	p.Constraints = append(p.Constraints, sum)
	return must(exactlp.Solve(t.Context(), p)).Primal
}

func indicesWhere(n int, holds func(int) bool) (indices []int) {
	for i := range n {
		if holds(i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// dualityHolds checks, without the solver's word for it, that p and the segment
// are feasible for the two sides of Proposition 1 or 2 and have the same value.
func dualityHolds(t *testing.T, atoms rational.Matrix, x, z rational.Vector, face []int, pair *verify.PairResult) error {
	direction, heights := atoms.Combine(x.Sub(z)), atoms.MulVec(pair.P)
	inSupport := func(i int) bool { return x[i].Sign() > 0 }
	top := slices.MaxFunc(atoms.Rows(indicesWhere(len(x), inSupport)).MulVec(pair.P), (*big.Rat).Cmp)
	bottom := slices.MinFunc(atoms.Rows(face).MulVec(pair.P), (*big.Rat).Cmp)
	lowest := func(i int) bool { return slices.Contains(face, i) && heights[i].Cmp(bottom) == 0 }
	segment := direction.Scale(new(big.Rat).Sub(top, bottom))
	switch {
	case !pair.U.Sub(pair.V).Equal(segment):
		return fmt.Errorf("the segment is %v, but p gives %v", pair.U.Sub(pair.V), segment)
	case weightsFor(t, atoms, pair.U, func(i int) bool { return inSupport(i) && !lowest(i) }) == nil:
		return fmt.Errorf("u = %v is outside conv(S(x)∖B)", pair.U)
	case weightsFor(t, atoms, pair.V, lowest) == nil:
		return fmt.Errorf("v = %v is outside conv(B)", pair.V)
	}
	return errors.Join(
		wantEqual("⟨p,A(x−z)⟩", pair.P.Dot(direction), big.NewRat(1, 1)),
		wantEqual("Φ(A,x,z)² and the segment", pair.Squared, normSquared(segment)))
}

func TestProposition1Duality(t *testing.T) {
	forSamples(t, 200, polytopes(5, 10), func(s sample) error {
		atoms := s.atoms()
		x, z := randomPair(s.random(), atoms)
		all := indicesWhere(len(atoms), func(int) bool { return true })
		return dualityHolds(t, atoms, x, z, all, must(verify.PairPhi(t.Context(), atoms, x, z)))
	})
}

func TestProposition2DualityOnAFace(t *testing.T) {
	forSamples(t, 150, polytopes(4, 9), func(s sample) error {
		atoms := s.atoms()
		x, z := randomPair(s.random(), atoms)
		local := must(verify.Phi(t.Context(), atoms, verify.Options{Point: atoms.Combine(z)}))
		pair := must(verify.PairPhiOnFace(t.Context(), atoms, x, z, local.Root))
		return errors.Join(
			dualityHolds(t, atoms, x, z, local.Root, pair),
			wantAtMost("Theorem 3's bound and Proposition 2", local.Squared, pair.Squared),
			wantAtMost("Propositions 2 and 1", pair.Squared, must(verify.PairPhi(t.Context(), atoms, x, z)).Squared))
	})
}

func TestTheorem1WithEqualityAtTheWitness(t *testing.T) {
	forSamples(t, 200, polytopes(5, 10), func(s sample) error {
		atoms := s.atoms()
		phi := phiOf(t, atoms)
		x, z := randomPair(s.random(), atoms)
		far := weightsFor(t, atoms, phi.Far, func(i int) bool { return !slices.Contains(phi.Face, i) })
		near := weightsFor(t, atoms, phi.Near, func(i int) bool { return slices.Contains(phi.Face, i) })
		return errors.Join(
			wantAtMost("Φ² and Φ(A,x,z)²", phi.Squared, must(verify.PairPhi(t.Context(), atoms, x, z)).Squared),
			wantEqual("Φ² and Φ(A,x,z)² at the witness", phi.Squared, must(verify.PairPhi(t.Context(), atoms, far, near)).Squared))
	})
}

func TestTheorem1FacialDistanceIsTheLeastPairPhi(t *testing.T) {
	forSamples(t, 80, polytopes(4, 7), func(s sample) error {
		atoms := s.atoms()
		return wantEqual("Φ² by faces and by definition", phiOf(t, atoms).Squared, must(verify.AnchoredPhiSquared(t.Context(), atoms, atoms)))
	})
}

func TestTheorem2PyramidalWidthIsPhi(t *testing.T) {
	forSamples(t, 120, polytopes(4, 8), func(s sample) error {
		atoms := s.atoms()
		return wantEqual("Φ² and PWidth²", phiOf(t, atoms).Squared, must(verify.PyramidalWidthSquared(t.Context(), atoms)))
	})
}

func TestTheorem2DirectionalWidth(t *testing.T) {
	forSamples(t, 150, polytopes(5, 10), func(s sample) error {
		atoms := s.atoms()
		phi := phiOf(t, atoms)
		width := func(u, v rational.Vector) *big.Rat {
			return must(verify.DirectionalWidthSquared(t.Context(), atoms, v.Sub(u), u))
		}
		x, z := randomPair(s.random(), atoms)
		return errors.Join(
			wantAtMost("Φ² and PdirW²", phi.Squared, width(atoms.Combine(x), atoms.Combine(z))),
			wantEqual("Φ² and PdirW² at the witness", phi.Squared, width(phi.Far, phi.Near)))
	})
}

func TestTheorem3LocalisedBound(t *testing.T) {
	forSamples(t, 80, polytopes(4, 7), func(s sample) error {
		atoms := s.atoms()
		x, z := randomPair(s.random(), atoms)
		point := atoms.Combine(z)
		local := must(verify.Phi(t.Context(), atoms, verify.Options{Point: point}))
		restricted := must(verify.AnchoredPhiSquared(t.Context(), atoms, rational.Matrix{point}))
		return errors.Join(
			wantAtMost("Φ² and the localised bound", phiOf(t, atoms).Squared, local.Squared),
			wantAtMost("the localised bound and Φ(A,z)²", local.Squared, restricted),
			wantAtMost("Φ(A,z)² and Φ(A,x,z)²", restricted, must(verify.PairPhi(t.Context(), atoms, x, z)).Squared),
			wantEqual("the localised bound and Φ(A,Z)² for the whole face",
				local.Squared, must(verify.AnchoredPhiSquared(t.Context(), atoms, atoms.Rows(local.Root)))))
	})
}

// The paper has this inequality the wrong way round.
func TestPhiIsAtMostTheVertexFacetDistance(t *testing.T) {
	forSamples(t, 200, polytopes(5, 12), func(s sample) error {
		polytope := must(faces.New(t.Context(), s.atoms()))
		distance := must(verify.VertexFacetDistanceSquared(t.Context(), s.atoms()))
		ofVertices := phiOf(t, s.atoms().Rows(polytope.Vertices())).Squared
		dimensionSquared := big.NewRat(int64(polytope.Dimension()*polytope.Dimension()), 1)
		return errors.Join(
			wantAtMost("Φ² of all atoms and of the vertices", phiOf(t, s.atoms()).Squared, ofVertices),
			wantAtMost("Φ² and the vertex-facet distance", ofVertices, distance),
			wantAtMost("the vertex-facet distance and (Φ·dim)²", distance, dimensionSquared.Mul(dimensionSquared, ofVertices)))
	})
}

func TestPhiHasACertificateThatChecks(t *testing.T) {
	forSamples(t, 200, polytopes(6, 14), func(s sample) error {
		_, err := cert.Check(t.Context(), phiOf(t, s.atoms()).Certificate(), cert.Options{Jobs: 1})
		return err
	})
}

// The rules against the walk. See ruleAgreesWithWalk for how a small shape gets a rule.

func TestBoxRule(t *testing.T)          { forShapes(t, 40, randomBox, "box") }
func TestBallRule(t *testing.T)         { forShapes(t, 60, randomBall, "l1_ball") }
func TestCornerRule(t *testing.T)       { forShapes(t, 40, randomCorner, "corner") }
func TestPermutationsRule(t *testing.T) { forShapes(t, 150, randomPermutations, "permutations") }
func TestBirkhoffRule(t *testing.T)     { forShapes(t, 6, randomBirkhoff, "birkhoff") }
func TestPathsRule(t *testing.T)        { forShapes(t, 100, randomPaths, "paths") }
func TestMovedRule(t *testing.T)        { forShapes(t, 40, randomMoved, "moved") }
func TestProductRule(t *testing.T)      { forShapes(t, 60, randomProduct, "product") }
func TestSimplexRule(t *testing.T)      { forShapes(t, 100, randomSimplex, "simplex") }
func TestRegularSimplexRule(t *testing.T) {
	forShapes(t, 20, randomRegularSimplex, "regular_simplex")
}

func TestSimplexRuleUnderAMetric(t *testing.T) {
	forSamples(t, 4, polytopes(1, 2), func(s sample) error {
		const dimension = 16 // the least that is not left to the walk
		random := s.random()
		root := rational.Matrix{}
		for range dimension {
			root = append(root, randomVector(random, dimension+1, 3))
		}
		atoms := rational.Identity(dimension + 1)
		metric := root.Transpose().Mul(root) // singular
		ruled := must(verify.Phi(t.Context(), atoms, verify.Options{Metric: metric}))
		walked := must(verify.Phi(t.Context(), atoms, verify.Options{Metric: metric, Walk: true}))
		certificate := ruled.Certificate()
		_, err := cert.Check(t.Context(), certificate, cert.Options{})
		return errors.Join(err, wantRule(*certificate.Rule, "simplex"), wantEqual("Φ² by rule and by walk", ruled.Squared, walked.Squared))
	})
}

func TestShuffledAtomsAreRecognised(t *testing.T) {
	forSamples(t, 120, polytopes(1, 2), func(s sample) error {
		random := s.random()
		return ruleAgreesWithWalk(t, shuffledList(random, randomRecognisable(random)), "same")
	})
}

func TestNearMissesAreNotRecognised(t *testing.T) {
	forSamples(t, 60, polytopes(1, 2), func(s sample) error {
		random := s.random()
		honest := shuffledList(random, randomRecognisable(random))
		missed := nearMiss(random, honest.Rows())
		forged := besideCube(t, honest).Certificate()
		claimed := forged.Rule.Parts[0].Shape
		forged.Shape.Factors[0].Atoms = missed.Rows().Strings()
		_, err := cert.Check(t.Context(), forged, cert.Options{})
		if rejection, rejected := errors.AsType[*cert.Rejection](err); !rejected || !strings.HasPrefix(rejection.Condition, "Same") {
			return fmt.Errorf("the forgery for %v gives %w", missed.Rows(), err)
		}
		if found := besideCube(t, missed).Certificate().Rule.Parts[0].Shape; reflect.DeepEqual(found, claimed) {
			return fmt.Errorf("%v is taken for %+v", missed.Rows(), found)
		}
		return ruleAgreesWithWalk(t, missed, "")
	})
}
