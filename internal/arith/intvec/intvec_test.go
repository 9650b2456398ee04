package intvec

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// edgy returns integers that crowd around the powers of two where words overflow.
func edgy(r *rand.Rand) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), []uint{0, 1, 29, 30, 31, 32, 60, 61, 62, 63, 64, 65, 128, 1100}[r.IntN(14)])
	x.Add(x, big.NewInt(r.Int64N(3)-1))
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestIntAgreesWithBigInt(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		a, b := edgy(r), edgy(r)
		x, y := OfBig(a), OfBig(b)
		expect := func(operation string, got Int, want *big.Int) {
			if got.Cmp(OfBig(want)) != 0 || got.Big().Cmp(want) != 0 {
				t.Fatalf("%v %s %v = %v, want %v", a, operation, b, got, want)
			}
		}
		expect("+", x.Add(y), new(big.Int).Add(a, b))
		expect("-", x.Sub(y), new(big.Int).Sub(a, b))
		expect("*", x.Mul(y), new(big.Int).Mul(a, b))
		expect("gcd", GCD(x, y), new(big.Int).GCD(nil, nil, a, b))
		expect("cmp", Of(int64(x.Cmp(y))), big.NewInt(int64(a.Cmp(b))))
		expect("mod 7", Of(x.Mod(7)), new(big.Int).Mod(a, big.NewInt(7)))
		if b.Sign() != 0 {
			expect("/", x.Quo(y), new(big.Int).Quo(a, b))
		}
		approximate, _ := x.Float().Big().Int(nil)
		if approximate.Sub(approximate, a).Lsh(approximate, 52).CmpAbs(a) > 0 {
			t.Fatalf("%v is not within 2^-52 of its Float", a)
		}
	}
}

func TestVectorsAgreeWithBigInt(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 20000 {
		n, s, u := 1+r.IntN(4), edgy(r), edgy(r)
		v := Build(n, func(int) Int { return OfBig(edgy(r)) })
		w := Build(n, func(int) Int { return OfBig(edgy(r)) })
		dot, divisor, entries := new(big.Int), new(big.Int), make([]*big.Int, n)
		for i := range n {
			dot.Add(dot, new(big.Int).Mul(v.At(i).Big(), w.At(i).Big()))
			entries[i] = new(big.Int).Mul(s, v.At(i).Big())
			entries[i].Sub(entries[i], new(big.Int).Mul(u, w.At(i).Big()))
			divisor.GCD(nil, nil, divisor, entries[i])
		}
		if got := Dot(v, w); got.Big().Cmp(dot) != 0 {
			t.Fatalf("%v·%v = %v, want %v", v.Strings(), w.Strings(), got, dot)
		}
		got := Combine(OfBig(s), v, OfBig(u), w)
		for i, want := range entries {
			if divisor.Sign() != 0 {
				want.Quo(want, divisor)
			}
			if got.At(i).Big().Cmp(want) != 0 || got.At(i).BitLen() > got.bits {
				t.Fatalf("%v·%v − %v·%v = %v, want entry %d to be %v", s, v.Strings(), u, w.Strings(), got.Strings(), i, want)
			}
		}
	}
}
