package intvec

import (
	"math/big"
	"math/bits"
	"sync"
)

// scratch keeps the temporaries of the wide operations, which would otherwise
// spend most of their time allocating.
type scratch struct {
	s, t, x, y, product, sum, divisor, remainder big.Int
	entries, quotients                           []big.Int
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// entry returns v[i], with spare as storage where v has none.
func (v Vec) entry(i int, spare *big.Int) *big.Int {
	if v.wides != nil {
		return &v.wides[i]
	}
	return spare.SetInt64(v.words[i])
}

func (v *Vec) isZeroAt(i int) bool {
	if v.wides != nil {
		return v.wides[i].Sign() == 0
	}
	return v.words[i] == 0
}

func dotWide(v, w Vec) Int {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	z.sum.SetInt64(0)
	for i := range v.Len() {
		if !w.isZeroAt(i) && !v.isZeroAt(i) {
			z.sum.Add(&z.sum, z.product.Mul(v.entry(i, &z.x), w.entry(i, &z.y)))
		}
	}
	if z.sum.BitLen() <= wordBits {
		return Int{word: z.sum.Int64()}
	}
	return Int{wide: new(big.Int).Set(&z.sum)}
}

func combineWide(s Int, v Vec, t Int, w Vec) Vec {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	n := v.Len()
	if len(z.entries) < n {
		z.entries, z.quotients = make([]big.Int, n), make([]big.Int, n)
	}
	entries, wideS, wideT := z.entries[:n], s.in(&z.s), t.in(&z.t)
	for i := range entries {
		entries[i].Mul(wideS, v.entry(i, &z.x))
		entries[i].Sub(&entries[i], z.product.Mul(wideT, w.entry(i, &z.y)))
	}
	return pack(z.divideByGCD(entries))
}

// divideByGCD guesses that the gcd of the entries so far divides the next one,
// so that it usually costs one gcd and one division per entry.
func (z *scratch) divideByGCD(entries []big.Int) []big.Int {
	quotients, divisor := z.quotients[:len(entries)], z.divisor.SetInt64(0)
	for i := range entries {
		if divisor.Sign() == 0 {
			divisor.Abs(&entries[i])
			quotients[i].SetInt64(int64(entries[i].Sign()))
			continue
		}
		if quotients[i].QuoRem(&entries[i], divisor, &z.remainder); z.remainder.Sign() == 0 {
			continue
		}
		z.sum.GCD(nil, nil, divisor, &z.remainder)
		if z.sum.BitLen() == 1 {
			return entries
		}
		z.x.Quo(divisor, &z.sum)
		for j := range i {
			quotients[j].Set(z.product.Mul(&quotients[j], &z.x))
		}
		quotients[i].Quo(&entries[i], divisor.Set(&z.sum))
	}
	return quotients
}

// pack copies entries into a Vec with as few allocations as possible.
func pack(entries []big.Int) Vec {
	var v Vec
	total := 0
	for i := range entries {
		size := entries[i].BitLen()
		v.bits = max(v.bits, size)
		total += (size + bits.UintSize - 1) / bits.UintSize
	}
	if v.bits <= wordBits {
		v.words = make([]int64, len(entries))
		for i := range entries {
			v.words[i] = entries[i].Int64()
		}
		return v
	}
	v.wides = make([]big.Int, len(entries))
	store := make([]big.Word, total)
	for i := range entries {
		size := copy(store, entries[i].Bits())
		v.wides[i].SetBits(store[:size:size])
		store = store[size:]
		if entries[i].Sign() < 0 {
			v.wides[i].Neg(&v.wides[i])
		}
	}
	return v
}
