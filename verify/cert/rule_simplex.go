package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// checkSimplex checks the conditions Simplex1 to Simplex4.
func checkSimplex(ctx context.Context, atoms, metric matrix, rule *RuleProof, jobs int) (bracket, error) {
	proof := rule.Simplex
	if proof == nil {
		return bracket{}, reject("Rule1", "the simplex rule has no proof")
	}
	lower, err := parseNumber("the simplex's lower_squared", rule.LowerSquared)
	if err != nil {
		return bracket{}, err
	}
	h, err := newEdgeGram(ctx, atoms, metric, jobs)
	if err != nil {
		return bracket{}, err
	}
	inverse, divisor, err := h.checkWhitener(ctx, proof.Whitener, jobs)
	if err != nil {
		return bracket{}, err
	}
	upper, err := h.checkWitness(proof.Witness)
	if err != nil {
		return bracket{}, err
	}
	if lower.Sign() <= 0 {
		return bracket{}, reject("Simplex4", "the lower bound is not positive")
	}
	signs, err := checkSigns(ctx, inverse, proof.Signs, jobs)
	if err != nil {
		return bracket{}, err
	}
	excepted, err := h.checkExceptions(ctx, proof.Exceptions, lower)
	if err != nil {
		return bracket{}, err
	}
	// yᵀH⁻¹y ≤ denominator·yᵀQy/divisor, which is at most 1/lower up to this limit.
	limit := new(big.Rat).SetFrac(divisor, h.denominator)
	limit.Quo(limit, lower)
	err = signs.eachAbove(ctx, limit, func(y []bool) error {
		if slices.Contains(y, true) && !excepted[fmt.Sprint(y)] {
			return reject("Simplex4", "neither the search nor an exception bounds the face of the distinct atoms %.200s", fmt.Sprint(placesOf(y)))
		}
		return nil
	})
	return bracketOf(lower, upper), err
}

// placesOf numbers the true entries from 1.
func placesOf(y []bool) []int {
	var places []int
	for i, chosen := range y {
		if chosen {
			places = append(places, i+1)
		}
	}
	return places
}

// checkWhitener is condition Simplex2: in each row of K = W·H·Wᵀ, with H in integers, the
// diagonal entry exceeds the sizes of the others together, by σ > 0 at least. Then K ≽ σI
// by Gershgorin's theorem. So W is invertible, H ≽ σ(WᵀW)⁻¹ is definite, and
// H⁻¹ ≼ WᵀW/σ. It returns WᵀW and σ.
func (h edgeGram) checkWhitener(ctx context.Context, texts [][]string, jobs int) (inverse intMatrix, divisor *big.Int, err error) {
	w, err := parseTriangle(texts, len(h.entries))
	if err != nil {
		return nil, nil, err
	}
	half, err := w.timesTransposed(ctx, h.entries, jobs)
	if err != nil {
		return nil, nil, err
	}
	k, err := half.innerProducts(ctx, w, true, jobs)
	if err != nil {
		return nil, nil, err
	}
	margins := make([]*big.Int, len(k))
	var size big.Int
	for i, row := range k {
		margins[i] = new(big.Int).Set(row[i])
		for j, x := range row {
			if j != i {
				margins[i].Sub(margins[i], size.Abs(x))
			}
		}
	}
	divisor = slices.MinFunc(margins, (*big.Int).Cmp)
	if divisor.Sign() <= 0 {
		return nil, nil, reject("Simplex2", "the whitener does not show that the atoms are affinely independent")
	}
	inverse, err = w.transposed(len(w)).gram(ctx, jobs)
	return inverse, divisor, err
}

func parseTriangle(texts [][]string, n int) (intMatrix, error) {
	if len(texts) != n {
		return nil, reject("G2", "the whitener has %d rows, expected %d", len(texts), n)
	}
	rows := make(intMatrix, n)
	for i, row := range texts {
		var err error
		rows[i], err = parseIntegerRow("a row of the whitener", row, i+1)
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// parseIntegerRow reads exactly n integers.
func parseIntegerRow(name string, texts []string, n int) ([]*big.Int, error) {
	if len(texts) != n {
		return nil, reject("G2", "%s has %d entries, expected %d", name, len(texts), n)
	}
	integers := make([]*big.Int, n)
	for i, text := range texts {
		x, isInteger := parseInteger(text)
		if !isInteger {
			return nil, reject("G2", "%s: %.40q is not an integer", name, text)
		}
		integers[i] = x
	}
	return integers, nil
}

// checkWitness is condition Simplex3: the witness x is not 0. With x₀ = −Σxᵢ, its
// direction is Σxᵢaᵢ. The positive entries and the negative ones have the same mass, and
// over that mass they are convex weights on two opposite faces. It returns the squared
// distance of those two points.
func (h edgeGram) checkWitness(texts []string) (*big.Rat, error) {
	x, err := parseIntegerRow("the simplex's witness", texts, len(h.entries))
	if err != nil {
		return nil, err
	}
	var positive, negative big.Int
	for _, entry := range x {
		if entry.Sign() > 0 {
			positive.Add(&positive, entry)
		} else {
			negative.Sub(&negative, entry)
		}
	}
	mass := &positive // x₀ makes up the lesser sum
	if negative.Cmp(mass) > 0 {
		mass = &negative
	}
	if mass.Sign() == 0 {
		return nil, reject("Simplex3", "the witness is 0")
	}
	_, squared := h.measure(x)
	divisor := new(big.Int).Mul(mass, mass)
	return new(big.Rat).SetFrac(squared, divisor.Mul(divisor, h.denominator)), nil
}

// checkExceptions is the first half of condition Simplex4. The heights of the atoms
// along an exception x are 0 for a₀ and Hx for the others. It must take one other
// value g > 0, and no third, with g²/xᵀHx ≥ lower. That bounds the two sides that it
// parts. The second half is that the search leaves no other face.
func (h edgeGram) checkExceptions(ctx context.Context, exceptions [][]string, lower *big.Rat) (map[string]bool, error) {
	excepted := make(map[string]bool)
	for number, texts := range exceptions {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		x, err := parseIntegerRow("an exception", texts, len(h.entries))
		if err != nil {
			return nil, err
		}
		heights, squared := h.measure(x)
		gap := slices.MaxFunc(heights, (*big.Int).Cmp)
		y := []bool{false}
		for _, height := range heights {
			if gap.Sign() <= 0 || height.Sign() != 0 && height.Cmp(gap) != 0 {
				return nil, reject("Simplex4", "exception %d does not put the atoms at the height 0 and one above it", number+1)
			}
			y = append(y, height.Sign() > 0)
		}
		distance := fraction{top: new(big.Int).Mul(gap, gap), bottom: squared.Mul(squared, h.denominator)}
		if distance.cmp(fractionOf(lower)) < 0 {
			return nil, reject("Simplex4", "exception %d parts its face from the other atoms by less than the claim", number+1)
		}
		excepted[fmt.Sprint(y)] = true
	}
	return excepted, nil
}
