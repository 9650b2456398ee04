package lu

import (
	"math"
	"slices"
)

const (
	// stability is the least size of a pivot relative to the rest of its column.
	stability = 0.1
	// searchWidth is how many short columns are searched for each pivot.
	searchWidth = 4
)

// A submatrix is what remains to be eliminated. Finished lines are empty.
type submatrix[T Number] struct {
	field   Field[T]
	columns [][]Entry[T]
	rows    [][]int      // the columns in which each row has an entry
	above   [][]Entry[T] // each column's entries in finished rows

	live                  []int // includes every unfinished column
	thinRows, thinColumns []int // lines that have been seen with one entry
	slot                  []int // scratch: 1 + a row's place in the column being updated
}

func newSubmatrix[T Number](field Field[T], columns [][]Entry[T]) *submatrix[T] {
	n := len(columns)
	m := &submatrix[T]{
		field:   field,
		columns: make([][]Entry[T], n),
		rows:    make([][]int, n),
		above:   make([][]Entry[T], n),
		live:    make([]int, n),
		slot:    make([]int, n),
	}
	for j, column := range columns {
		m.columns[j] = slices.Clone(column)
		m.live[j] = j
		for _, e := range column {
			m.rows[e.Index] = append(m.rows[e.Index], j)
		}
	}
	// Every line is a suspect until singleton has looked at it.
	m.thinRows = slices.Clone(m.live)
	m.thinColumns = slices.Clone(m.live)
	return m
}

// singleton finds a pivot that is alone in its column or row, and so causes no fill.
func (m *submatrix[T]) singleton() (row, column int, found bool) {
	for len(m.thinColumns) > 0 {
		column = m.thinColumns[0]
		m.thinColumns = m.thinColumns[1:]
		if entries := m.columns[column]; len(entries) == 1 && m.field.size(entries[0].Value) > 0 {
			return entries[0].Index, column, true
		}
	}
	for len(m.thinRows) > 0 {
		row = m.thinRows[0]
		m.thinRows = m.thinRows[1:]
		if len(m.rows[row]) == 1 {
			column = m.rows[row][0]
			if best, ok := m.bestRow(column); ok && len(m.rows[best]) == 1 {
				return best, column, true
			}
		}
	}
	return 0, 0, false
}

// sparsestPivot searches the shortest columns for the pivot that risks least
// fill. It discards columns that have cancelled to zero.
func (m *submatrix[T]) sparsestPivot() (row, column int, found bool) {
	for !found {
		m.live = slices.DeleteFunc(m.live, func(j int) bool { return len(m.columns[j]) == 0 })
		if len(m.live) == 0 {
			return 0, 0, false
		}
		leastFill := math.MaxInt
		for _, j := range m.shortestColumns() {
			i, hasPivot := m.bestRow(j)
			if !hasPivot {
				m.removeColumn(j)
				continue
			}
			// Markowitz's count: the entries that this pivot would update.
			if fill := (len(m.rows[i]) - 1) * (len(m.columns[j]) - 1); fill < leastFill {
				row, column = i, j
				leastFill = fill
				found = true
			}
		}
	}
	return row, column, true
}

// shortestColumns moves the shortest live columns to the front and returns them.
func (m *submatrix[T]) shortestColumns() []int {
	for k := range m.live {
		at := k
		for to := min(k, searchWidth) - 1; to >= 0 && len(m.columns[m.live[at]]) < len(m.columns[m.live[to]]); to-- {
			m.live[at], m.live[to] = m.live[to], m.live[at]
			at = to
		}
	}
	return m.live[:min(searchWidth, len(m.live))]
}

// bestRow returns the shortest row that offers a stable pivot in the column.
func (m *submatrix[T]) bestRow(column int) (row int, found bool) {
	largest := 0.0
	for _, e := range m.columns[column] {
		largest = max(largest, m.field.size(e.Value))
	}
	for _, e := range m.columns[column] {
		isShorter := !found || len(m.rows[e.Index]) < len(m.rows[row])
		if isShorter && m.field.size(e.Value) > stability*largest {
			row = e.Index
			found = true
		}
	}
	return row, found
}

// eliminate pivots on one entry.
func (m *submatrix[T]) eliminate(row, column int) step[T] {
	below, pivot := cutEntry(m.removeColumn(column), row)
	s := step[T]{
		row:     row,
		column:  column,
		inverse: m.field.inverse(pivot),
		below:   below,
		above:   m.above[column],
		right:   make([]Entry[T], 0, len(m.rows[row])),
	}
	for k := range below {
		below[k].Value = m.field.product(below[k].Value, s.inverse)
	}
	for _, j := range m.rows[row] {
		var value T
		m.columns[j], value = cutEntry(m.columns[j], row)
		if value != 0 {
			s.right = append(s.right, Entry[T]{j, value})
			m.above[j] = append(m.above[j], Entry[T]{row, value})
			m.subtract(j, value, below)
		}
		if len(m.columns[j]) == 1 {
			m.thinColumns = append(m.thinColumns, j)
		}
	}
	m.rows[row] = nil
	return s
}

// subtract takes t·multipliers from column j.
func (m *submatrix[T]) subtract(j int, t T, multipliers []Entry[T]) {
	if len(multipliers) == 0 {
		return
	}
	column := m.columns[j]
	for k, e := range column {
		m.slot[e.Index] = k + 1
	}
	for _, e := range multipliers {
		if k := m.slot[e.Index] - 1; k >= 0 {
			column[k].Value = m.field.minusProduct(column[k].Value, t, e.Value)
		} else {
			column = append(column, Entry[T]{e.Index, m.field.minusProduct(0, t, e.Value)})
			m.rows[e.Index] = append(m.rows[e.Index], j)
		}
	}
	for _, e := range column {
		m.slot[e.Index] = 0
	}
	m.columns[j] = column
}

// removeColumn finishes column j and returns its entries.
func (m *submatrix[T]) removeColumn(j int) []Entry[T] {
	column := m.columns[j]
	m.columns[j] = nil
	for _, e := range column {
		m.rows[e.Index] = cut(m.rows[e.Index], slices.Index(m.rows[e.Index], j))
		if len(m.rows[e.Index]) == 1 {
			m.thinRows = append(m.thinRows, e.Index)
		}
	}
	return column
}

// cutEntry removes the entry with the given index, which must be there.
func cutEntry[T Number](entries []Entry[T], index int) (rest []Entry[T], value T) {
	k := 0
	for entries[k].Index != index {
		k++
	}
	value = entries[k].Value
	return cut(entries, k), value
}

// cut removes s[k], and does not keep the order.
func cut[E any](s []E, k int) []E {
	s[k] = s[len(s)-1]
	return s[:len(s)-1]
}
