package intvec

import (
	"math/big"
	"math/bits"

	"example.com/polycond/rational"
)

// A Vec is a vector of integers of any size.
//
// A rational point is held homogeneously: its numerators, then their positive
// common denominator. A plane is a functional followed by a constant term, so that
// its product with a point has the sign of its value there.
type Vec struct {
	words []int64    // the entries or, in a wide vector, their places in limbs: see wide.go
	limbs []big.Word // used when bits exceeds wordBits
	bits  int        // no entry is longer
}

// New returns the vector with the given entries.
func New(entries []Int) Vec {
	longest := 0
	for _, x := range entries {
		longest = max(longest, x.BitLen())
	}
	if longest > wordBits {
		var spare big.Int
		return flatten(Vec{}, len(entries), func(i int) *big.Int { return entries[i].in(&spare) })
	}
	words := make([]int64, len(entries))
	for i, x := range entries {
		words[i] = x.word
	}
	return Vec{words: words, bits: longest}
}

// Build returns the vector of length n whose entry i is entry(i).
func Build(n int, entry func(i int) Int) Vec {
	entries := make([]Int, n)
	for i := range entries {
		entries[i] = entry(i)
	}
	return New(entries)
}

// Zero returns the vector of n zeros.
func Zero(n int) Vec { return Vec{words: make([]int64, n)} }

// Unit returns the vector of length n that is 1 in place i and 0 elsewhere.
func Unit(n, i int) Vec {
	words := make([]int64, n)
	words[i] = 1
	return Vec{words: words, bits: 1}
}

// Len returns the number of entries.
func (v Vec) Len() int { return len(v.words) }

// At returns entry i. It allocates if the entry is long, which the three methods
// below do not.
func (v Vec) At(i int) Int {
	if !v.isWide() {
		return Int{word: v.words[i]}
	}
	return v.wideAt(i)
}

// SignAt returns At(i).Sign().
func (v Vec) SignAt(i int) int {
	if !v.isWide() {
		return Int{word: v.words[i]}.Sign()
	}
	limbs, isNegative := v.limbsAt(i)
	if isNegative {
		return -1
	}
	return min(len(limbs), 1)
}

// BitLenAt returns At(i).BitLen().
func (v Vec) BitLenAt(i int) int {
	if !v.isWide() {
		return length(v.words[i])
	}
	limbs, _ := v.limbsAt(i)
	return limbsLength(limbs)
}

// FloatAt returns At(i).Float().
func (v Vec) FloatAt(i int) Float {
	if !v.isWide() {
		return Float{mantissa: float64(v.words[i])}
	}
	return floatOfLimbs(v.limbsAt(i))
}

// Longest returns the greatest length of an entry, in bits.
func (v Vec) Longest() int {
	longest := 0
	for i := range v.Len() {
		longest = max(longest, v.BitLenAt(i))
	}
	return longest
}

// Last returns the last entry, which for a point is its denominator.
func (v Vec) Last() Int { return v.At(v.Len() - 1) }

// Front returns all entries but the last.
func (v Vec) Front() Vec {
	v.words = v.words[:len(v.words)-1]
	return v
}

// Append returns v with one more entry.
func (v Vec) Append(x Int) Vec {
	if !v.isWide() && x.wide == nil {
		words := make([]int64, v.Len()+1)
		words[copy(words, v.words)] = x.word
		return Vec{words: words, bits: max(v.bits, length(x.word))}
	}
	var r reader
	return fromBig(Vec{}, v.Len()+1, func(i int) *big.Int {
		if i == v.Len() {
			return x.in(&r.own)
		}
		return r.read(v, i)
	})
}

// Scale returns t·v.
func (v Vec) Scale(t Int) Vec {
	return Build(v.Len(), func(i int) Int { return v.At(i).Mul(t) })
}

// Shorten divides v by the power of two that leaves its longest entry at most the given
// number of bits, rounding toward zero.
func (v Vec) Shorten(kept int) Vec {
	unit := PowerOfTwo(max(v.Longest()-kept, 0))
	return Build(v.Len(), func(i int) Int { return v.At(i).Quo(unit) })
}

// Leading returns the index of the first nonzero entry, or −1.
func (v Vec) Leading() int {
	for i := range v.Len() {
		if v.SignAt(i) != 0 {
			return i
		}
	}
	return -1
}

// Over returns v divided by a nonzero denominator.
func (v Vec) Over(denominator Int) rational.Vector {
	x := make(rational.Vector, v.Len())
	for i := range x {
		x[i] = Ratio{Num: v.At(i), Den: denominator}.Rat()
	}
	return x
}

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

// Apply returns the product of a matrix, given by rows, with v.
func Apply(rows []Vec, v Vec) Vec {
	return Build(len(rows), func(i int) Int { return Dot(rows[i], v) })
}

// Combine returns s·v − t·w divided by the gcd of its entries.
func Combine(s Int, v Vec, t Int, w Vec) Vec { return combineInto(Vec{}, s, v, t, w) }

// combineInto overwrites the storage of a vector that is no longer in use.
func combineInto(storage Vec, s Int, v Vec, t Int, w Vec) Vec {
	if max(s.BitLen()+v.bits, t.BitLen()+w.bits) >= wordBits {
		return combineWide(storage, s, v, t, w)
	}
	words := storage.wordStorage(v.Len())
	var divisor uint64
	for i, x := range v.words {
		words[i] = s.word*x - t.word*w.words[i]
		if divisor != 1 {
			divisor = gcd(magnitude(words[i]), divisor)
		}
	}
	var union uint64 // as long as the longest entry
	for i := range words {
		if divisor > 1 {
			words[i] /= int64(divisor)
		}
		union |= magnitude(words[i])
	}
	return Vec{words: words, limbs: storage.limbs, bits: bits.Len64(union)}
}

// wordStorage returns room for n words, which is v's own if that suffices.
func (v Vec) wordStorage(n int) []int64 {
	if cap(v.words) < n {
		return make([]int64, n)
	}
	return v.words[:n]
}

// Primitive returns v divided by the gcd of its entries.
func (v Vec) Primitive() Vec { return Combine(Of(1), v, Int{}, v) }

// Select returns the vectors with the given indices.
func Select[Index int | int32](vectors []Vec, indices []Index) []Vec {
	selected := make([]Vec, len(indices))
	for i, index := range indices {
		selected[i] = vectors[index]
	}
	return selected
}

// Column returns entry j of each vector.
func Column(vectors []Vec, j int) Vec {
	return Build(len(vectors), func(i int) Int { return vectors[i].At(j) })
}

// Fronts returns [Vec.Front] of each vector.
func Fronts(vectors []Vec) []Vec {
	fronts := make([]Vec, len(vectors))
	for i, v := range vectors {
		fronts[i] = v.Front()
	}
	return fronts
}
