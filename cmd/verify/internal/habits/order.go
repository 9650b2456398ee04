package habits

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// An Order names an order of the atoms. The empty one is the problem's own.
type Order string

// An ordering defines an [Order] on any list of atoms, and says what it means for a family.
type ordering struct {
	name    Order
	meaning string
	compare func(atoms rational.Matrix, i, j int) int // of the problem's atoms i and j
}

var orderings = []ordering{
	{"blocks", "the odd-numbered atoms and then the even, as in [I; -I]", func(_ rational.Matrix, i, j int) int {
		return cmp.Compare(i%2, j%2)
	}},
	{"minus-blocks", "the even-numbered atoms and then the odd, as in [-I; I]", func(_ rational.Matrix, i, j int) int {
		return cmp.Compare(j%2, i%2)
	}},
	{"minus-first", "each pair of atoms swapped, as in -e1, e1, -e2, e2", func(_ rational.Matrix, i, j int) int {
		return cmp.Compare(i^1, j^1)
	}},
	{"first-last", "the first atom last, as in e1, e2, 0", func(atoms rational.Matrix, i, j int) int {
		n := len(atoms)
		return cmp.Compare((i+n-1)%n, (j+n-1)%n)
	}},
	{"first-fastest", "the first coordinate changing fastest, as in Julia", func(atoms rational.Matrix, i, j int) int {
		return slices.CompareFunc(reversed(atoms[i]), reversed(atoms[j]), (*big.Rat).Cmp)
	}},
	{"reversed", "the atoms in reverse", func(_ rational.Matrix, i, j int) int { return cmp.Compare(j, i) }},
}

func reversed(v rational.Vector) rational.Vector {
	v = slices.Clone(v)
	slices.Reverse(v)
	return v
}

// OrderNames lists the orders, for a message.
func OrderNames() string {
	var names []string
	for _, o := range orderings {
		names = append(names, string(o.name))
	}
	return strings.Join(names, ", ")
}

// undo replaces the rows' weights by ones in the problem's order.
func (o Order) undo(rows []verify.TraceRow, atoms rational.Matrix) error {
	known := slices.IndexFunc(orderings, func(known ordering) bool { return known.name == o })
	if known < 0 {
		return fmt.Errorf("--order must be one of %s", OrderNames())
	}
	atomAt := make([]int, len(atoms))
	for column := range atomAt {
		atomAt[column] = column
	}
	slices.SortStableFunc(atomAt, func(i, j int) int { return orderings[known].compare(atoms, i, j) })
	for i, row := range rows {
		rows[i].Weights = make([]verify.Reading, len(row.Weights))
		for column, weight := range row.Weights {
			rows[i].Weights[atomAt[column]] = weight
		}
	}
	return nil
}
