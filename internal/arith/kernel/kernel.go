// Package kernel holds the two float64 loops that dominate the face screen and
// the hull's last pass. Callers bound the rounding error for any order of
// summation, fused or not, so the assembly and the Go twin may differ in the
// last bits.
package kernel

// block is the number of columns that the assembly handles at once.
const block = 16

// A Table is a row-major matrix whose rows are padded with zeros.
type Table struct {
	cells  []float64
	stride int
}

// NewTable returns a table of zeros with at least one column.
func NewTable(rows, columns int) Table {
	stride := (columns + block - 1) / block * block
	return Table{cells: make([]float64, rows*stride), stride: stride}
}

// Row returns row i, with its padding.
func (t Table) Row(i int) []float64 { return t.cells[i*t.stride:][:t.stride] }

// SwapRows exchanges two rows.
func (t Table) SwapRows(i, j int) {
	a, b := t.Row(i), t.Row(j)
	for k := range a {
		a[k], b[k] = b[k], a[k]
	}
}

// NewRow returns space for the result of [Table.Sum] or [Table.Combine].
func (t Table) NewRow() []float64 { return make([]float64, t.stride) }

// Sum sets dst to the sum of the given rows, which must exist.
func (t Table) Sum(dst []float64, rows []int32) { sum(dst[:t.stride], t.cells, rows) }

// Combine sets dst to Σ weights[i]·Row(i).
func (t Table) Combine(dst, weights []float64) {
	combine(dst[:t.stride], t.cells[:len(weights)*t.stride], weights)
}

// The Go twins take len(dst) as the length of a row. They run down four columns at a
// time, whose sums then stay in registers.

func sumGo(dst, cells []float64, rows []int32) {
	for j := 0; j < len(dst); j += 4 {
		var a, b, c, d float64
		for _, i := range rows {
			row := cells[int(i)*len(dst)+j:][:4]
			a += row[0]
			b += row[1]
			c += row[2]
			d += row[3]
		}
		*(*[4]float64)(dst[j:]) = [4]float64{a, b, c, d}
	}
}

func combineGo(dst, cells, weights []float64) {
	for j := 0; j < len(dst); j += 4 {
		var a, b, c, d float64
		for i, weight := range weights {
			row := cells[i*len(dst)+j:][:4]
			a += weight * row[0]
			b += weight * row[1]
			c += weight * row[2]
			d += weight * row[3]
		}
		*(*[4]float64)(dst[j:]) = [4]float64{a, b, c, d}
	}
}
