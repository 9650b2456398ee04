package rational

import (
	"math/big"
	"math/bits"
)

// A limbRow is a growing list of integers. It also holds them in machine words, in which inner
// products are ten times as fast: entry j is Σₖ limbs[k][j]·2^(k·limbBits).
type limbRow struct {
	entries []*big.Int
	limbs   [][]int64 // nil once an entry has been too long for them
}

// A sum of mostLimbEntries products of limbs is below 2^(15+2·56) = 2¹²⁷ in size.
const (
	limbBits        = 56
	mostLimbEntries = 1<<15 - 1
)

func newLimbRow(limbs int) *limbRow { return &limbRow{limbs: make([][]int64, limbs)} }

func (r *limbRow) append(x *big.Int) {
	r.entries = append(r.entries, x)
	if x.BitLen() > limbBits*len(r.limbs) || len(r.entries) > mostLimbEntries {
		r.limbs = nil
	}
	mask := big.NewInt(1<<limbBits - 1)
	size := new(big.Int).Abs(x)
	var part big.Int
	for k := range r.limbs {
		r.limbs[k] = append(r.limbs[k], int64(x.Sign())*part.And(size, mask).Int64())
		size.Rsh(size, limbBits)
	}
}

// dot returns the inner product of the first n entries.
func (r *limbRow) dot(other *limbRow, n int) *big.Int {
	sum := new(big.Int)
	var term, low big.Int
	if r.limbs == nil || other.limbs == nil {
		for j, x := range r.entries[:n] {
			sum.Add(sum, term.Mul(x, other.entries[j]))
		}
		return sum
	}
	for k, own := range r.limbs {
		for l, theirs := range other.limbs {
			upper, lower := dotInTwoWords(own[:n], theirs[:n])
			term.Lsh(term.SetInt64(upper), 64)
			term.Add(&term, low.SetUint64(lower))
			sum.Add(sum, term.Lsh(&term, uint((k+l)*limbBits)))
		}
	}
	return sum
}

// dotInTwoWords returns ⟨v,w⟩ as upper·2⁶⁴ + lower. As an unsigned word a negative x is x + 2⁶⁴,
// which adds y to the upper word of x·y. The masks x>>63 and y>>63 take that off again.
func dotInTwoWords(v, w []int64) (upper int64, lower uint64) {
	for j, x := range v {
		y := w[j]
		high, low := bits.Mul64(uint64(x), uint64(y))
		var carry uint64
		lower, carry = bits.Add64(lower, low, 0)
		upper += int64(high+carry) - x>>63&y - y>>63&x
	}
	return upper, lower
}
