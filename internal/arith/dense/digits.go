package dense

import (
	"math/big"
	"math/bits"
)

// mostDigits is the length from which math/big's own multiplication is as fast.
const mostDigits = 8

// digitWidth returns the number of bits w in a digit for rows of n entries. A sum of
// n products of digits is below n·2^(2w) ≤ 2^127 in size, so it fits two words.
func digitWidth(n int) uint { return uint(min(62, (127-bits.Len(uint(n)))/2)) }

// A cutRow is a row with entries Σₖ digits[k][j−start]·2^(k·width), where the digits
// have the sign of their entry. Zeros at both ends are left out.
type cutRow struct {
	entries    []*big.Int
	start, end int
	digits     [][]int64 // nil if there would be more than mostDigits
}

func cut(entries []*big.Int, width uint) cutRow {
	row := cutRow{entries: entries}
	longest := 0
	for j, x := range entries {
		if x.Sign() == 0 {
			continue
		}
		if longest == 0 {
			row.start = j
		}
		row.end = j + 1
		longest = max(longest, x.BitLen())
	}
	count := (longest + int(width) - 1) / int(width)
	if count > mostDigits {
		return row
	}
	row.digits = make([][]int64, count)
	for k := range row.digits {
		row.digits[k] = make([]int64, row.end-row.start)
	}
	mask := big.NewInt(1<<width - 1)
	var rest, digit big.Int
	for j, x := range entries[row.start:row.end] {
		rest.Abs(x)
		for k := 0; rest.Sign() != 0; k++ {
			row.digits[k][j] = int64(x.Sign()) * digit.And(&rest, mask).Int64()
			rest.Rsh(&rest, width)
		}
	}
	return row
}

// A rowMultiplier holds the scratch space of one goroutine.
type rowMultiplier struct {
	width      uint
	term, word big.Int
}

func (m *rowMultiplier) dot(a, b cutRow) *big.Int {
	sum := new(big.Int)
	start := max(a.start, b.start)
	end := min(a.end, b.end)
	if start >= end {
		return sum
	}
	if a.digits == nil || b.digits == nil {
		for j := start; j < end; j++ {
			sum.Add(sum, m.term.Mul(a.entries[j], b.entries[j]))
		}
		return sum
	}
	for k, left := range a.digits {
		for l, right := range b.digits {
			high, low := dotWords(left[start-a.start:end-a.start], right[start-b.start:end-b.start])
			m.term.Lsh(m.term.SetInt64(high), 64)
			m.term.Add(&m.term, m.word.SetUint64(low))
			sum.Add(sum, m.term.Lsh(&m.term, uint(k+l)*m.width))
		}
	}
	return sum
}

// dotWords returns Σ v[j]·w[j] = high·2⁶⁴ + low, which must fit. Read without its sign,
// a negative x is x + 2⁶⁴, so the unsigned product is too high by 2⁶⁴ times the other
// factor, modulo 2¹²⁸.
func dotWords(v, w []int64) (high int64, low uint64) {
	w = w[:len(v)]
	var upper uint64
	var excess int64
	for j, x := range v {
		y := w[j]
		productHigh, productLow := bits.Mul64(uint64(x), uint64(y))
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		upper, _ = bits.Add64(upper, productHigh, carry)
		excess += x>>63&y + y>>63&x
	}
	return int64(upper) - excess, low
}
