package reference

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"example.com/polycond/rational"
)

// Grid returns n points of {0, …, size−1}^m. With a small size they repeat, line
// up, and lie inside one another's hulls.
func Grid(r *rand.Rand, n, m int, size int64) rational.Matrix {
	rows := make([][]int64, n)
	for i := range rows {
		for range m {
			rows[i] = append(rows[i], r.Int64N(size))
		}
	}
	return rational.FromInts(rows)
}

// Power returns base^exponent.
func Power(base int64, exponent int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		x.Inv(x)
	}
	return x
}

// A Distortion makes degenerate atoms hard in one more way. It changes them in place.
type Distortion struct {
	Name  string
	Apply func(r *rand.Rand, atoms rational.Matrix)
}

// Distortions returns the ways in which fast arithmetic is known to go wrong.
func Distortions() []Distortion {
	scale := func(factor func(r *rand.Rand) *big.Rat) func(*rand.Rand, rational.Matrix) {
		return func(r *rand.Rand, atoms rational.Matrix) { copy(atoms, atoms.Scale(factor(r))) }
	}
	return []Distortion{
		{"degenerate", func(*rand.Rand, rational.Matrix) {}},
		{"nearly tied", nudge(func(*rand.Rand) *big.Rat { return Power(10, -40) })},
		{"tied at the edge of float64", nudge(func(r *rand.Rand) *big.Rat { return Power(2, -40-r.IntN(20)) })},
		{"tied below the range of float64", nudge(func(*rand.Rand) *big.Rat { return Power(10, -330) })},
		{"above the range of float64", scale(func(*rand.Rand) *big.Rat { return Power(10, 320) })},
		{"below the range of float64", scale(func(*rand.Rand) *big.Rat { return Power(10, -330) })},
		{"at the edges of int64", func(r *rand.Rand, atoms rational.Matrix) {
			edge := Power(2, []int{15, 20, 30, 31, 32, 61, 62, 63, 64}[r.IntN(9)])
			each(atoms, func(x *big.Rat) {
				x.Sub(x, big.NewRat(1, 1))
				x.Mul(x, edge)
				x.Add(x, big.NewRat(r.Int64N(3)-1, 1))
			})
		}},
		{"far from the origin", func(_ *rand.Rand, atoms rational.Matrix) {
			each(atoms, func(x *big.Rat) { x.Add(x, Power(10, 25)) })
		}},
		{"mixed scales", func(r *rand.Rand, atoms rational.Matrix) {
			factor := Power(10, []int{-200, -17, -8, 8, 17, 200}[r.IntN(6)])
			for _, atom := range atoms {
				atom[0].Mul(atom[0], factor)
			}
		}},
		{"mixed denominators", func(r *rand.Rand, atoms rational.Matrix) {
			each(atoms, func(x *big.Rat) { x.Quo(x, big.NewRat(1+r.Int64N(7), 1)) })
		}},
		{"lower-dimensional", func(r *rand.Rand, atoms rational.Matrix) {
			extra := Grid(r, 2, atoms.Columns(), 4)
			for i, atom := range atoms {
				atoms[i] = slices.Concat(extra.MulVec(atom), atom, rational.Ints(5))
			}
		}},
	}
}

func each(atoms rational.Matrix, change func(*big.Rat)) {
	for _, atom := range atoms {
		for _, x := range atom {
			change(x)
		}
	}
}

func nudge(amount func(*rand.Rand) *big.Rat) func(*rand.Rand, rational.Matrix) {
	return func(r *rand.Rand, atoms rational.Matrix) {
		for range 2 {
			x := atoms[r.IntN(len(atoms))][r.IntN(atoms.Columns())]
			x.Add(x, amount(r))
		}
	}
}
