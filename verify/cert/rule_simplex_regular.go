package cert

import (
	"context"
	"math/big"
)

// checkRegularSimplex is condition Regular1: all edges have one squared length ℓ² > 0.
// Then H = ℓ²(I + 11ᵀ)/2, and sides of k and N − k atoms have yᵀH⁻¹y = 2k(N − k)/(Nℓ²).
func checkRegularSimplex(ctx context.Context, atoms, metric matrix, jobs int) (bracket, error) {
	h, err := newEdgeGram(ctx, atoms, metric, jobs)
	if err != nil {
		return bracket{}, err
	}
	edge := h.entries[0][0]
	for i, row := range h.entries {
		for j, x := range row {
			if i != j {
				x = new(big.Int).Lsh(x, 1)
			}
			if x.Cmp(edge) != 0 || edge.Sign() <= 0 {
				return bracket{}, reject("Regular1", "the edges do not all have one positive length")
			}
		}
	}
	count := int64(len(atoms))
	balanced := big.NewRat(2*(count*count/4), count)
	return exactBracket(balanced).times(new(big.Rat).SetFrac(h.denominator, edge)), nil
}
