package lattice

import (
	"math/bits"
	"slices"
)

// A bitSet holds i when bit i%64 of word i/64 is set. Sets that meet in one operation
// have the same length.
type bitSet []uint64

// wordsFor returns the length of a set of numbers below n.
func wordsFor(n int) int { return (n + 63) / 64 }

func newBitSet(n int) bitSet { return make(bitSet, wordsFor(n)) }

func (s bitSet) add(i int32) { s[i>>6] |= 1 << (i & 63) }

func (s bitSet) has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

func (s bitSet) size() int {
	size := 0
	for _, word := range s {
		size += bits.OnesCount64(word)
	}
	return size
}

func (s bitSet) meets(other bitSet) bool {
	for k, word := range s {
		if word&other[k] != 0 {
			return true
		}
	}
	return false
}

// covers reports whether s holds all of inner, and if so whether it holds no more.
func (s bitSet) covers(inner bitSet) (covers, equal bool) {
	equal = true
	for k, word := range inner {
		if word&^s[k] != 0 {
			return false, false
		}
		equal = equal && word == s[k]
	}
	return true, equal
}

// pick appends values[i] to dst for each i in the set.
func (s bitSet) pick(dst, values []int32) []int32 {
	n := len(dst)
	dst = slices.Grow(dst, len(values))[:n+len(values)]
	for k, word := range s {
		for ; word != 0; word &= word - 1 {
			dst[n] = values[k<<6+bits.TrailingZeros64(word)]
			n++
		}
	}
	return dst[:n]
}

// appendCommon appends to dst the numbers that are in all of one or more sets.
func appendCommon(dst []int32, sets []bitSet) []int32 {
	var buffer [256]uint64
	for start := 0; start < len(sets[0]); start += len(buffer) {
		common := buffer[:copy(buffer[:], sets[0][start:])]
		for _, set := range sets[1:] {
			for k, word := range set[start:][:len(common)] {
				common[k] &= word
			}
		}
		for k, word := range common {
			for ; word != 0; word &= word - 1 {
				dst = append(dst, int32((start+k)<<6+bits.TrailingZeros64(word)))
			}
		}
	}
	return dst
}

// transposeBits swaps bit j of word i with bit i of word j, by swapping the
// off-diagonal quarters of ever smaller blocks.
func transposeBits(square *[64]uint64) {
	lowHalves := uint64(1<<32 - 1) // the low half of each block's columns
	for half := 32; half > 0; half /= 2 {
		// i runs over the rows in the upper half of each block. The masks with 63
		// change nothing, and spare the compiler's checks.
		for i := 0; i < 64; i = (i + half + 1) &^ half {
			differing := (square[i&63]>>(half&63) ^ square[(i+half)&63]) & lowHalves
			square[i&63] ^= differing << (half & 63)
			square[(i+half)&63] ^= differing
		}
		lowHalves ^= lowHalves << (half / 2)
	}
}
