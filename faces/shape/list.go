package shape

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// A List is a shape that is just its atoms, which may repeat and need not be vertices.
type List struct {
	rows rational.Matrix

	// The system whose vertices the rows are, if they came from one.
	inequalities, equations rational.Matrix
}

// NewList returns the shape with the given atoms, one per row.
func NewList(atoms rational.Matrix) (*List, error) {
	if err := atoms.Validate(); err != nil {
		return nil, fmt.Errorf("atoms: %w", err)
	}
	return &List{rows: atoms}, nil
}

// Rows returns the atoms.
func (l *List) Rows() rational.Matrix { return l.rows }

// Coordinates implements [Shape].
func (l *List) Coordinates() int { return l.rows.Columns() }

// Count implements [Shape]. It counts a repeated atom each time.
func (l *List) Count() *big.Int { return big.NewInt(int64(len(l.rows))) }

func (l *List) String() string { return fmt.Sprintf("%d atoms in R^%d", len(l.rows), l.Coordinates()) }

func (l *List) atoms() iter.Seq[rational.Vector] { return slices.Values(l.rows) }
