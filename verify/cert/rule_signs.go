package cert

import (
	"context"
	"math/big"
	"slices"
)

// A SignProof bounds yᵀQy over all 0/1 vectors y, for a symmetric matrix Q of order n
// that the rule supplies.
type SignProof struct {
	Unit   string    `json:"unit"`   // u > 0
	Order  []int     `json:"order"`  // 0 to n in some order: column k of R belongs to the sign Order[k]
	Factor [][]int64 `json:"factor"` // R, triangular: row k, from 0, has k+1 entries
}

// maxRowWeight bounds Σⱼ|Rₖⱼ|, so that an entry of Rs fits a word, and its square
// is at most 2¹²⁰.
const maxRowWeight = 1 << 60

// A signBound is a checked [SignProof].
//
// Let G be Q with a row and column 0 added, so that all rows and columns sum to 0. For
// the signs s with sᵢ ≠ s₀ just where yᵢ = 1, s − s₀·1 = ∓2(0,y), so sᵀGs = 4yᵀQy. Then
//
//	4yᵀQy = sᵀ(G + uRᵀR)s − u‖Rs‖² ≤ T − u‖Rs‖²,   where T = Σᵢⱼ |G + uRᵀR|ᵢⱼ.
//
// This holds for every R, so a wrong R can only weaken the bound.
type signBound struct {
	*SignProof
	unit  *big.Rat
	total *big.Rat // T
}

// checkSigns is condition Signs1: the proof has the form that the bound needs.
func checkSigns(ctx context.Context, q intMatrix, proof *SignProof, jobs int) (*signBound, error) {
	if proof == nil {
		return nil, reject("Signs1", "there is no bound on the signs")
	}
	unit, err := parseNumber("the unit", proof.Unit)
	if err != nil {
		return nil, err
	}
	if unit.Sign() <= 0 {
		return nil, reject("Signs1", "the unit is not positive")
	}
	n := len(q) + 1
	if len(proof.Order) != n || !isPermutation(proof.Order, 0) {
		return nil, reject("Signs1", "the order is not a permutation of 0 to %d", n-1)
	}
	factor, err := parseFactor(proof.Factor, n)
	if err != nil {
		return nil, err
	}
	squared, err := factor.transposed(n).gram(ctx, jobs)
	if err != nil {
		return nil, err
	}
	g := withZeroSums(q)
	total := new(big.Int)
	var entry, added big.Int
	for k, row := range squared {
		for l, x := range row {
			entry.Mul(unit.Denom(), g[proof.Order[k]][proof.Order[l]])
			added.Mul(unit.Num(), x)
			total.Add(total, entry.Abs(entry.Add(&entry, &added)))
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return &signBound{SignProof: proof, unit: unit, total: new(big.Rat).SetFrac(total, unit.Denom())}, nil
}

// isPermutation reports whether the numbers are first, first+1, … in some order.
func isPermutation(numbers []int, first int) bool {
	for i, number := range slices.Sorted(slices.Values(numbers)) {
		if number != first+i {
			return false
		}
	}
	return true
}

func parseFactor(rows [][]int64, n int) (intMatrix, error) {
	if len(rows) != n {
		return nil, reject("Signs1", "the factor has %d rows, expected %d", len(rows), n)
	}
	factor := make(intMatrix, n)
	for k, row := range rows {
		weight := new(big.Int)
		for _, x := range row {
			entry := big.NewInt(x)
			factor[k] = append(factor[k], entry)
			weight.Add(weight, new(big.Int).Abs(entry))
		}
		if len(row) != k+1 || weight.Cmp(big.NewInt(maxRowWeight)) > 0 {
			return nil, reject("Signs1", "row %d of the factor does not have %d entries whose sizes add up to at most 2^60", k+1, k+1)
		}
	}
	return factor, nil
}

// withZeroSums returns G.
func withZeroSums(q intMatrix) intMatrix {
	corner := new(big.Int)
	g := intMatrix{{corner}}
	for _, row := range q {
		sum := new(big.Int)
		for _, x := range row {
			sum.Add(sum, x)
		}
		corner.Add(corner, sum)
		sum.Neg(sum)
		g[0] = append(g[0], sum)
		g = append(g, slices.Concat([]*big.Int{sum}, row))
	}
	return g
}

// greatest returns T/4, which no yᵀQy exceeds.
func (b *signBound) greatest() *big.Rat { return new(big.Rat).Quo(b.total, big.NewRat(4, 1)) }

// eachAbove calls visit for every y whose yᵀQy the bound does not keep at or below a
// limit. Entry i of its argument is true where sᵢ ≠ s₀, so entry 0 is false.
//
// Row k of R sees only the first k+1 signs. Once those rows give u‖Rs‖² ≥ T − 4·limit,
// no choice of the other signs can pass the limit.
func (b *signBound) eachAbove(ctx context.Context, limit *big.Rat, visit func(y []bool) error) error {
	needed := new(big.Rat).Sub(b.greatest(), limit)
	if needed.Sign() <= 0 {
		return nil
	}
	needed.Mul(needed, big.NewRat(4, 1))
	needed.Quo(needed, b.unit)
	// ‖Rs‖² is an integer, so this may be rounded up.
	enough, remainder := new(big.Int).QuoRem(needed.Num(), needed.Denom(), new(big.Int))
	if remainder.Sign() > 0 {
		enough.Add(enough, big.NewInt(1))
	}
	// A sum grows by at most 2¹²⁰ while it is below this, so it cannot overflow.
	if enough.BitLen() > 126 {
		return reject("Signs2", "the unit is too small for the search")
	}
	high, low := new(big.Int).QuoRem(enough, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
	search := signSearch{
		signBound: b,
		enough:    doubleWord{high: high.Uint64(), low: low.Uint64()},
		signs:     make([]int64, len(b.Order)),
		visit:     visit,
	}
	return search.extend(ctx, 0, doubleWord{})
}

type signSearch struct {
	*signBound
	enough doubleWord
	signs  []int64 // in the order of R's columns
	visit  func(y []bool) error
	nodes  int
}

// extend tries both values of sign k, where the rows before k give the sum of squares.
func (s *signSearch) extend(ctx context.Context, k int, sum doubleWord) error {
	const nodesBetweenLooks = 1 << 12
	s.nodes++
	if s.nodes%nodesBetweenLooks == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	if k == len(s.signs) {
		return s.visit(s.choice())
	}
	row := s.Factor[k]
	var fixed int64
	for j, sign := range s.signs[:k] {
		fixed += row[j] * sign
	}
	for _, sign := range [2]int64{1, -1} {
		entry := fixed + row[k]*sign
		larger := sum.plusProduct(entry, entry)
		isMirrorImage := k == 0 && sign < 0 // s and −s give one y and one ‖Rs‖
		if isMirrorImage || !larger.isBelow(s.enough) {
			continue
		}
		s.signs[k] = sign
		if err := s.extend(ctx, k+1, larger); err != nil {
			return err
		}
	}
	return nil
}

func (s *signSearch) choice() []bool {
	signOfFirst := s.signs[slices.Index(s.Order, 0)]
	y := make([]bool, len(s.signs))
	for k, i := range s.Order {
		y[i] = s.signs[k] != signOfFirst
	}
	return y
}
