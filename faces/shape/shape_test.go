package shape_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func edges(pairs ...int) (list []shape.Edge[int]) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, shape.Edge[int]{From: pair[0], To: pair[1]})
	}
	return list
}

// smallShapes returns one of each type, with its number of atoms.
func smallShapes() map[shape.Shape]int {
	ball := must(shape.NewL1Ball(rational.Ints(1, 3, 2)))
	triangle := must(shape.NewList(rational.FromInts([][]int64{{0, 0}, {4, 1}, {1, 3}})))
	return map[shape.Shape]int{
		ball:     6,
		triangle: 3,
		must(shape.NewBox(rational.Ints(0, 1, -2), rational.Ints(1, 1, 5))):                 4,
		must(shape.NewCorner(rational.Ints(2, -1, 3))):                                      4,
		must(shape.NewPermutations(rational.Ints(2, -1, 2, 0), false)):                      12,
		must(shape.NewPermutations(rational.Ints(2, -1, 0), true)):                          24,
		must(shape.NewBirkhoff(4)):                                                          24,
		must(shape.NewSpanningTrees(4)):                                                     16,
		must(shape.NewPaths(edges(2, 4, 1, 2, 1, 2, 1, 3, 2, 3, 3, 4, 4, 5), 1, 4)):         5,
		must(shape.NewMoved(ball, big.NewRat(-1, 2), rational.Ints(1, 0, 7))):               6,
		must(shape.NewProductOn([]shape.Shape{ball, triangle}, [][]int{{4, 0, 2}, {3, 1}})): 18,
	}
}

func TestOraclesAndDiametersAgreeWithTheLists(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for s, count := range smallShapes() {
		atoms := must(shape.Atoms(s))
		if len(atoms) != count || s.Count().Int64() != int64(count) {
			t.Fatalf("%s lists %d atoms and counts %v, want %d", s, len(atoms), s.Count(), count)
		}
		for range 40 {
			cost := rational.Zeros(s.Coordinates())
			for _, x := range cost {
				x.SetInt64(random.Int64N(9) - 4)
			}
			least := slices.MinFunc(atoms.MulVec(cost), (*big.Rat).Cmp)
			best := shape.Oracle(s)(cost)
			if !slices.ContainsFunc(atoms, best.Equal) || best.Dot(cost).Cmp(least) != 0 {
				t.Errorf("%s: the oracle gives %v for %v", s, best, cost)
			}
			rough, _ := least.Float64()
			for i, x := range shape.FloatOracle(s)(cost.Floats()) {
				rough -= x * cost.Floats()[i]
			}
			if math.Abs(rough) > 1e-9 {
				t.Errorf("%s: the float oracle is off by %g for %v", s, rough, cost)
			}
		}
		want, _, _ := shape.DiameterSquared(t.Context(), must(shape.NewList(atoms)))
		got, exact, err := shape.DiameterSquared(t.Context(), s)
		if err != nil || got.Cmp(want) < 0 || exact && got.Cmp(want) != 0 {
			t.Errorf("%s: the squared diameter is %v (%v), want %v", s, got, err, want)
		}
	}
}

func TestMembershipAndEqualityAreExact(t *testing.T) {
	nudge := big.NewRat(1, 1e18)
	for s := range smallShapes() {
		atoms := must(shape.Atoms(s))
		isAtom := shape.Membership(s)
		for i, atom := range atoms {
			middle := atom.Add(atoms[(i+1)%len(atoms)]).Scale(big.NewRat(1, 2))
			moved := atom.Add(rational.Identity(len(atom))[i%len(atom)].Scale(nudge))
			if !isAtom(atom) || isAtom(middle) || isAtom(moved) {
				t.Errorf("%s is wrong about %v or a point near it", s, atom)
			}
		}
		withRepeat := must(shape.NewList(slices.Concat(atoms[1:], atoms[:2])))
		withoutFirst := must(shape.NewList(slices.Concat(atoms[1:], atoms[1:2])))
		if !shape.Equal(s, withRepeat) || shape.Equal(s, withoutFirst) || shape.Equal(withoutFirst, s) {
			t.Errorf("%s is compared wrongly with its list", s)
		}
	}
}

func TestEqualSeesThroughLargeProducts(t *testing.T) {
	const n = 50
	side := must(shape.NewList(rational.FromInts([][]int64{{1}, {0}})))
	sides := must(shape.NewProduct(slices.Repeat([]shape.Shape{side}, n)...))
	doubled := must(shape.NewMoved(sides, big.NewRat(2, 1), nil))
	box := must(shape.NewBox(rational.Zeros(n), slices.Repeat(rational.Ints(2), n)))
	if !shape.Equal(doubled, box) || shape.Equal(sides, box) {
		t.Error("a box is compared wrongly with a product of segments")
	}
}

func TestFromInequalitiesSplitsBlocks(t *testing.T) {
	// A triangle in the first and third coordinates, and a segment in the second.
	rows := rational.FromInts([][]int64{{0, 1, 0, 0}, {0, 0, 0, 1}, {1, -1, 0, -1}, {0, 0, 1, 0}, {2, 0, -1, 0}})
	s := must(shape.FromInequalities(t.Context(), rows, nil))
	product, isProduct := s.(*shape.Product)
	if !isProduct || !slices.Equal(product.Axes()[0], []int{0, 2}) {
		t.Fatalf("got %v", s)
	}
	if !slices.EqualFunc(must(shape.Atoms(s)), must(faces.Vertices(t.Context(), rows, nil)), rational.Vector.Equal) {
		t.Error("the atoms are not the system's vertices in their order")
	}
	if _, err := shape.FromInequalities(t.Context(), rows[:4], nil); !errors.Is(err, faces.ErrUnbounded) {
		t.Errorf("an open block gives %v", err)
	}
}

func TestRefusalsGiveThePlaceAndTheCause(t *testing.T) {
	refusal := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"empty: in coordinate 2":   refusal(shape.NewBox(rational.Ints(0, 2), rational.Ints(1, 1))),
		"radius 2 is 0":            refusal(shape.NewL1Ball(rational.Ints(1, 0))),
		"leg 1 is 0":               refusal(shape.NewCorner(rational.Ints(0))),
		"a cycle, through edge":    refusal(shape.NewPaths(edges(1, 2, 2, 3, 3, 2, 3, 4), 1, 4)),
		"no path leads":            refusal(shape.NewPaths(edges(1, 2, 3, 4), 1, 4)),
		"past the limit of 100000": refusal(shape.NewBirkhoff(400)),
		"past the limit of 200000": refusal(shape.Atoms(must(shape.NewBirkhoff(20)))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
