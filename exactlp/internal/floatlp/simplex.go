// Package floatlp proposes a basis for the exact simplex method.
//
// It is a revised primal simplex method in float64 for
//
//	minimise cᵀz  subject to  [A −I]·z = 0,  lower ≤ z ≤ upper,
//
// with steepest-edge pricing, Harris's ratio test and perturbed bounds. It gives
// no verdict, so its tolerances affect only how much exact work remains.
package floatlp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/polycond/internal/arith/lu"
)

// The tolerances suit data that has been scaled to be near 1.
const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-9
	negligible      = 1e-11 // an entry of the tableau that is taken for 0
	weakPivot       = 1e-7
	perturbation    = 1e-6
)

const (
	// maxRepairs is how often a singular basis is patched before it is given up for −I.
	maxRepairs = 5
	// maxSetbacks is how many unplanned factorisations show that floats are not enough.
	maxSetbacks = 300
)

// A Position says what part a variable plays in a basis.
type Position int8

// The positions of a variable.
const (
	Basic Position = iota
	AtLower
	AtUpper
	AtZero // nonbasic and free
)

// None stands for no variable and no row.
const None = -1

// A Column is a sparse vector.
type Column = []lu.Entry[float64]

// A Program holds the data that may change between runs. Absent bounds are ±Inf.
type Program struct {
	Costs, Lower, Upper []float64
}

// A Simplex keeps its pricing weights from one run to the next.
type Simplex struct {
	columns, rows []Column // of [A −I]
	weights       []float64

	Program              // with the bounds as perturbed and shifted
	positions []Position // by variable
	values    []float64  // by variable
	basic     []int      // the variable of each row of the tableau
	inverse   inverse

	feasible bool      // in phase two
	priced   []float64 // the costs of the current phase
	reduced  []float64

	// Scratch, by row and then by variable.
	column, rhs, multipliers, edge []float64
	pivotRow                       []float64
	breakpoints                    []breakpoint
}

// New prepares for the matrix [A −I] with m rows and the given columns.
func New(m int, columns []Column) *Simplex {
	n := len(columns)
	s := &Simplex{
		columns:     columns,
		rows:        make([]Column, m),
		weights:     make([]float64, n),
		values:      make([]float64, n),
		priced:      make([]float64, n),
		reduced:     make([]float64, n),
		pivotRow:    make([]float64, n),
		column:      make([]float64, m),
		rhs:         make([]float64, m),
		multipliers: make([]float64, m),
		edge:        make([]float64, m),
	}
	for j, column := range columns {
		s.weights[j] = 1
		for _, e := range column {
			s.weights[j] += e.Value * e.Value // exact for the basis −I
			s.rows[e.Index] = append(s.rows[e.Index], lu.Entry[float64]{Index: j, Value: e.Value})
		}
	}
	return s
}

// A Suspicion says why a program seems to have no optimum.
type Suspicion struct {
	Ray        int   // a variable whose edge seems endless, or [None]
	Violations []int // if it seems infeasible, −1 or 1 for each variable left below or above its bounds
}

// Improve moves the basis in positions towards one that settles the program. The
// only error is the context's.
func (s *Simplex) Improve(ctx context.Context, p Program, positions []Position) (suspicion Suspicion, err error) {
	s.positions = positions
	s.basic = s.basic[:0]
	for j, position := range positions {
		if position == Basic {
			s.basic = append(s.basic, j)
		}
	}
	// Loosened bounds remove the ties on which the method stalls.
	for _, looseness := range []float64{perturbation, 0} {
		s.Program = p.loosened(looseness)
		suspicion.Ray, err = s.iterate(ctx)
		if err != nil {
			return suspicion, err
		}
	}
	if !s.feasible {
		for _, side := range s.priced {
			suspicion.Violations = append(suspicion.Violations, int(side))
		}
	}
	return suspicion, nil
}

// loosened widens the bounds by random amounts, which are the same in every run.
func (p Program) loosened(by float64) Program {
	random := rand.New(rand.NewPCG(1, 2))
	loose := Program{Costs: p.Costs, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper)}
	for j := range p.Costs {
		if by > 0 && p.Lower[j] < p.Upper[j] {
			loose.Lower[j] -= by * (1 + random.Float64()) * (1 + math.Abs(p.Lower[j])/1000)
			loose.Upper[j] += by * (1 + random.Float64()) * (1 + math.Abs(p.Upper[j])/1000)
		}
	}
	return loose
}

// iterate pivots until nothing improves, or until it has gone on so long that
// rounding must be leading it in circles.
func (s *Simplex) iterate(ctx context.Context) (ray int, err error) {
	s.feasible = false
	stale := true // the last turn asked for fresh factors
	setbacks := 0
	maxTurns := 1000 + 20*len(s.columns)
	for turn := 0; turn < maxTurns && setbacks < maxSetbacks; turn++ {
		if err := ctx.Err(); err != nil {
			return None, err
		}
		if stale {
			setbacks++
		}
		if stale || s.inverse.overgrown() {
			if err := s.refresh(ctx); err != nil {
				return None, err
			}
		} else if s.setPhaseCosts() {
			s.price()
		}
		// Any reason to stop is confirmed with fresh factors first.
		fresh := len(s.inverse.updates) == 0
		stale = true
		entering := s.steepestEdge()
		if entering == None {
			if fresh {
				return None, nil
			}
			continue
		}
		s.solveColumn(entering)
		m := s.ratioTest(entering)
		switch unblocked := math.IsInf(m.length, 1); {
		case !unblocked && (m.row == None || math.Abs(s.column[m.row]) >= weakPivot):
			s.apply(m)
		case !fresh:
			continue
		case unblocked && s.feasible:
			return entering, nil
		default:
			s.reduced[entering] = 0 // pass it over until the next pricing
		}
		stale = false
	}
	return None, nil
}

// Resting returns a nonbasic position that suits a variable's bounds.
func Resting(hasLower, hasUpper bool) Position {
	switch {
	case hasLower:
		return AtLower
	case hasUpper:
		return AtUpper
	}
	return AtZero
}

// solveColumn sets s.column to the tableau's column for variable j.
func (s *Simplex) solveColumn(j int) {
	clear(s.rhs)
	for _, e := range s.columns[j] {
		s.rhs[e.Index] = e.Value
	}
	s.inverse.solve(s.column, s.rhs)
}

// apply makes a move along s.column.
func (s *Simplex) apply(m move) {
	s.values[m.entering] += m.direction * m.length
	for i, j := range s.basic {
		s.values[j] -= m.direction * m.length * s.column[i]
	}
	if m.row == None {
		s.positions[m.entering] = m.stop
		return
	}
	leaving := s.basic[m.row]
	s.updatePrices(m.entering, m.row)
	s.inverse.replace(m.row, s.column)
	s.basic[m.row] = m.entering
	s.positions[m.entering] = Basic
	s.positions[leaving] = m.stop

	// The ratio test lets a variable pass its bound by the tolerance. Shifting the
	// bound to meet it keeps the values consistent with the basis.
	if m.length == 0 {
		shift := s.values[leaving] - s.Lower[leaving]
		if m.stop == AtUpper {
			shift = s.values[leaving] - s.Upper[leaving]
		}
		s.Lower[leaving] += shift
		s.Upper[leaving] += shift
	}
}
