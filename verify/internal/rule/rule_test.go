package rule

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var errWalked = errors.New("the walk was called")

func newSolver() *Solver {
	return &Solver{
		Quick: true,
		Walk:  func(context.Context, *shape.List) (*Outcome, error) { return nil, errWalked },
		Watch: func(*big.Rat, func() int64) func() { return func() {} },
	}
}

func examples() []shape.Shape {
	var shapes []shape.Shape
	for _, spec := range []string{
		"cube:3", "cross:4", "unitsimplex:4", "simplex:5", "hypersimplex:6,2", "ksparse:4,2", "ksparse:4,3",
		"permutahedron:4", "birkhoff:2", "birkhoff:3", "birkhoff:4", "spanningtree:3",
	} {
		shapes = append(shapes, must(family.Describe(spec)))
	}
	triangle := must(shape.NewList(rational.FromInts([][]int64{{0, 0}, {5, 1}, {0, 0}, {2, 7}})))
	edges := []shape.Edge[int]{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}, {From: 1, To: 3}, {From: 2, To: 3}, {From: 2, To: 3}}
	return append(shapes,
		triangle,
		must(shape.NewL1Ball(rational.Ints(1))),
		must(shape.NewPermutations(rational.Ints(5, 2, 2, 0), true)),
		must(shape.NewPaths(edges, 0, 3)),
		must(shape.NewMoved(shapes[1], big.NewRat(-2, 3), rational.Ints(1, 2, 3, 4))),
		must(shape.NewProduct(triangle, triangle)),
		must(shape.NewProductOn([]shape.Shape{triangle, shapes[0]}, [][]int{{4, 1}, {0, 3, 2}})))
}

// isInHull reports whether x is a convex combination of the atoms.
func isInHull(t *testing.T, x rational.Vector, atoms rational.Matrix) bool {
	t.Helper()
	var p exactlp.Problem
	for range atoms {
		p.Variables = append(p.Variables, exactlp.Variable{Bounds: exactlp.AtLeast(whole(0))})
	}
	targets := append(slices.Clone(x), whole(1))
	for k, row := range append(atoms.Transpose(), filled(len(atoms), whole(1))) {
		p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: exactlp.Terms(row), Bounds: exactlp.EqualTo(targets[k])})
	}
	return must(exactlp.Solve(t.Context(), p)).Status == exactlp.Optimal
}

// The certificate of most rules has no face and no points, so the checker does not see these.
func TestTheFaceAndPointsAreAWitness(t *testing.T) {
	for _, s := range examples() {
		outcome := must(newSolver().Solve(t.Context(), s))
		atoms := must(shape.Atoms(s))
		var face, others []int
		for i, atom := range atoms {
			if outcome.Locate(atom).OnFace {
				face = append(face, i)
			} else {
				others = append(others, i)
			}
		}
		isFace := false
		for candidate := range must(faces.New(t.Context(), atoms)).Faces() {
			isFace = isFace || slices.Equal(candidate.Atoms, face)
		}
		near, far := outcome.Points()
		if !isFace || !isInHull(t, near, atoms.Rows(face)) || !isInHull(t, far, atoms.Rows(others)) {
			t.Errorf("%s: the atoms %v, %v and %v are no witness", s, face, near, far)
		}
		if squaredLength(far.Sub(near)).Cmp(outcome.Upper) != 0 {
			t.Errorf("%s: %v and %v are not at the squared distance %v", s, near, far, outcome.Upper)
		}
	}
}

func TestDecodeUndoesEncode(t *testing.T) {
	shapes := examples()
	for i, s := range shapes {
		decoded := must(Decode(must(Encode(s))))
		for j, other := range shapes {
			if shape.Equal(decoded, other) != (i == j) {
				t.Errorf("%s and %s are equal: %v", s, other, i != j)
			}
		}
	}
}

func TestSimplexUnderAMetricAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	solved, refused := 0, 0
	for range 60 {
		coordinates := 2 + random.IntN(3)
		list := must(shape.NewList(reference.Grid(random, 2+random.IntN(coordinates), coordinates, 4)))
		root := reference.Grid(random, 1+random.IntN(coordinates+1), coordinates, 3)
		metric := root.Transpose().Mul(root)
		outcome, err := newSolver().SolveList(t.Context(), list, metric)
		if errors.Is(err, ErrNoRule) {
			refused++
			continue
		}
		if want := reference.Phi(list.Rows(), metric); want != nil && (!outcome.IsExact() || outcome.Upper.Cmp(want) != 0) {
			t.Errorf("%v under %v: %v ≤ Φ² ≤ %v, want %v", list.Rows(), metric, outcome.Lower, outcome.Upper, want)
		}
		solved++
	}
	if solved < 10 || refused < 5 {
		t.Errorf("%d solved and %d refused: the samples do not probe both sides", solved, refused)
	}
}

// Each pair of these coordinates is independent, yet they are no product.
func TestParityIsNoProduct(t *testing.T) {
	even := rational.FromInts([][]int64{{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}})
	segment := must(family.Describe("cube:1"))
	atoms := must(shape.Atoms(must(shape.NewProductOn([]shape.Shape{must(shape.NewList(even)), segment}, [][]int{{0, 1, 3}, {2}}))))
	blocks, _ := primeBlocks(t.Context(), newAtomTable(atoms))
	if len(blocks) != 2 || !slices.Equal(blocks[0].axes, []int{0, 1, 3}) {
		t.Errorf("the blocks are %v", blocks)
	}
}

func TestAStoppedSimplexHasCloseBounds(t *testing.T) {
	atoms := reference.Grid(rand.New(rand.NewPCG(2, 2)), 40, 400, 1000)
	simplex := must(newSimplex(t.Context(), 1, atoms, nil))
	search := must(newWidthSearch(t.Context(), 1, simplex))
	outcome := search.bounds(search.relaxation.Bound)
	if outcome.IsExact() || outcome.Upper.Cmp(times(outcome.Lower, big.NewRat(169, 100))) > 0 {
		t.Errorf("%v ≤ Φ² ≤ %v", outcome.Lower, outcome.Upper)
	}
}
