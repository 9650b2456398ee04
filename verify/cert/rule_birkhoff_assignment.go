package cert

import (
	"math/big"
	"slices"
)

// lowest solves the assignment problem by raising a dual solution. Row and column
// prices keep every reduced cost at 0 or more, so their sum is a lower bound, and it
// is attained once every row holds a column of reduced cost 0.
func (b birkhoff) lowest(cost vector) *big.Rat {
	integers := cost.scaled()
	market := assignment{holder: slices.Repeat([]int{-1}, b.order), prices: new(big.Int)}
	for row := range slices.Chunk(integers.numerators, b.order) {
		least := slices.MinFunc(row, (*big.Int).Cmp)
		reduced := make([]big.Int, len(row))
		for j, x := range row {
			reduced[j].Sub(x, least)
		}
		market.reduced = append(market.reduced, reduced)
		market.prices.Add(market.prices, least)
	}
	for row := range b.order {
		for !market.place(row) {
			market.reprice()
		}
	}
	return new(big.Rat).SetFrac(market.prices, integers.denominator)
}

type assignment struct {
	reduced [][]big.Int // each cost less its row's and its column's price
	prices  *big.Int    // the sum of all prices
	holder  []int       // the row that holds each column, or −1

	// What the last failed attempt reached.
	rows    []int
	columns []bool
}

// place gives a row a column of reduced cost 0, moving other rows if it has to.
func (a *assignment) place(row int) bool {
	a.rows = nil
	a.columns = make([]bool, len(a.holder))
	return a.claim(row)
}

func (a *assignment) claim(row int) bool {
	a.rows = append(a.rows, row)
	for j, holder := range a.holder {
		if a.columns[j] || a.reduced[row][j].Sign() != 0 {
			continue
		}
		a.columns[j] = true
		if holder < 0 || a.claim(holder) {
			a.holder[j] = row
			return true
		}
	}
	return false
}

// reprice raises the reached rows' prices and lowers the reached columns', until one
// more column is in reach. There is one more such row than column.
func (a *assignment) reprice() {
	var least *big.Int
	for _, i := range a.rows {
		for j, reached := range a.columns {
			if x := &a.reduced[i][j]; !reached && (least == nil || x.Cmp(least) < 0) {
				least = x
			}
		}
	}
	step := new(big.Int).Set(least)
	a.prices.Add(a.prices, step)
	for i, row := range a.reduced {
		rowReached := slices.Contains(a.rows, i)
		for j, columnReached := range a.columns {
			if rowReached && !columnReached {
				row[j].Sub(&row[j], step)
			} else if columnReached && !rowReached {
				row[j].Add(&row[j], step)
			}
		}
	}
}
