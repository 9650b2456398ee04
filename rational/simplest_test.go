package rational_test

import (
	"fmt"
	"math/big"
	"testing"

	"example.com/polycond/rational"
)

func TestSimplestAgainstSearch(t *testing.T) {
	search := func(x, tolerance *big.Rat) *big.Rat {
		for q := int64(1); ; q++ {
			for p := range 3*q + 1 {
				candidate := big.NewRat(p*int64(x.Sign()), q)
				if gap := new(big.Rat).Sub(candidate, x); gap.Abs(gap).Cmp(tolerance) <= 0 {
					return candidate
				}
			}
		}
	}
	for numerator := int64(-70); numerator <= 70; numerator++ {
		for _, width := range []int64{0, 1, 2, 6, 15, 60, 150} {
			x, tolerance := big.NewRat(numerator, 30), big.NewRat(width, 120)
			if got, want := rational.Simplest(x, tolerance), search(x, tolerance); got.Cmp(want) != 0 {
				t.Errorf("Simplest(%v, %v) = %v, want %v", x, tolerance, got, want)
			}
		}
	}
}

func ExampleSimplest() {
	x, _ := rational.Parse("0.285714285714")
	fmt.Println(rational.Simplest(x, big.NewRat(1, 1e9)))
	// Output: 2/7
}
