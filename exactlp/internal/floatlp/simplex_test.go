package floatlp

import (
	"math"
	"slices"
	"testing"
)

// Maximise x + 2y subject to x + y ≤ 1 and 2x + 2y ≤ 3, from the singular basis {x, y}.
func TestImproveMendsASingularBasis(t *testing.T) {
	twin := Column{{Index: 0, Value: 1}, {Index: 1, Value: 2}}
	s := New(2, []Column{twin, twin, {{Index: 0, Value: -1}}, {{Index: 1, Value: -1}}})
	inf := math.Inf(1)
	program := Program{Costs: []float64{-1, -2, 0, 0}, Lower: []float64{0, 0, -inf, -inf}, Upper: []float64{inf, inf, 1, 3}}
	positions := []Position{Basic, Basic, AtUpper, AtUpper}
	suspicion, err := s.Improve(t.Context(), program, positions)
	if err != nil || suspicion.Ray != None || suspicion.Violations != nil {
		t.Fatalf("Improve gives %+v, %v", suspicion, err)
	}
	if want := []Position{AtLower, Basic, AtUpper, Basic}; !slices.Equal(positions, want) {
		t.Errorf("the positions are %v, want %v", positions, want)
	}
}
