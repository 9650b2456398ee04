package polycond_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// forShapes tests one rule on random shapes, which it draws from the samples' seeds.
func forShapes(t *testing.T, count int, draw func(*rand.Rand) shape.Shape, rule string) {
	t.Helper()
	forSamples(t, count, polytopes(1, 2), func(s sample) error { return ruleAgreesWithWalk(t, draw(s.random()), rule) })
}

const cubeSide = 20

// besideCube solves the product of a shape and a cube that is too large to list. A small
// shape alone would be walked. Under Bounds, the paths rule is not followed by a walk.
func besideCube(t *testing.T, s shape.Shape) *verify.Result {
	_, isPaths := s.(*shape.Paths)
	product := must(shape.NewProduct(s, must(family.Describe(fmt.Sprint("cube:", cubeSide)))))
	return must(verify.PhiOf(t.Context(), product, verify.Options{Jobs: 1, Bounds: isPaths}))
}

// ruleAgreesWithWalk demands that the rule's bounds hold the walk's value, and meet
// unless they are for paths; that its points are as far apart as it says; and that its
// certificate checks. An empty name stands for any rule.
func ruleAgreesWithWalk(t *testing.T, s shape.Shape, rule string) error {
	atoms := must(shape.Atoms(s))
	walked := must(verify.Phi(t.Context(), atoms, verify.Options{Jobs: 1, Walk: true}))
	want := new(big.Rat).Inv(walked.Squared)
	want.Inv(want.Add(want, big.NewRat(cubeSide, 1)))
	ruled := besideCube(t, s)
	certificate := ruled.Certificate()
	_, err := cert.Check(t.Context(), certificate, cert.Options{Jobs: 1})
	errs := []error{
		err,
		wantAtMost("the lower bound and Φ²", ruled.LowerSquared, want),
		wantAtMost("Φ² and the upper bound", want, ruled.UpperSquared),
		wantEqual("the points' distance and the upper bound", normSquared(ruled.Far.Sub(ruled.Near)), ruled.UpperSquared),
		wantAtMost("the diameters by walk and by rule", new(big.Rat).Add(walked.DiameterSquared, big.NewRat(cubeSide, 1)), ruled.DiameterSquared),
	}
	if rule != "" {
		errs = append(errs, wantRule(certificate.Rule.Parts[0], rule))
	}
	if ruled.Dimension != walked.Dimension+cubeSide || ruled.Squared == nil && rule != "paths" {
		errs = append(errs, fmt.Errorf("the dimension is %d and Φ² is %v", ruled.Dimension, ruled.Squared))
	}
	if err := errors.Join(errs...); err != nil {
		return fmt.Errorf("%s, with the atoms %v: %w", s, atoms, err)
	}
	return nil
}

func wantRule(proof cert.RuleProof, name string) error {
	if proof.Name != name {
		return fmt.Errorf("the rule is %q, want %q", proof.Name, name)
	}
	return nil
}

// randomLengths has n positive entries, often with ties.
func randomLengths(random *rand.Rand, n int) rational.Vector {
	most := []int64{2, 9, 1000}[random.IntN(3)]
	lengths := make(rational.Vector, n)
	for i := range lengths {
		lengths[i] = big.NewRat(1+random.Int64N(most), 1+random.Int64N(2))
	}
	return lengths
}

func randomBox(random *rand.Rand) shape.Shape {
	sides := append(randomLengths(random, 1+random.IntN(4)), rational.Zeros(random.IntN(2))...)
	lower := randomVector(random, len(sides), 5)
	return must(shape.NewBox(lower, lower.Add(sides)))
}

func randomBall(random *rand.Rand) shape.Shape {
	return must(shape.NewL1Ball(randomLengths(random, 1+random.IntN(5))))
}

func randomCorner(random *rand.Rand) shape.Shape {
	legs := randomLengths(random, 1+random.IntN(6))
	legs[0].Neg(legs[0])
	return must(shape.NewCorner(legs))
}

func randomPermutations(random *rand.Rand) shape.Shape {
	for {
		values := append(randomLengths(random, 1+random.IntN(4)), rational.Zeros(random.IntN(3))...)
		of := make(rational.Vector, 1+random.IntN(8))
		for i := range of {
			of[i] = values[random.IntN(len(values))]
		}
		p := must(shape.NewPermutations(of, random.IntN(2) == 0))
		if count := p.Count().Int64(); count > 1 && count <= 450 {
			return p
		}
	}
}

func randomBirkhoff(random *rand.Rand) shape.Shape {
	return must(shape.NewBirkhoff(2 + random.IntN(3)))
}

// randomPaths has parallel edges, chains, and edges that are on no path.
func randomPaths(random *rand.Rand) shape.Shape {
	for {
		nodes := 3 + random.IntN(6)
		var edges []shape.Edge[int]
		for range 3 + random.IntN(12) {
			from := random.IntN(nodes - 1)
			edges = append(edges, shape.Edge[int]{From: from, To: min(from+1+random.IntN(3), nodes-1)})
		}
		p, err := shape.NewPaths(edges, random.IntN(2), nodes-1-random.IntN(2))
		if err == nil && p.Count().Int64() > 1 && p.Count().Int64() <= 30 {
			return p
		}
	}
}

func randomMoved(random *rand.Rand) shape.Shape {
	original := randomFactor(random)
	scale := big.NewRat(2*random.Int64N(6)-5, 1+random.Int64N(3))
	return must(shape.NewMoved(original, scale, randomVector(random, original.Coordinates(), 4)))
}

// randomFactor has two to eight distinct atoms. It may be a list that needs a walk.
func randomFactor(random *rand.Rand) shape.Shape {
	for {
		draws := []func(*rand.Rand) shape.Shape{randomBox, randomBall, randomCorner, randomPermutations, randomList, randomList}
		if s := draws[random.IntN(len(draws))](random); s.Count().Int64() <= 8 && s.Coordinates() <= 4 {
			return s
		}
	}
}

func randomList(random *rand.Rand) shape.Shape {
	var s sample
	for !s.hasTwoDistinctAtoms() {
		s.rows = randomRows(random, 1+random.IntN(3), 2+random.IntN(5))
	}
	return must(shape.NewList(s.atoms()))
}

// randomProduct interleaves the coordinates of two factors and of a single atom.
func randomProduct(random *rand.Rand) shape.Shape {
	point := must(shape.NewList(rational.Matrix{randomVector(random, 1, 3)}))
	factors := []shape.Shape{randomFactor(random), point, randomFactor(random)}
	places := random.Perm(factors[0].Coordinates() + 1 + factors[2].Coordinates())
	axes := make([][]int, len(factors))
	for i, factor := range factors {
		axes[i] = places[:factor.Coordinates()]
		places = places[factor.Coordinates():]
	}
	return must(shape.NewProductOn(factors, axes))
}

// randomSimplex may be far thinner than float64 can tell.
func randomSimplex(random *rand.Rand) shape.Shape {
	for {
		count := 3 + random.IntN(6)
		coordinates := count - 1 + random.IntN(3)
		atoms := make(rational.Matrix, count)
		for i := range atoms {
			atoms[i] = randomVector(random, coordinates, 1000)
		}
		if random.IntN(3) == 0 {
			middle := atoms[1].Add(atoms[2]).Scale(big.NewRat(1, 2))
			atoms[0] = middle.Add(atoms[0].Scale(tiny()))
		}
		var edges rational.Matrix
		for _, atom := range atoms[1:] {
			edges = append(edges, atom.Sub(atoms[0]))
		}
		if edges.Rank() == count-1 {
			return must(shape.NewList(atoms))
		}
	}
}

// randomRegularSimplex reflects the unit vectors in a random plane.
func randomRegularSimplex(random *rand.Rand) shape.Shape {
	n := 3 + random.IntN(7)
	normal := randomLengths(random, n)
	normal[0] = big.NewRat(2001, 1)
	atoms := rational.Identity(n)
	for i, atom := range atoms {
		step := new(big.Rat).Quo(normal[i], normSquared(normal))
		atoms[i] = atom.Sub(normal.Scale(step.Add(step, step)))
	}
	return must(shape.NewList(atoms))
}

// randomRecognisable has three to fifty atoms.
func randomRecognisable(random *rand.Rand) shape.Shape {
	for {
		draws := []func(*rand.Rand) shape.Shape{randomBox, randomBall, randomCorner, randomPermutations, randomBirkhoff, randomProduct}
		s := draws[random.IntN(len(draws))](random)
		if count := s.Count().Int64(); count >= 3 && count <= 50 && s.Coordinates() <= 9 {
			return must(shape.NewMoved(s, big.NewRat(3, 2), randomVector(random, s.Coordinates(), int64(random.IntN(3)))))
		}
	}
}

// shuffledList lists the distinct atoms in a random order.
func shuffledList(random *rand.Rand, s shape.Shape) *shape.List {
	var atoms rational.Matrix
	for _, atom := range must(shape.Atoms(s)) {
		if !slices.ContainsFunc(atoms, atom.Equal) {
			atoms = append(atoms, atom)
		}
	}
	return must(shape.NewList(atoms.Rows(random.Perm(len(atoms)))))
}

func tiny() *big.Rat { return must(rational.Parse("1e-30")) }

// nearMiss moves the first atom a little, or leaves it out, or adds one inside.
func nearMiss(random *rand.Rand, atoms rational.Matrix) *shape.List {
	atoms = slices.Clone(atoms)
	switch random.IntN(3) {
	case 0:
		atoms[0] = atoms[0].Add(rational.Identity(atoms.Columns())[random.IntN(atoms.Columns())].Scale(tiny()))
	case 1:
		atoms = atoms[1:]
	default:
		atoms = append(atoms, atoms[0].Scale(big.NewRat(100, 101)).Add(atoms[1].Scale(big.NewRat(1, 101))))
	}
	return must(shape.NewList(atoms))
}
