package verify_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// Each test here is a section of docs/corrections.md.

func TestPhiCanBeBelowTheVertexFacetDistance(t *testing.T) {
	m := measured(t, unitCube(2), verify.MeasuresOptions{})
	expectSquare(t, "Φ²", m.Phi.Squared, "1/2")
	expectSquare(t, "the vertex-facet distance²", m.VertexFacetDistanceSquared, "1")
}

func TestExampleAfterTheorem3IsLeastAtAnEdge(t *testing.T) {
	atoms := pointsOf(t, "100,1/2", "0,1/2", "0,1/3", "0,1/4", "0,1/5")
	m := measured(t, atoms, verify.MeasuresOptions{Anchors: atoms[:1]})
	expectSquare(t, "Φ²", m.Phi.Squared, "2500/1000009") // the vertex a_n gives 1/400
	expectSquare(t, "the localised bound²", m.LocalPhi.Squared, "10000")
	if !slices.Equal(m.Phi.Face, []int{0, 4}) {
		t.Errorf("the minimising face is %v, want the edge from the first atom to the last", m.Phi.Face)
	}
}

func TestExample3HasPhiSinTwoTheta(t *testing.T) {
	for _, k := range []int64{2, 3, 32, 1000} { // tan θ = 1/k
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			cos, sin := big.NewRat(k*k-1, k*k+1), big.NewRat(2*k, k*k+1) // of 2θ
			m := measured(t, rational.Matrix{{cos, sin}, rational.Ints(1, 0), rational.Ints(-1, 0)}, verify.MeasuresOptions{})
			expectSquare(t, "Φ²", m.Phi.Squared, new(big.Rat).Mul(sin, sin).RatString())
		})
	}
}
