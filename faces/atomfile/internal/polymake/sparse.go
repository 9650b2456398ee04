package polymake

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// A sparseMatrix collects rows of which some list only their nonzero entries.
type sparseMatrix struct {
	// The cells of a sparse row are columns, from 0, and values in turn.
	rows     []table.Row
	isSparse []bool
	width    int // 0 until it is known
}

func (m *sparseMatrix) setWidth(line int, text string) error {
	width, err := strconv.Atoi(text)
	switch {
	case errors.Is(err, strconv.ErrRange) || width > table.MaxEntries:
		return textfile.PastLimit(line, table.MaxEntries, "entries")
	case err != nil || width < 0:
		return textfile.ErrorAt(line, "%s is not a number of columns", excerpt.Quote(text))
	case m.width > 0 && width != m.width:
		return textfile.ErrorAt(line, "ragged row: it has %s, but the matrix has %d columns", table.EntryCount(width), m.width)
	}
	m.width = width
	return nil
}

func (m *sparseMatrix) addDense(line int, cells []string) error {
	if len(cells) == 0 {
		return textfile.ErrorAt(line, "the row is empty")
	}
	if err := m.setWidth(line, strconv.Itoa(len(cells))); err != nil {
		return err
	}
	return m.add(table.Row{Line: line, Cells: cells}, false)
}

func (m *sparseMatrix) addSparse(line int, pairs []string) error {
	return m.add(table.Row{Line: line, Cells: pairs}, true)
}

func (m *sparseMatrix) add(row table.Row, isSparse bool) error {
	if len(m.rows) == table.MaxAtoms {
		return textfile.PastLimit(row.Line, table.MaxAtoms, "rows")
	}
	m.rows = append(m.rows, row)
	m.isSparse = append(m.isSparse, isSparse)
	return nil
}

// dense returns the rows with their zeros written out.
func (m *sparseMatrix) dense() ([]table.Row, error) {
	switch {
	case len(m.rows) == 0:
		return nil, nil
	case m.width == 0:
		return nil, textfile.ErrorAt(m.rows[0].Line, "the width of the rows is not given")
	case m.width > table.MaxEntries/len(m.rows):
		return nil, textfile.PastLimit(m.rows[0].Line, table.MaxEntries, "entries")
	}
	for i, row := range m.rows {
		if !m.isSparse[i] {
			continue
		}
		cells, err := fill(row.Cells, m.width)
		if err != nil {
			return nil, textfile.ErrorAt(row.Line, "%w", err)
		}
		m.rows[i].Cells = cells
	}
	return m.rows, nil
}

func fill(pairs []string, width int) ([]string, error) {
	cells := slices.Repeat([]string{"0"}, width)
	isSet := make([]bool, width)
	for pair := range slices.Chunk(pairs, 2) {
		j, err := strconv.Atoi(pair[0])
		if err != nil || j < 0 || j >= width {
			return nil, fmt.Errorf("a sparse row has an entry outside the columns 0 to %d", width-1)
		}
		if isSet[j] {
			return nil, fmt.Errorf("a sparse row has two entries in column %d", j)
		}
		cells[j] = pair[1]
		isSet[j] = true
	}
	return cells, nil
}
