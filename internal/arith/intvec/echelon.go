package intvec

import "context"

// An Echelon is a basis of a growing row space in reduced form: each row has a
// positive entry in its pivot column, where all the other rows have 0.
type Echelon struct {
	Rows   []Vec
	Pivots []int
}

// Add reports whether v is outside the row space, and if so extends it by v.
func (e *Echelon) Add(v Vec) bool {
	isNew, _ := e.Extend(context.Background(), v) // only a context can fail it
	return isNew
}

// Extend is [Echelon.Add] under a context. After an error, e is not to be used.
func (e *Echelon) Extend(ctx context.Context, v Vec) (isNew bool, err error) {
	if len(e.Rows) == v.Len() {
		return false, nil
	}
	for k, pivot := range e.Pivots {
		if v.isWide() && ctx.Err() != nil {
			return false, ctx.Err()
		}
		v = eliminate(v, pivot, e.Rows[k])
	}
	pivot := v.Leading()
	if pivot < 0 {
		return false, ctx.Err()
	}
	v = Combine(Of(int64(v.SignAt(pivot))), v, Int{}, v) // primitive, and positive at the pivot
	for k, row := range e.Rows {
		if v.isWide() && ctx.Err() != nil {
			return false, ctx.Err()
		}
		e.Rows[k] = eliminate(row, pivot, v)
	}
	e.Rows = append(e.Rows, v)
	e.Pivots = append(e.Pivots, pivot)
	return true, ctx.Err()
}

// Span returns the row space of some vectors.
func Span(ctx context.Context, vectors []Vec) (*Echelon, error) {
	span := new(Echelon)
	for _, v := range vectors {
		if _, err := span.Extend(ctx, v); err != nil {
			return nil, err
		}
	}
	return span, nil
}

// eliminate clears v[column] with row, whose entry there is positive.
func eliminate(v Vec, column int, row Vec) Vec {
	if v.SignAt(column) == 0 {
		return v
	}
	return Combine(row.At(column), v, v.At(column), row)
}

// FreeColumns returns those of n columns that have no pivot, in order.
func (e *Echelon) FreeColumns(n int) []int {
	isPivot := make([]bool, n)
	for _, pivot := range e.Pivots {
		isPivot[pivot] = true
	}
	var free []int
	for column := range n {
		if !isPivot[column] {
			free = append(free, column)
		}
	}
	return free
}

// Kernel returns a basis of the vectors of length n that every row is orthogonal
// to. There is one for each free column, in order. It is positive in that column, and
// 0 in the other free ones.
func (e *Echelon) Kernel(n int) []Vec {
	// Row k asks for x[pivot] = −x[free]·row[free]/row[pivot]. A common multiple of
	// the pivot entries as x[free] makes that whole.
	common := Of(1)
	for k, pivot := range e.Pivots {
		common = LCM(common, e.Rows[k].At(pivot))
	}
	factors := make([]Int, len(e.Rows))
	for k, pivot := range e.Pivots {
		factors[k] = common.Quo(e.Rows[k].At(pivot)).Neg()
	}
	var kernel []Vec
	for _, free := range e.FreeColumns(n) {
		entries := make([]Int, n)
		entries[free] = common
		for k, pivot := range e.Pivots {
			entries[pivot] = e.Rows[k].At(free).Mul(factors[k])
		}
		kernel = append(kernel, New(entries).Primitive())
	}
	return kernel
}
