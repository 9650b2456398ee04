package shape

import (
	"fmt"
	"iter"
	"math/big"

	"example.com/polycond/rational"
)

// Birkhoff is the polytope of the n×n doubly stochastic matrices, written row after
// row. Its atoms are the permutation matrices, in lexicographic order of the
// permutations.
type Birkhoff struct {
	order int
}

// NewBirkhoff returns the Birkhoff polytope of order n ≥ 2.
func NewBirkhoff(n int) (*Birkhoff, error) {
	if n < 2 || n > MaxCoordinates/n {
		return nil, fmt.Errorf("the order %d is below 2, or its square is past the limit of %d coordinates", n, MaxCoordinates)
	}
	return &Birkhoff{order: n}, nil
}

// Order returns n.
func (b *Birkhoff) Order() int { return b.order }

// Coordinates implements [Shape].
func (b *Birkhoff) Coordinates() int { return b.order * b.order }

// Count implements [Shape].
func (b *Birkhoff) Count() *big.Int { return new(big.Int).MulRange(1, int64(b.order)) }

func (b *Birkhoff) String() string {
	return fmt.Sprintf("the %d×%d Birkhoff polytope", b.order, b.order)
}

func (b *Birkhoff) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		one := big.NewRat(1, 1)
		for columns := range arrangements(upTo(b.order)) {
			atom := origin(b.Coordinates())
			for row, column := range columns {
				atom[row*b.order+column] = one
			}
			if !yield(atom) {
				return
			}
		}
	}
}

// cheapestAssignment returns the column of each row in a permutation of least total
// cost, by the Hungarian method. The cost of row i in column j is cost[i·n+j].
//
// It adds one row at a time, along a shortest alternating path. The potentials keep
// cost − rowPotential − columnPotential at 0 on the matching and at least 0 off it,
// so that Dijkstra's method finds that path.
func cheapestAssignment[T any](a arithmetic[T], cost []T, n int) []int {
	const none = -1
	start := n // an extra column, which holds the row that is being added
	rowPotential := a.zeros(n)
	columnPotential := a.zeros(n + 1)
	rowOf := make([]int, n+1)
	for column := range rowOf {
		rowOf[column] = none
	}
	for added := range n {
		rowOf[start] = added
		distance := make([]T, n)
		reachedFrom := make([]int, n)
		settled := make([]bool, n+1)
		column := start
		for rowOf[column] != none {
			settled[column] = true
			row := rowOf[column]
			nearest := none
			for j := range n {
				if settled[j] {
					continue
				}
				reduced := a.sub(a.sub(cost[row*n+j], rowPotential[row]), columnPotential[j])
				if column == start || a.compare(reduced, distance[j]) < 0 {
					distance[j] = reduced
					reachedFrom[j] = column
				}
				if nearest == none || a.compare(distance[j], distance[nearest]) < 0 {
					nearest = j
				}
			}
			step := distance[nearest]
			for j, isSettled := range settled {
				if isSettled {
					rowPotential[rowOf[j]] = a.add(rowPotential[rowOf[j]], step)
					columnPotential[j] = a.sub(columnPotential[j], step)
				} else {
					distance[j] = a.sub(distance[j], step)
				}
			}
			column = nearest
		}
		for ; column != start; column = reachedFrom[column] {
			rowOf[column] = rowOf[reachedFrom[column]]
		}
	}
	columnOf := make([]int, n)
	for column, row := range rowOf[:n] {
		columnOf[row] = column
	}
	return columnOf
}
