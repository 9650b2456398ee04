package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ALTree/bigfloat"
)

func holds(a Interval, x *big.Rat) bool {
	lower, upper := a.Ends()
	return lower.Cmp(x) <= 0 && x.Cmp(upper) <= 0
}

func narrow(a Interval) bool {
	return a.Upper().Sub(a.Lower()).Below(a.Abs().Max(Int(1)).Mul(PowerOfTwo(-70)))
}

func TestResultsHoldTheExactValueAtEveryCorner(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (Interval, []*big.Rat) {
		lower := big.NewRat(random.Int64N(21)-10, 1+random.Int64N(9))
		upper := new(big.Rat).Add(lower, big.NewRat(random.Int64N(8), 3))
		return Between(Of(lower), Of(upper)), []*big.Rat{lower, upper}
	}
	for range 500 {
		a, xs := draw()
		b, ys := draw()
		for corner := range 4 {
			x, y := xs[corner%2], ys[corner/2]
			square := new(big.Rat).Mul(x, x)
			if !holds(a.Add(b), new(big.Rat).Add(x, y)) || !holds(a.Sub(b), new(big.Rat).Sub(x, y)) ||
				!holds(a.Mul(b), new(big.Rat).Mul(x, y)) || !holds(a.Abs(), new(big.Rat).Abs(x)) ||
				!holds(a.Pow(3), square.Mul(square, x)) ||
				(b.Positive() || b.Negative()) && !holds(a.Quo(b), new(big.Rat).Quo(x, y)) {
				t.Fatalf("%v and %v lose the corner %v, %v", xs, ys, x, y)
			}
			if !narrow(Of(x).Mul(Of(y))) {
				t.Fatalf("%v times %v is wide", x, y)
			}
		}
	}
}

func TestExpAndLogAgreeWithAPreciseReference(t *testing.T) {
	for _, x := range []*big.Rat{big.NewRat(1, 1e9), big.NewRat(1, 3), big.NewRat(1, 1), big.NewRat(1999, 10)} {
		precise := new(big.Float).SetPrec(400).SetRat(x)
		for name, c := range map[string]struct {
			got  Interval
			want *big.Float
		}{
			"exp(x)":  {Of(x).Exp(), bigfloat.Exp(precise)},
			"exp(−x)": {Of(x).Neg().Exp(), bigfloat.Exp(new(big.Float).Neg(precise))},
			"log(x)":  {Of(x).Log(), bigfloat.Log(precise)},
		} {
			if want, _ := c.want.Rat(nil); !holds(c.got, want) || !narrow(c.got) {
				t.Errorf("%s at %v is [%v, %v], want %.40g", name, x, c.got.lo, c.got.hi, c.want)
			}
		}
	}
}
