package intvec

import (
	"math/big"
	"math/rand/v2"
	"slices"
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

func edgyVec(r *rand.Rand, n int) Vec { return Build(n, func(int) Int { return OfBig(edgy(r)) }) }

func TestEveryViewOfAVectorAgrees(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		entries := make([]Int, 1+r.IntN(4))
		for i := range entries {
			entries[i] = OfBig(edgy(r))
		}
		last := len(entries) - 1
		whole := New(entries)
		for _, v := range []Vec{whole, whole.Pack().Unpack(), whole.Front().Append(entries[last])} {
			for i, x := range entries {
				if v.At(i).Cmp(x) != 0 || v.SignAt(i) != x.Sign() || v.BitLenAt(i) != x.BitLen() || v.FloatAt(i).Big().Cmp(x.Float().Big()) != 0 {
					t.Fatalf("entry %d of %v is not %v in every view", i, v.Strings(), x)
				}
			}
		}
	}
}

func TestPackedOperationsAgreeWithPlainOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		n := 1 + r.IntN(3)
		v, w := edgyVec(r, n), edgyVec(r, n)
		s, u := OfBig(edgy(r)), OfBig(edgy(r))
		if DotPacked(v.Pack(), w).Cmp(Dot(v, w)) != 0 || CombinePacked(s, v.Pack(), u, w.Pack()) != Combine(s, v, u, w).Pack() {
			t.Fatalf("packing changes the product or the combination of %v and %v", v.Strings(), w.Strings())
		}
		if v.Scale(PowerOfTwo(70)).Primitive().Pack() != v.Primitive().Pack() {
			t.Fatalf("the primitive form of %v has two packed forms", v.Strings())
		}
	}
}

func TestBasisSurvivesAnUnluckyPrime(t *testing.T) {
	vectors := []Vec{Unit(3, 0), Unit(3, 0).Scale(Of(5)), Unit(3, 1).Scale(Of(Prime)), Unit(3, 2)}
	if sure, err := SurelyIndependent(t.Context(), vectors, 3); err != nil || !slices.Equal(sure, []int{0, 3}) {
		t.Errorf("modulo the prime: got %v and %v", sure, err)
	}
	if basis, err := Basis(t.Context(), vectors, 3); err != nil || !slices.Equal(basis, []int{0, 2, 3}) {
		t.Errorf("got %v and %v, want 0, 2 and 3", basis, err)
	}
}

// Both sizes matter: the small system is eliminated, and the large one lifted.
func TestNullVector(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, k := range []int{3, 14} {
		rows := make([]Vec, k)
		for i := range rows {
			rows[i] = Build(k+1, func(int) Int { return Of(r.Int64N(2000) - 1000) })
		}
		null, exists, err := NullVector(t.Context(), rows)
		if err != nil || !exists || null.Last().Sign() <= 0 || Apply(rows, null).Leading() >= 0 {
			t.Errorf("%d rows: got %v, %v and %v", k, null.Strings(), exists, err)
		}
		rows[0] = rows[1].Front().Append(rows[0].Last())
		if null, exists, err := NullVector(t.Context(), rows); exists || err != nil {
			t.Errorf("%d rows with dependent columns: got %v and %v", k, null.Strings(), err)
		}
	}
}

func TestComparePointsAgreesWithBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	point := func() Vec {
		denominator := edgy(r)
		return edgyVec(r, 2).Append(OfBig(denominator.Abs(denominator)).Add(Of(1)))
	}
	for range 10000 {
		p, q := point(), point()
		if got, want := ComparePoints(p, q), slices.CompareFunc(p.Coordinates(), q.Coordinates(), (*big.Rat).Cmp); got != want {
			t.Fatalf("%v against %v: got %d, want %d", p.Strings(), q.Strings(), got, want)
		}
	}
}
