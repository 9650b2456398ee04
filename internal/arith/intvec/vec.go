package intvec

import (
	"math/big"
	"math/bits"

	"example.com/polycond/rational"
)

// A Vec is a vector of integers of any size.
//
// A rational point is held homogeneously: its numerators, then their positive
// common denominator.
type Vec struct {
	words []int64
	wides []big.Int // used in place of words when some entry does not fit
	bits  int       // no entry is longer
}

// New returns the vector with the given entries.
func New(entries []Int) Vec {
	var v Vec
	for _, x := range entries {
		v.bits = max(v.bits, x.BitLen())
	}
	if v.bits > wordBits {
		v.wides = make([]big.Int, len(entries))
		for i, x := range entries {
			v.wides[i].Set(x.Big())
		}
		return v
	}
	v.words = make([]int64, len(entries))
	for i, x := range entries {
		v.words[i] = x.word
	}
	return v
}

// Build returns the vector of length n whose entry i is entry(i).
func Build(n int, entry func(i int) Int) Vec {
	entries := make([]Int, n)
	for i := range entries {
		entries[i] = entry(i)
	}
	return New(entries)
}

// Point returns the homogeneous form of x, in lowest terms.
func Point(x rational.Vector) Vec {
	denominator := Of(1)
	for _, r := range x {
		if !r.IsInt() {
			denominator = LCM(denominator, OfBig(r.Denom()))
		}
	}
	return Build(len(x)+1, func(i int) Int {
		if i == len(x) {
			return denominator
		}
		r := RatioOf(x[i])
		return r.Num.Mul(denominator.Quo(r.Den))
	})
}

// Points returns the homogeneous form of each row.
func Points(rows rational.Matrix) []Vec {
	points := make([]Vec, len(rows))
	for i, row := range rows {
		points[i] = Point(row)
	}
	return points
}

// Len returns the number of entries.
func (v Vec) Len() int { return len(v.words) + len(v.wides) }

// At returns entry i.
func (v Vec) At(i int) Int {
	if v.wides != nil {
		return OfBig(&v.wides[i])
	}
	return Int{word: v.words[i]}
}

// Last returns the last entry, which for a point is its denominator.
func (v Vec) Last() Int { return v.At(v.Len() - 1) }

// Front returns all entries but the last.
func (v Vec) Front() Vec {
	if v.wides != nil {
		return Vec{wides: v.wides[:len(v.wides)-1], bits: v.bits}
	}
	return Vec{words: v.words[:len(v.words)-1], bits: v.bits}
}

// Append returns v with one more entry.
func (v Vec) Append(x Int) Vec {
	if v.wides == nil && x.wide == nil {
		return Vec{words: append(append(make([]int64, 0, len(v.words)+1), v.words...), x.word), bits: max(v.bits, length(x.word))}
	}
	return Build(v.Len()+1, func(i int) Int {
		if i == v.Len() {
			return x
		}
		return v.At(i)
	})
}

// Scale returns t·v.
func (v Vec) Scale(t Int) Vec {
	return Build(v.Len(), func(i int) Int { return v.At(i).Mul(t) })
}

// Leading returns the index of the first nonzero entry, or −1.
func (v Vec) Leading() int {
	for i := range v.Len() {
		if v.At(i).Sign() != 0 {
			return i
		}
	}
	return -1
}

// Over returns v divided by a nonzero denominator.
func (v Vec) Over(denominator Int) rational.Vector {
	x := make(rational.Vector, v.Len())
	for i := range x {
		x[i] = Ratio{v.At(i), denominator}.Rat()
	}
	return x
}

// Coordinates returns the rational point that v stands for.
func (v Vec) Coordinates() rational.Vector { return v.Front().Over(v.Last()) }

// Strings returns the entries in decimal.
func (v Vec) Strings() []string {
	texts := make([]string, v.Len())
	for i := range texts {
		texts[i] = v.At(i).String()
	}
	return texts
}

// DotFits reports whether [Dot] can work in plain words.
func DotFits(v, w Vec) bool {
	return v.bits+w.bits+bits.Len(uint(len(v.words))) <= wordBits
}

// Dot returns Σ v[i]·w[i] over the entries of v; w may be longer.
func Dot(v, w Vec) Int {
	if !DotFits(v, w) {
		return dotWide(v, w)
	}
	var sum int64
	other := w.words[:len(v.words)]
	for i, x := range v.words {
		sum += x * other[i]
	}
	return Int{word: sum}
}

// Value returns ⟨functional, x⟩ for the point x. A functional as long as the
// point ends in a constant term.
func Value(functional, point Vec) Ratio { return Ratio{Dot(functional, point), point.Last()} }

// Apply returns the product of a matrix, given by rows, with v.
func Apply(rows []Vec, v Vec) Vec {
	return Build(len(rows), func(i int) Int { return Dot(rows[i], v) })
}

// Combine returns s·v − t·w divided by the gcd of its entries.
func Combine(s Int, v Vec, t Int, w Vec) Vec {
	if max(s.BitLen()+v.bits, t.BitLen()+w.bits) >= wordBits {
		return combineWide(s, v, t, w)
	}
	words := make([]int64, len(v.words))
	var divisor, union uint64
	for i, x := range v.words {
		words[i] = s.word*x - t.word*w.words[i]
		if divisor != 1 {
			divisor = gcd(magnitude(words[i]), divisor)
		}
	}
	for i := range words {
		if divisor > 1 {
			words[i] /= int64(divisor)
		}
		union |= magnitude(words[i])
	}
	return Vec{words: words, bits: bits.Len64(union)}
}

// Primitive returns v divided by the gcd of its entries.
func (v Vec) Primitive() Vec { return Combine(Of(1), v, Int{}, v) }

// AddPoints returns the point p + t·q.
func AddPoints(p Vec, t Ratio, q Vec) Vec {
	// Cross-multiplying gives the numerators; q's last entry must not join in.
	return Combine(q.Last().Mul(t.Den), p, p.Last().Mul(t.Num).Neg(), q.Front().Append(Int{}))
}

// Difference returns the point p − q.
func Difference(p, q Vec) Vec { return AddPoints(p, Whole(Of(-1)), q) }
