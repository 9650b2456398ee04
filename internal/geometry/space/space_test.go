package space

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

// An example is a space with its distinct atoms and metric in plain rationals.
type example struct {
	*Space
	atoms, metric rational.Matrix
	random        *rand.Rand
}

func (e example) squaredDistance(p, q int) *big.Rat {
	d := e.atoms[p].Sub(e.atoms[q])
	return e.metric.Form(d, d)
}

func (e example) randomVector(n int) intvec.Vec {
	return intvec.Build(n, func(int) intvec.Int { return intvec.Of(e.random.Int64N(7) - 3) })
}

// eachExample covers distorted atoms under the identity and under metrics that may be singular.
func eachExample(t *testing.T, test func(e example)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for round := range 8 {
			e := example{atoms: reference.Grid(r, 2+r.IntN(6), 1+r.IntN(4), 3), random: r}
			distortion.Apply(r, e.atoms)
			if round%2 == 1 {
				root := reference.Grid(r, 1+r.IntN(5), e.atoms.Columns(), 3)
				e.metric = root.Transpose().Mul(root).Scale(big.NewRat(2, 7))
			}
			form := intvec.NewForm(e.metric)
			first, _ := Distinct(intvec.Points(e.atoms), form)
			e.atoms = e.atoms.Rows(first)
			var err error
			e.Space, err = New(t.Context(), intvec.Points(e.atoms), form)
			if err != nil {
				t.Fatal(err)
			}
			if len(first) > 1 {
				test(e)
			}
		}
	}
}

func TestDistinctMergesWhatTheMetricCannotTellApart(t *testing.T) {
	points := intvec.Points(rational.FromInts([][]int64{{1, 0}, {0, 1}, {2, 0}, {1, 0}, {-1, 0}}))
	for _, c := range []struct {
		metric rational.Matrix
		want   []int32
	}{
		{nil, []int32{0, 1, 2, 0, 3}},
		{rational.FromInts([][]int64{{1, 1}, {1, 1}}), []int32{0, 0, 1, 0, 2}},
	} {
		if _, got := Distinct(points, intvec.NewForm(c.metric)); !slices.Equal(got, c.want) {
			t.Errorf("under %v: got %v, want %v", c.metric, got, c.want)
		}
	}
}

func TestDimensionIsTheRankAndTheChartHasIt(t *testing.T) {
	eachExample(t, func(e example) {
		var images, charted rational.Matrix
		for p, point := range e.Points {
			images = append(images, e.Form.ApplyToPoint(intvec.Difference(point, e.Points[0])).Coordinates())
			charted = append(charted, intvec.Difference(e.Chart[p], e.Chart[0]).Coordinates())
		}
		if d := e.Dimension(); d != images.Rank() || d != charted.Rank() || d != charted.Columns() {
			t.Errorf("%v under %v: dimension %d, want %d", e.atoms, e.metric, d, images.Rank())
		}
	})
}

// A point whose coordinates are multiples of the prime is 0 to the modular test.
func TestFullDimensionIsFoundWhereThePrimeHidesIt(t *testing.T) {
	atoms := rational.FromInts([][]int64{{0, 0}, {0, intvec.Prime}, {1, 0}})
	s, err := New(t.Context(), intvec.Points(atoms), intvec.NewForm(nil))
	if err != nil || !s.isStandard() || !slices.Equal(s.directions.Pivots, []int{0, 1}) {
		t.Errorf("got %+v and %v, want the plane with its own axes", s, err)
	}
}

// requireSameOrder checks that two functionals order the points alike.
func requireSameOrder(t *testing.T, e example, f intvec.Vec, fPoints []intvec.Vec, g intvec.Vec, gPoints []intvec.Vec) {
	t.Helper()
	for p := range fPoints {
		for q := range p {
			byF := intvec.Value(f, fPoints[p]).Cmp(intvec.Value(f, fPoints[q]))
			byG := intvec.Value(g, gPoints[p]).Cmp(intvec.Value(g, gPoints[q]))
			if byF != byG {
				t.Fatalf("%v under %v: %v and %v disagree on points %d and %d", e.atoms, e.metric, f.Strings(), g.Strings(), p, q)
			}
		}
	}
}

func TestLiftAndNormalKeepAFunctional(t *testing.T) {
	eachExample(t, func(e example) {
		lift, err := e.NewLift(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		onChart := e.randomVector(e.Dimension())
		lifted := lift.Normal(onChart)
		ambient := e.Form.Apply(lifted)
		requireSameOrder(t, e, onChart, e.Chart, ambient, e.Points)
		if rest := e.Reject(lifted.AsPoint()); rest.Front().Leading() >= 0 {
			t.Errorf("%v: the normal leaves the direction space by %v", e.atoms, rest.Coordinates())
		}
		normal, err := e.Normal(t.Context(), ambient)
		if err != nil || normal.Pack() != lifted.Primitive().Pack() {
			t.Errorf("%v: Normal gives %v and %v, want %v", e.atoms, normal.Strings(), err, lifted.Strings())
		}
	})
}

func TestRestrictKeepsTheSignsOfAPlane(t *testing.T) {
	eachExample(t, func(e example) {
		// A plane through the last point has points on each side and on it.
		functional, last := e.randomVector(e.ambient()), e.Points[len(e.Points)-1]
		plane := functional.Scale(last.Last()).Append(intvec.Dot(functional, last).Neg())
		restricted, err := e.Restrict(t.Context(), []intvec.Vec{plane})
		if err != nil || (restricted == nil) != e.isFlattened() {
			t.Fatalf("%v under %v: got %v and %v", e.atoms, e.metric, restricted, err)
		}
		for p := 0; p < len(e.Points) && restricted != nil; p++ {
			if intvec.Dot(restricted[0], e.Chart[p]).Sign() != intvec.Dot(plane, e.Points[p]).Sign() {
				t.Errorf("%v: the plane %v changes its sign at point %d", e.atoms, plane.Strings(), p)
			}
		}
	})
}

func TestEquationsAreThoseOfThePoints(t *testing.T) {
	eachExample(t, func(e example) {
		span, err := intvec.Span(t.Context(), e.Points)
		if err != nil {
			t.Fatal(err)
		}
		areEqual := func(v, w intvec.Vec) bool { return v.Pack() == w.Pack() }
		if !slices.EqualFunc(e.Equations(), span.Kernel(e.ambient()+1), areEqual) {
			t.Errorf("%v has other equations than the kernel of its points", e.atoms)
		}
	})
}

// The screen's error bound rests on both promises. A relative error of 8u in each coordinate is
// one of 16u in a squared length, and the sum here adds a few more.
func TestEmbeddingIsAccurateAndInTheUnitBall(t *testing.T) {
	eachExample(t, func(e example) {
		embedding, err := e.Embed(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		scale := reference.Power(4, -embedding.Unit)
		scale.Mul(scale, new(big.Rat).SetInt(e.Form.Denominator.Big()))
		for p, got := range embedding.squaredLengths() {
			exact := e.squaredDistance(p, 0)
			want, _ := exact.Mul(exact, scale).Float64()
			if want > 1 || max(got-want, want-got) > 20*0x1p-52*want+1e-300 {
				t.Errorf("%v under %v: point %d has the squared length %v, want %v ≤ 1", e.atoms, e.metric, p, got, want)
			}
		}
	})
}

func TestDiameterEqualsBruteForce(t *testing.T) {
	eachExample(t, func(e example) {
		want := new(big.Rat)
		for p := range e.atoms {
			for q := range p {
				if square := e.squaredDistance(p, q); square.Cmp(want) > 0 {
					want = square
				}
			}
		}
		if got, err := e.DiameterSquared(t.Context()); err != nil || got.Cmp(want) != 0 {
			t.Errorf("%v under %v: got %v and %v, want %v", e.atoms, e.metric, got, err, want)
		}
	})
}
