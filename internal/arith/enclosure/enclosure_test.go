package enclosure

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/polycond/internal/arith/interval"
	"example.com/polycond/rational"
)

func holds(a Interval, x *big.Rat) bool {
	lower, upper := a.Ends()
	return lower.Cmp(x) <= 0 && x.Cmp(upper) <= 0
}

// randomNumber is a float, a third of one, 0 or, if wild, far outside the safe range.
func randomNumber(random *rand.Rand, wild bool) *big.Rat {
	x := new(big.Rat).SetFloat64(math.Ldexp(random.NormFloat64(), random.IntN(60)-30))
	switch random.IntN(8) {
	case 0:
		return new(big.Rat)
	case 1, 2:
		return x.Quo(x, big.NewRat(3, 1))
	case 3:
		if wild {
			return x.Mul(x, new(big.Rat).SetFloat64(math.Ldexp(1, random.IntN(2000)-1000)))
		}
	}
	return x
}

// randomBox returns an interval, and one of its ends.
func randomBox(random *rand.Rand, wild bool) (Interval, *big.Rat) {
	x := randomNumber(random, wild)
	if random.IntN(2) == 0 {
		return Fast.Of(x), x
	}
	return Fast.Of(x).Hull(Fast.Of(randomNumber(random, wild))), x
}

func TestOperationsHoldTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10_000 {
		a, x := randomBox(random, true)
		b, y := randomBox(random, true)
		sound := holds(a.Add(b), new(big.Rat).Add(x, y)) && holds(a.Sub(b), new(big.Rat).Sub(x, y)) &&
			holds(a.Mul(b), new(big.Rat).Mul(x, y)) && holds(a.Abs(), new(big.Rat).Abs(x)) &&
			(b.HoldsZero() || holds(a.Quo(b), new(big.Rat).Quo(x, y))) && (!a.Below(b) || x.Cmp(y) < 0)
		if !sound {
			t.Fatalf("an operation on %v and %v loses its result", x, y)
		}
	}
}

func TestExactOperationsStayExact(t *testing.T) {
	if got := Int(3).Mul(Int(-5)).Add(Int(15)); !got.IsZero() {
		t.Errorf("3·(−5) + 15 is %+v", got)
	}
	third := Fine.Of(big.NewRat(1, 3))
	if !third.Mul(Int(3)).Below(Int(1).Add(Fine.Of(big.NewRat(1, 1e18)))) {
		t.Error("a fine interval lost its precision")
	}
}

func TestExpAndLogAreRightAndNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		x := math.Ldexp(random.Float64()-0.5, random.IntN(20)-10)
		y := math.Exp(x)
		for name, c := range map[string]struct {
			got  Interval
			want interval.Interval
		}{
			"Exp": {Float(x).Exp(), Float(x).toFine().Exp()},
			"Log": {Float(y).Log(), Float(y).toFine().Log()},
		} {
			lower, upper := c.want.Ends()
			if !holds(c.got, lower) || !holds(c.got, upper) || c.got.hi-c.got.lo > 1e-12*(1+math.Abs(c.got.hi)) {
				t.Fatalf("%s near %v: got %+v, want %s", name, x, c.got, c.want.Text(20))
			}
		}
	}
}

// The last column cancels the others, so that the rounding error is all that is left.
func TestProductsHoldTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 600 {
		n := 1 + random.IntN(30)
		wild := trial%5 == 0
		box := make(Vector, n)
		point := make(rational.Vector, n)
		row := make(rational.Vector, n)
		for j := range n {
			box[j], point[j] = randomBox(random, wild && j%2 == 0)
			if trial%2 == 0 {
				box[j] = Fast.Of(point[j])
			}
			row[j] = randomNumber(random, wild)
		}
		want := row.Dot(point)
		if trial%3 == 0 {
			row = append(row, new(big.Rat).Neg(want))
			box = append(box, Int(1))
			want = new(big.Rat)
		}
		a := rational.Matrix{row}
		if !holds(Fast.MatrixOf(a).MulVec(box)[0], want) || !holds(Fast.MatrixOf(a.Transpose()).Combine(box)[0], want) {
			t.Fatalf("trial %d loses the product", trial)
		}
		if !holds(Fast.MatrixOf(a).At(0, 0), row[0]) {
			t.Fatalf("trial %d loses an entry", trial)
		}
	}
}
