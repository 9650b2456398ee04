package rule

import (
	"math/big"
	"strings"
	"sync"

	"example.com/polycond/rational"
)

// An atomTable is a list of distinct atoms whose columns are numbered on demand. A
// test that fails in the first columns then costs next to nothing.
type atomTable struct {
	rows    rational.Matrix
	columns []*labelling
}

// A labelling sorts the rows into classes, numbered by their first rows.
type labelling struct {
	of    []int
	count int
}

// labelBy puts the rows with equal keys in one class.
func labelBy[Key comparable](rows int, key func(row int) Key) *labelling {
	l := &labelling{of: make([]int, rows)}
	numbers := make(map[Key]int)
	for row := range rows {
		k := key(row)
		number, seen := numbers[k]
		if !seen {
			number = len(numbers)
			numbers[k] = number
		}
		l.of[row] = number
	}
	l.count = len(numbers)
	return l
}

// refinedBy returns the classes of the rows that agree in both labellings.
func (l *labelling) refinedBy(other *labelling) *labelling {
	return labelBy(len(l.of), func(row int) int64 { return int64(l.of[row])*int64(other.count) + int64(other.of[row]) })
}

func oneClass(rows int) *labelling { return &labelling{of: make([]int, rows), count: 1} }

// firstRows returns the first row of each class.
func (l *labelling) firstRows() []int {
	var first []int
	for row, class := range l.of {
		if class == len(first) {
			first = append(first, row)
		}
	}
	return first
}

// newAtomTable keeps the first of each set of equal atoms.
func newAtomTable(atoms rational.Matrix) *atomTable {
	t := &atomTable{rows: atoms, columns: make([]*labelling, atoms.Columns())}
	classes := oneClass(len(atoms))
	for j := range t.columns {
		classes = classes.refinedBy(t.column(j))
		if classes.count == len(atoms) {
			return t
		}
	}
	return &atomTable{rows: atoms.Rows(classes.firstRows()), columns: make([]*labelling, len(t.columns))}
}

// column labels the rows by their coordinate j.
func (t *atomTable) column(j int) *labelling {
	if t.columns[j] == nil {
		t.columns[j] = labelBy(len(t.rows), func(row int) string { return numberKey(t.rows[row][j]) })
	}
	return t.columns[j]
}

// values returns the distinct values of coordinate j, by their labels.
func (t *atomTable) values(j int) rational.Vector {
	var values rational.Vector
	for _, row := range t.column(j).firstRows() {
		values = append(values, t.rows[row][j])
	}
	return values
}

func numberKey(x *big.Rat) string {
	if x.Sign() == 0 {
		return ""
	}
	return x.RatString()
}

func atomKey(atom rational.Vector) string {
	var key strings.Builder
	for _, x := range atom {
		key.WriteString(numberKey(x))
		key.WriteByte(',')
	}
	return key.String()
}

// Among returns [Outcome.Locate] for a list of atoms, from the indices of those on the
// face and of those that are no vertices.
func Among(atoms rational.Matrix, face, nonVertices []int) func(rational.Vector) Location {
	locations := sync.OnceValue(func() map[string]Location {
		known := make(map[string]Location)
		for _, i := range face {
			known[atomKey(atoms[i])] = Location{OnFace: true}
		}
		for _, i := range nonVertices {
			key := atomKey(atoms[i])
			known[key] = Location{OnFace: known[key].OnFace, NonVertex: true}
		}
		return known
	})
	return func(atom rational.Vector) Location { return locations()[atomKey(atom)] }
}
