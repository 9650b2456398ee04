package floatsolver

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An Oracle is a polytope, as Frank-Wolfe sees it.
type Oracle interface {
	// Least returns an atom a at which ⟨cost, a⟩ is least. The solver keeps the slice
	// and never changes it. It knows an atom again by its coordinates.
	Least(cost []float64) []float64
}

// An OracleFunc is a function as an [Oracle].
type OracleFunc func(cost []float64) []float64

// Least calls f.
func (f OracleFunc) Least(cost []float64) []float64 { return f(cost) }

// A polytope is an oracle that also gives its atoms' rows, if it has any.
type polytope interface {
	best(gradient []float64) ActiveAtom
}

type described struct{ oracle Oracle }

func (d described) best(gradient []float64) ActiveAtom {
	return ActiveAtom{Atom: d.oracle.Least(gradient), row: unlisted}
}

type list struct{ atoms *mat.Dense }

func (l list) row(i int) ActiveAtom { return ActiveAtom{Atom: l.atoms.RawRowView(i), row: i} }

// best gives a tie to the first atom.
func (l list) best(gradient []float64) ActiveAtom {
	n, _ := l.atoms.Dims()
	best := 0
	least := math.Inf(1)
	for i := range n {
		score := floats.Dot(gradient, l.atoms.RawRowView(i))
		if score < least {
			best = i
			least = score
		}
	}
	return l.row(best)
}
