package cert

import (
	"cmp"
	"math/bits"
)

// A bitSet holds the number i if bit i%64 of its word i/64 is set. Two sets that meet
// in one operation have equally many words.
type bitSet []uint64

// wordsFor returns the length of a bitSet for the numbers below n.
func wordsFor(n int) int { return (n + 63) / 64 }

func (s bitSet) add(i int) { s[i>>6] |= 1 << (i & 63) }

func (s bitSet) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// first returns the least member of a set that is not empty.
func (s bitSet) first() int {
	word := 0
	for s[word] == 0 {
		word++
	}
	return word<<6 + bits.TrailingZeros64(s[word])
}

func (s bitSet) count() int { return s.countCommon(s) }

func (s bitSet) countCommon(other bitSet) int {
	common := 0
	for i, x := range s {
		common += bits.OnesCount64(x & other[i])
	}
	return common
}

func (s bitSet) isWithin(other bitSet) bool {
	for i, x := range s {
		if x&^other[i] != 0 {
			return false
		}
	}
	return true
}

// compare orders sets by the least number that only one of them holds.
func (s bitSet) compare(other bitSet) int {
	for i, x := range s {
		if x != other[i] {
			return cmp.Compare(bits.Reverse64(x), bits.Reverse64(other[i]))
		}
	}
	return 0
}
