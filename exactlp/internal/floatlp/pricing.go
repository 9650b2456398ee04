package floatlp

import "math"

// violation is −1 for a variable below its bounds, 1 above, and otherwise 0.
func (s *Simplex) violation(j int) float64 {
	switch {
	case s.feasible:
		return 0
	case s.values[j] < s.Lower[j]-primalTolerance:
		return -1
	case s.values[j] > s.Upper[j]+primalTolerance:
		return 1
	}
	return 0
}

// setPhaseCosts chooses the objective, which in phase one is the sum of the
// violations, and reports whether it changed.
func (s *Simplex) setPhaseCosts() (changed bool) {
	if s.feasible {
		return false
	}
	violated := false
	for j, position := range s.positions {
		cost := 0.0
		if position == Basic {
			cost = s.violation(j)
			violated = violated || cost != 0
			changed = changed || cost != s.priced[j]
		} else {
			s.reduced[j] -= s.priced[j] // a nonbasic cost affects no other variable
		}
		s.priced[j] = cost
	}
	if !violated {
		s.feasible = true
		copy(s.priced, s.Costs)
	}
	return changed || !violated
}

// price computes the reduced costs afresh.
func (s *Simplex) price() {
	for i, j := range s.basic {
		s.rhs[i] = s.priced[j]
	}
	s.combineRows()
	for j := range s.reduced {
		s.reduced[j] = s.priced[j] - s.pivotRow[j]
	}
}

// combineRows sets s.pivotRow to the combination s.rhs of the tableau's rows.
func (s *Simplex) combineRows() {
	s.inverse.solveTransposed(s.multipliers, s.rhs)
	clear(s.pivotRow)
	for i, multiplier := range s.multipliers {
		if multiplier == 0 {
			continue
		}
		for _, e := range s.rows[i] {
			s.pivotRow[e.Index] += multiplier * e.Value
		}
	}
}

// steepestEdge returns the variable whose edge gains most per unit of length.
func (s *Simplex) steepestEdge() int {
	entering := None
	steepest := 0.0 // the squared gain
	for j, d := range s.reduced {
		if d*d <= steepest*s.weights[j] {
			continue
		}
		position := s.positions[j]
		improves := d < -dualTolerance && position != AtUpper || d > dualTolerance && position != AtLower
		if improves && position != Basic && s.Lower[j] < s.Upper[j] {
			entering = j
			steepest = d * d / s.weights[j]
		}
	}
	return entering
}

// updatePrices carries the reduced costs, and the squared lengths of the edges,
// across a pivot. With q entering, αⱼ = B⁻¹aⱼ, and ρⱼ the pivot row's entry j over the pivot,
//
//	dⱼ ← dⱼ − ρⱼ·d_q
//	γⱼ ← γⱼ − 2ρⱼ·⟨αⱼ,α_q⟩ + ρⱼ²·γ_q,  which is at least 1 + ρⱼ².
//
// The recurrence for the lengths γ is Goldfarb and Reid's. It takes ⟨αⱼ,α_q⟩ as ⟨aⱼ, B⁻ᵀα_q⟩.
func (s *Simplex) updatePrices(entering, row int) {
	clear(s.rhs)
	s.rhs[row] = 1
	s.combineRows()
	copy(s.rhs, s.column)
	s.inverse.solveTransposed(s.edge, s.rhs)

	pivot := s.column[row]
	cost := s.reduced[entering]
	weight := 1.0
	for _, value := range s.column {
		weight += value * value
	}
	for j, value := range s.pivotRow {
		if math.Abs(value) <= negligible/1000 || s.positions[j] == Basic {
			continue
		}
		ratio := value / pivot
		s.reduced[j] -= ratio * cost
		s.weights[j] = max(s.weights[j]+ratio*(ratio*weight-2*dot(s.columns[j], s.edge)), 1+ratio*ratio)
	}
	leaving := s.basic[row]
	s.reduced[entering] = 0
	s.reduced[leaving] = -cost / pivot
	s.weights[leaving] = weight / (pivot * pivot)
}
