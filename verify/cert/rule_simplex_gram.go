package cert

import (
	"context"
	"math/big"
)

// An edgeGram holds the inner products Hᵢⱼ of the edges aᵢ − a₀, for i and j from 1 to n,
// as integers over one denominator. The atoms form a simplex just when H is definite.
//
// A face of a simplex is any set of its atoms but none or all. Let yᵢ be 1 where aᵢ is
// on the other side from a₀, and otherwise 0. The direction x = H⁻¹y has the product yᵢ
// with edge i, so it parts the two sides by 1, and their squared distance is at least
// 1/xᵀHx = 1/yᵀH⁻¹y.
type edgeGram struct {
	entries     intMatrix
	denominator *big.Int
}

// newEdgeGram is condition Simplex1: there are two atoms or more, at most one more than
// coordinates, and the metric is one.
func newEdgeGram(ctx context.Context, atoms, metric matrix, jobs int) (edgeGram, error) {
	m := len(atoms[0])
	if len(atoms) < 2 || len(atoms) > m+1 {
		return edgeGram{}, reject("Simplex1", "%d distinct atoms in R^%d are no simplex with a proper face", len(atoms), m)
	}
	var memory budget
	points, denominator, err := atoms.overOneDenominator(&memory)
	if err != nil {
		return edgeGram{}, err
	}
	for _, x := range points[0] {
		if err := memory.spendBits(len(points) * x.BitLen()); err != nil { // every edge takes it on
			return edgeGram{}, err
		}
	}
	edges := make(intMatrix, len(points)-1)
	for i, point := range points[1:] {
		for j, x := range point {
			edges[i] = append(edges[i], new(big.Int).Sub(x, points[0][j]))
		}
	}
	h := edgeGram{denominator: new(big.Int).Mul(denominator, denominator)}
	images := edges
	if metric != nil {
		form, formDenominator, err := metric.overOneDenominator(&memory)
		if err != nil {
			return edgeGram{}, err
		}
		if len(metric) != m || !metric.isSemidefinite() {
			return edgeGram{}, reject("Simplex1", "the metric is not a symmetric positive semidefinite matrix of order %d", m)
		}
		images, err = edges.timesTransposed(ctx, form, jobs)
		if err != nil {
			return edgeGram{}, err
		}
		h.denominator.Mul(h.denominator, formDenominator)
	}
	h.entries, err = images.innerProducts(ctx, edges, true, jobs)
	return h, err
}

// measure returns Hx and xᵀHx, both times the denominator.
func (h edgeGram) measure(x []*big.Int) (heights []*big.Int, squared *big.Int) {
	squared = new(big.Int)
	var term big.Int
	for i, row := range h.entries {
		height := new(big.Int)
		for j, entry := range row {
			height.Add(height, term.Mul(entry, x[j]))
		}
		heights = append(heights, height)
		squared.Add(squared, term.Mul(height, x[i]))
	}
	return heights, squared
}
