package cert

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// An intMatrix is a list of rows of integers. A row may be short, as in a triangular
// matrix, and then ends in zeros.
type intMatrix [][]*big.Int

// overOneDenominator returns the integer matrix denominator·m.
func (m matrix) overOneDenominator(b *budget) (numerators intMatrix, denominator *big.Int, err error) {
	entries := slices.Concat(m...)
	if err := b.spend(entries); err != nil {
		return nil, nil, err
	}
	all := entries.scaled()
	rest := all.numerators
	for _, row := range m {
		numerators = append(numerators, rest[:len(row):len(row)])
		rest = rest[len(row):]
	}
	return numerators, all.denominator, nil
}

// transposed returns the given number of columns of m, as rows.
func (m intMatrix) transposed(columns int) intMatrix {
	zeroRow := slices.Repeat([]*big.Int{new(big.Int)}, len(m))
	result := make(intMatrix, columns)
	for j := range result {
		result[j] = slices.Clone(zeroRow)
		for i, row := range m {
			if j < len(row) {
				result[j][i] = row[j]
			}
		}
	}
	return result
}

// timesTransposed returns m·bᵀ.
func (m intMatrix) timesTransposed(ctx context.Context, b intMatrix, jobs int) (intMatrix, error) {
	return m.innerProducts(ctx, b, false, jobs)
}

// gram returns m·mᵀ.
func (m intMatrix) gram(ctx context.Context, jobs int) (intMatrix, error) {
	return m.innerProducts(ctx, m, true, jobs)
}

// innerProducts returns m·bᵀ. If the caller knows it to be symmetric, half is computed.
func (m intMatrix) innerProducts(ctx context.Context, b intMatrix, symmetric bool, jobs int) (intMatrix, error) {
	left := m.inLimbs()
	right := b.inLimbs()
	const overheadBits = 6 * 64 // of a big.Int and its pointer
	var size int64
	for _, row := range left {
		size += int64(len(b)) * int64(overheadBits+row.bits)
	}
	for _, row := range right {
		size += int64(len(m)) * int64(row.bits)
	}
	if size > maxDerivedBits {
		return nil, fmt.Errorf("%w of %d bits for a product of matrices", ErrTooLarge, int64(maxDerivedBits))
	}
	result := make(intMatrix, len(m))
	for i := range result {
		result[i] = make([]*big.Int, len(b))
	}
	err := forEach(ctx, jobs, len(m), func(i int) error {
		for j := range b {
			if symmetric && j > i {
				break
			}
			result[i][j] = left[i].dot(right[j])
			if symmetric {
				result[j][i] = result[i][j]
			}
		}
		return nil
	})
	return result, err
}

// A row is split into limbs, so that its inner products run in machine words. A sum of
// fewer than 2¹⁵ products of limbs is below 2^(15+2·56) = 2¹²⁷ in size.
const (
	limbBits        = 56
	mostLimbColumns = 1<<15 - 1
	mostLimbs       = 8 // past this, math/big is as fast
)

// A limbRow has entry j = Σₖ limbs[k][j]·2^(k·limbBits). It is 0 outside [from, to).
type limbRow struct {
	entries  []*big.Int
	bits     int // of the longest entry
	from, to int
	limbs    [][]int64 // nil if the row is past a limit above
}

func (m intMatrix) inLimbs() []limbRow {
	rows := make([]limbRow, len(m))
	for i, entries := range m {
		rows[i] = splitIntoLimbs(entries)
	}
	return rows
}

func splitIntoLimbs(entries []*big.Int) limbRow {
	row := limbRow{entries: entries, from: len(entries)}
	for j, x := range entries {
		if x.Sign() != 0 {
			row.bits = max(row.bits, x.BitLen())
			row.from = min(row.from, j)
			row.to = j + 1
		}
	}
	if row.bits > mostLimbs*limbBits || len(entries) > mostLimbColumns {
		return row
	}
	mask := big.NewInt(1<<limbBits - 1)
	var part big.Int
	for shift := 0; shift < row.bits; shift += limbBits {
		limb := make([]int64, len(entries))
		for j := row.from; j < row.to; j++ {
			part.Rsh(part.Abs(entries[j]), uint(shift))
			limb[j] = int64(entries[j].Sign()) * part.And(&part, mask).Int64()
		}
		row.limbs = append(row.limbs, limb)
	}
	return row
}

func (r limbRow) dot(other limbRow) *big.Int {
	from := max(r.from, other.from)
	to := max(from, min(r.to, other.to))
	sum := new(big.Int)
	var term, low big.Int
	if r.limbs == nil || other.limbs == nil || from == to {
		for j := from; j < to; j++ {
			sum.Add(sum, term.Mul(r.entries[j], other.entries[j]))
		}
		return sum
	}
	for k, own := range r.limbs {
		for l, theirs := range other.limbs {
			part := dotOfLimbs(own[from:to], theirs[from:to])
			term.Lsh(term.SetInt64(int64(part.high)), 64)
			term.Add(&term, low.SetUint64(part.low))
			sum.Add(sum, term.Lsh(&term, uint((k+l)*limbBits)))
		}
	}
	return sum
}

func dotOfLimbs(v, w []int64) doubleWord {
	var sum doubleWord
	for j, x := range v {
		sum = sum.plusProduct(x, w[j])
	}
	return sum
}

// A doubleWord is an integer modulo 2¹²⁸, in two's complement.
type doubleWord struct {
	high, low uint64
}

// plusProduct returns d + x·y. As an unsigned word a negative x is x + 2⁶⁴, which adds
// y to the high word of the product, and likewise for y. The shifts make the masks
// that take those off again.
func (d doubleWord) plusProduct(x, y int64) doubleWord {
	high, low := bits.Mul64(uint64(x), uint64(y))
	low, carry := bits.Add64(d.low, low, 0)
	return doubleWord{high: d.high + high + carry - uint64(x>>63&y+y>>63&x), low: low}
}

// isBelow compares two double words that are not negative.
func (d doubleWord) isBelow(other doubleWord) bool {
	return d.high < other.high || d.high == other.high && d.low < other.low
}
