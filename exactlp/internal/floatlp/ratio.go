package floatlp

import (
	"cmp"
	"math"
	"slices"
)

// A move is one step of the method.
type move struct {
	entering  int
	direction float64  // ±1
	length    float64  // +Inf when nothing blocks
	row       int      // of the leaving variable; None if the entering one meets its other bound
	stop      Position // where the blocking variable ends
}

// A breakpoint is a length at which a basic variable meets a bound.
type breakpoint struct {
	row          int
	length, rate float64
	stop         Position
	repairs      bool // the variable becomes feasible there, and may go on
}

// ratioTest decides how far the entering variable moves along s.column. Of the
// variables that block within the tolerance, it takes the one with the largest pivot.
func (s *Simplex) ratioTest(entering int) move {
	m := move{entering: entering, direction: 1, length: s.Upper[entering] - s.Lower[entering], row: None, stop: AtUpper}
	if s.reduced[entering] > 0 {
		m.direction = -1
		m.stop = AtLower
	}
	reach := s.findBreakpoints(m.direction, m.length)
	repair, levelsOut := s.lastRepair(math.Abs(s.reduced[entering]), reach)
	best := breakpoint{row: None}
	if levelsOut {
		best = repair
		reach = repair.length
	} else if m.length <= reach {
		return m
	}
	for _, b := range s.breakpoints {
		if !b.repairs && b.length <= reach && b.rate > best.rate {
			best = b
		}
	}
	if best.row == None { // only with NaN in the column
		best.length = math.Inf(1)
	}
	m.row = best.row
	m.length = max(best.length, 0)
	m.stop = best.stop
	return m
}

// findBreakpoints fills s.breakpoints, and shortens reach so that no variable
// passes a bound by more than the tolerance.
func (s *Simplex) findBreakpoints(direction, reach float64) float64 {
	s.breakpoints = s.breakpoints[:0]
	for i, value := range s.column {
		rate := math.Abs(value)
		if rate <= negligible {
			continue
		}
		j := s.basic[i]
		ahead := breakpoint{row: i, rate: rate, length: (s.Upper[j] - s.values[j]) / rate, stop: AtUpper}
		behind := breakpoint{row: i, rate: rate, length: (s.Lower[j] - s.values[j]) / rate, stop: AtLower}
		overshoot := s.violation(j) // −1 before both bounds, 1 past both
		if direction*value > 0 {    // the variable falls
			ahead, behind = behind, ahead
			ahead.length = -ahead.length
			behind.length = -behind.length
			overshoot = -overshoot
		}
		if overshoot < 0 {
			behind.repairs = true
			s.breakpoints = append(s.breakpoints, behind)
		}
		if overshoot <= 0 && ahead.length <= reach {
			s.breakpoints = append(s.breakpoints, ahead)
			reach = min(reach, max(ahead.length+primalTolerance/rate, 0))
		}
	}
	return reach
}

// lastRepair passes the points where variables become feasible for as long as the
// sum of violations keeps falling, and returns the one at which it stops.
func (s *Simplex) lastRepair(slope, reach float64) (last breakpoint, levelsOut bool) {
	var repairs []breakpoint
	for _, b := range s.breakpoints {
		if b.repairs && b.length <= reach {
			repairs = append(repairs, b)
		}
	}
	slices.SortFunc(repairs, func(a, b breakpoint) int { return cmp.Compare(a.length, b.length) })
	for _, b := range repairs {
		if b.rate >= last.rate/100 { // stop short rather than on a poor pivot
			last = b
		}
		slope -= b.rate
		if slope <= dualTolerance {
			return last, true
		}
	}
	return last, len(repairs) > 0 && math.IsInf(reach, 1)
}
