// Package lu factors sparse square matrices, in floats or modulo a prime, by
// Gaussian elimination with Markowitz's pivot rule.
package lu

import "context"

// Factors is an LU factorisation of a matrix B.
type Factors[T Number] struct {
	// DependentColumns and UncoveredRows are those left without a pivot. They are
	// equal in number, and the solves need them to be empty. Putting the unit
	// vectors of those rows in place of those columns makes B invertible.
	DependentColumns, UncoveredRows []int

	field Field[T]
	steps []step[T]
}

// A step is one pivot of the elimination. U is kept both ways so that either
// solve can skip the zeros of its right-hand side.
type step[T Number] struct {
	row, column int
	inverse     T          // of the pivot
	below       []Entry[T] // the column of L, by row
	above       []Entry[T] // the column of U, by row
	right       []Entry[T] // the row of U, by column
}

// Factor factors the square matrix with the given columns, which it leaves
// unchanged. The only error is the context's.
func Factor[T Number](ctx context.Context, field Field[T], columns [][]Entry[T]) (*Factors[T], error) {
	f := &Factors[T]{field: field, steps: make([]step[T], 0, len(columns))}
	rest := newSubmatrix(field, columns)
	for {
		row, column, found := rest.singleton()
		if !found {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			row, column, found = rest.sparsestPivot()
			if !found {
				break
			}
		}
		f.steps = append(f.steps, rest.eliminate(row, column))
	}
	f.UncoveredRows = f.unused(len(columns), func(s step[T]) int { return s.row })
	f.DependentColumns = f.unused(len(columns), func(s step[T]) int { return s.column })
	return f, nil
}

func (f *Factors[T]) unused(n int, index func(step[T]) int) (indices []int) {
	used := make([]bool, n)
	for _, s := range f.steps {
		used[index(s)] = true
	}
	for i := range used {
		if !used[i] {
			indices = append(indices, i)
		}
	}
	return indices
}

// Nonzeros returns the number of entries in L and U.
func (f *Factors[T]) Nonzeros() int {
	count := len(f.steps)
	for _, s := range f.steps {
		count += len(s.below) + len(s.above)
	}
	return count
}

// Solve sets x to the solution of B·x = b, and overwrites b.
func (f *Factors[T]) Solve(x, b []T) {
	for k := range f.steps {
		if s := &f.steps[k]; len(s.below) > 0 && b[s.row] != 0 {
			f.field.subtractScaled(b, b[s.row], s.below)
		}
	}
	clear(x)
	for k := len(f.steps) - 1; k >= 0; k-- {
		if s := &f.steps[k]; b[s.row] != 0 {
			x[s.column] = f.field.product(b[s.row], s.inverse)
			f.field.subtractScaled(b, x[s.column], s.above)
		}
	}
}

// SolveTransposed sets y to the solution of Bᵀ·y = c, and overwrites c.
func (f *Factors[T]) SolveTransposed(y, c []T) {
	clear(y)
	for k := range f.steps {
		if s := &f.steps[k]; c[s.column] != 0 {
			y[s.row] = f.field.product(c[s.column], s.inverse)
			f.field.subtractScaled(c, y[s.row], s.right)
		}
	}
	for k := len(f.steps) - 1; k >= 0; k-- {
		if s := &f.steps[k]; len(s.below) > 0 {
			y[s.row] = f.field.minusDot(y[s.row], s.below, y)
		}
	}
}
