package quadratic

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces/family"
	"example.com/polycond/rational"
)

func randomMatrix(random *rand.Rand, rows, columns int, reach int64) rational.Matrix {
	m := make(rational.Matrix, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], big.NewRat(random.Int64N(2*reach+1)-reach, 1+random.Int64N(2)))
		}
	}
	return m
}

// Small integers make singular matrices, repeated atoms and ties common. A start from all
// the atoms at once, or from one, leaves the whole work to the exact method.
func TestMinimiseAgreesWithNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		m := 1 + random.IntN(5)
		atoms := randomMatrix(random, 1+random.IntN(9), m, 2)
		x := randomMatrix(random, 1+random.IntN(m), m, 2)
		q := x.Transpose().Mul(x)
		b := randomMatrix(random, 1, m, 3)[0]
		want, err := exactlp.Nearest(t.Context(), exactlp.NearestProblem{
			From: rational.Matrix{rational.Zeros(m)}, To: atoms, Metric: q.Scale(big.NewRat(1, 2)), Linear: b,
		})
		if err != nil {
			t.Fatal(err)
		}
		f := Function{Q: FormOf(q), Linear: VectorOf(b)}
		domain := NewDomain(nil, atoms)
		var all Point
		for i, atom := range domain.Listed {
			all.Atoms = append(all.Atoms, Atom{Vector: atom, Index: i})
		}
		near := f.Near(t.Context(), domain)
		if excess, _ := new(big.Rat).Sub(f.Value(near), want.Value).Float64(); excess < 0 || excess > 1e-9 {
			t.Errorf("atoms %v, Q %v, b %v: floats miss by %v", atoms, q, b, excess)
		}
		for _, start := range []Point{near, all, {Atoms: all.Atoms[:1]}} {
			u, err := f.Minimise(t.Context(), domain, start, math.Inf(1))
			if err != nil || f.Value(u).Cmp(want.Value) != 0 {
				t.Fatalf("atoms %v, Q %v, b %v: got %v, %v; want the value %v", atoms, q, b, u.Weights, err, want.Value)
			}
		}
	}
}

func TestProjectionOntoABoxByItsOracle(t *testing.T) {
	const m = 40
	cube, err := family.Describe("cube:40")
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(2, 2))
	var opposite, want rational.Vector
	for range m {
		target := random.NormFloat64()
		opposite = append(opposite, new(big.Rat).SetFloat64(-target))
		want = append(want, new(big.Rat).SetFloat64(min(max(target, 0), 1)))
	}
	f := Function{Linear: VectorOf(opposite)}
	domain := NewDomain(cube, nil)
	near := f.Near(t.Context(), domain)
	if u, err := f.Minimise(t.Context(), domain, near, math.Inf(1)); err != nil || !u.Position.Rats().Equal(want) {
		t.Errorf("got %v, %v", u.Position.Rats(), err)
	}
	if _, err := f.Minimise(t.Context(), domain, near, 0); !errors.Is(err, ErrTooCostly) {
		t.Errorf("with no budget: %v", err)
	}
}
