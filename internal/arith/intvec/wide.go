package intvec

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// A vector is wide when some entry may not fit in a word. The magnitudes of its entries
// then lie one after another in limbs, each without leading zeros, and words[i] is twice
// the end of entry i there, plus 1 if the entry is negative. That takes half the memory
// of a slice of big.Int and holds no pointers.

func (v Vec) isWide() bool { return v.bits > wordBits }

// limbsAt returns entry i of a wide vector.
func (v Vec) limbsAt(i int) (magnitude []big.Word, isNegative bool) {
	var start int64
	if i > 0 {
		start = v.words[i-1] >> 1
	}
	end := v.words[i] >> 1
	return v.limbs[start:end:end], v.words[i]&1 == 1
}

func (v Vec) wideAt(i int) Int {
	limbs, isNegative := v.limbsAt(i)
	if limbsLength(limbs) > wordBits {
		return Int{wide: setLimbs(new(big.Int), limbs, isNegative)}
	}
	word := int64(leadingBits(limbs, 0))
	if isNegative {
		return Int{word: -word}
	}
	return Int{word: word}
}

// setLimbs makes z a number that shares the given limbs, so z must not be changed.
func setLimbs(z *big.Int, limbs []big.Word, isNegative bool) *big.Int {
	z.SetBits(limbs)
	if isNegative {
		z.Neg(z)
	}
	return z
}

// limbsLength returns the length of a magnitude in bits.
func limbsLength(limbs []big.Word) int {
	if len(limbs) == 0 {
		return 0
	}
	top := len(limbs) - 1
	return top*bits.UintSize + bits.Len(uint(limbs[top]))
}

// leadingBits returns a magnitude shifted right by dropped bits, which must leave at
// most 64. It works for limbs of either size.
func leadingBits(limbs []big.Word, dropped int) uint64 {
	var leading uint64
	for i := dropped / bits.UintSize; i < len(limbs); i++ {
		if shift := i*bits.UintSize - dropped; shift < 0 {
			leading |= uint64(limbs[i]) >> -shift
		} else {
			leading |= uint64(limbs[i]) << shift
		}
	}
	return leading
}

// A reader gives a vector's entries as big.Int without allocating.
type reader struct {
	shared big.Int // shares a vector's limbs, so nothing may be computed into it
	own    big.Int
}

// read returns v[i], which is read-only and valid until the next call.
func (r *reader) read(v Vec, i int) *big.Int {
	if !v.isWide() {
		return r.own.SetInt64(v.words[i])
	}
	limbs, isNegative := v.limbsAt(i)
	return setLimbs(&r.shared, limbs, isNegative)
}

// fromBig returns the vector of n entries. It asks for each more than once, and copies it.
// It overwrites the storage of a vector that is no longer in use.
func fromBig(storage Vec, n int, entry func(i int) *big.Int) Vec {
	longest := 0
	for i := 0; i < n && longest <= wordBits; i++ {
		longest = max(longest, entry(i).BitLen())
	}
	if longest > wordBits {
		return flatten(storage, n, entry)
	}
	words := storage.wordStorage(n)
	for i := range words {
		words[i] = entry(i).Int64()
	}
	return Vec{words: words, limbs: storage.limbs, bits: longest}
}

// flatten is fromBig where some entry is longer than wordBits.
func flatten(storage Vec, n int, entry func(i int) *big.Int) Vec {
	total := 0
	for i := range n {
		total += len(entry(i).Bits())
	}
	v := Vec{words: storage.wordStorage(n), limbs: slices.Grow(storage.limbs[:0], total)}
	for i := range n {
		x := entry(i)
		v.bits = max(v.bits, x.BitLen())
		v.limbs = append(v.limbs, x.Bits()...)
		v.words[i] = 2 * int64(len(v.limbs))
		if x.Sign() < 0 {
			v.words[i]++
		}
	}
	return v
}

// scratch keeps the temporaries of the wide operations, which would otherwise
// spend most of their time allocating.
type scratch struct {
	left, right        reader
	s, t               big.Int
	product, sum       big.Int
	divisor, remainder big.Int
	smaller, factor    big.Int
	entries, quotients []big.Int
	unpacked           [3]Vec
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func dotWide(v, w Vec) Int {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	z.sum.SetInt64(0)
	for i := range v.Len() {
		if w.SignAt(i) != 0 && v.SignAt(i) != 0 {
			z.product.Mul(z.left.read(v, i), z.right.read(w, i))
			z.sum.Add(&z.sum, &z.product)
		}
	}
	if z.sum.BitLen() <= wordBits {
		return Int{word: z.sum.Int64()}
	}
	return Int{wide: new(big.Int).Set(&z.sum)}
}

func combineWide(storage Vec, s Int, v Vec, t Int, w Vec) Vec {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	n := v.Len()
	if len(z.entries) < n {
		z.entries = make([]big.Int, n)
		z.quotients = make([]big.Int, n)
	}
	entries := z.entries[:n]
	wideS, wideT := s.in(&z.s), t.in(&z.t)
	for i := range entries {
		entries[i].Mul(wideS, z.left.read(v, i))
		z.product.Mul(wideT, z.right.read(w, i))
		entries[i].Sub(&entries[i], &z.product)
	}
	reduced := z.divideByGCD(entries)
	return fromBig(storage, n, func(i int) *big.Int { return &reduced[i] })
}

// divideByGCD guesses that the gcd of the entries so far divides the next one, so
// that it usually costs one gcd in all and one division per entry.
func (z *scratch) divideByGCD(entries []big.Int) []big.Int {
	quotients := z.quotients[:len(entries)]
	divisor := z.divisor.SetInt64(0)
	for i := range entries {
		entry := &entries[i]
		if divisor.Sign() == 0 {
			divisor.Abs(entry)
			quotients[i].SetInt64(int64(entry.Sign()))
			continue
		}
		quotients[i].QuoRem(entry, divisor, &z.remainder)
		if z.remainder.Sign() == 0 {
			continue
		}
		// The guess was wrong. The divisor loses a factor, which the quotients gain.
		z.smaller.GCD(nil, nil, divisor, &z.remainder)
		if z.smaller.BitLen() == 1 {
			return entries
		}
		z.factor.Quo(divisor, &z.smaller)
		for j := range i {
			quotients[j].Set(z.product.Mul(&quotients[j], &z.factor))
		}
		divisor.Set(&z.smaller)
		quotients[i].Quo(entry, divisor)
	}
	return quotients
}
