package intvec

// An Echelon is a basis of a growing row space in reduced form: each row has a
// positive entry in its pivot column, where all the other rows have 0.
type Echelon struct {
	Rows   []Vec
	Pivots []int
}

// Add reports whether v is outside the row space, and if so extends it by v.
func (e *Echelon) Add(v Vec) bool {
	if len(e.Rows) == v.Len() {
		return false
	}
	for k, pivot := range e.Pivots {
		v = eliminate(v, pivot, e.Rows[k])
	}
	pivot := v.Leading()
	if pivot < 0 {
		return false
	}
	v = Combine(Of(int64(v.At(pivot).Sign())), v, Int{}, v)
	for k, row := range e.Rows {
		e.Rows[k] = eliminate(row, pivot, v)
	}
	e.Rows, e.Pivots = append(e.Rows, v), append(e.Pivots, pivot)
	return true
}

// eliminate clears v[column] with row, whose entry there is positive.
func eliminate(v Vec, column int, row Vec) Vec {
	if v.At(column).Sign() == 0 {
		return v
	}
	return Combine(row.At(column), v, v.At(column), row)
}

// Kernel returns a basis of the vectors of length n that every row is orthogonal
// to. There is one for each column without a pivot, in order, and its entry in
// that column is positive.
func (e *Echelon) Kernel(n int) []Vec {
	scale, isPivot := Of(1), make([]bool, n)
	for k, pivot := range e.Pivots {
		scale, isPivot[pivot] = LCM(scale, e.Rows[k].At(pivot)), true
	}
	var kernel []Vec
	for free := range n {
		if isPivot[free] {
			continue
		}
		entries := make([]Int, n)
		entries[free] = scale
		for k, pivot := range e.Pivots {
			entries[pivot] = e.Rows[k].At(free).Mul(scale.Quo(e.Rows[k].At(pivot))).Neg()
		}
		kernel = append(kernel, New(entries).Primitive())
	}
	return kernel
}

// Independent returns the indices of the first maximal independent set of vectors.
func Independent(vectors []Vec) []int {
	var span Echelon
	var indices []int
	for i, v := range vectors {
		if span.Add(v) {
			indices = append(indices, i)
		}
	}
	return indices
}

// Select returns the vectors with the given indices.
func Select[Index int | int32](vectors []Vec, indices []Index) []Vec {
	selected := make([]Vec, len(indices))
	for i, index := range indices {
		selected[i] = vectors[index]
	}
	return selected
}

// Fronts returns [Vec.Front] of each vector.
func Fronts(vectors []Vec) []Vec {
	fronts := make([]Vec, len(vectors))
	for i, v := range vectors {
		fronts[i] = v.Front()
	}
	return fronts
}
