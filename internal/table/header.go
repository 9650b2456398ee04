package table

import (
	"slices"
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// chooseHeader takes the last heading, or the one before it if the last holds
// units. With no heading it tries the last comment, where NumPy puts the header.
func (s *sheet) chooseHeader(headings []Row, width int) {
	fits := func(row Row) bool { return len(row.Cells) == width }
	if len(headings) > 0 {
		last := len(headings) - 1
		if last > 0 && fits(headings[last-1]) && isUnits(headings[last]) {
			last--
		}
		s.header = headings[last].Cells
		s.headerLine = headings[last].Line
		return
	}
	for _, comment := range slices.Backward(s.comments) {
		if comment.Number > s.rows[0].Line {
			continue
		}
		for _, d := range [...]delimiter{s.delimiter, commas, blanks} {
			row := Row{Cells: d.split(nil, comment.Text, width)}
			if fits(row) && profileOf(row)[wordCell] == width {
				s.header = row.Cells
				s.headerIsComment = true
				return
			}
		}
		return
	}
}

// isUnits recognises a row such as ",[m],[m]" or "(s) kg".
func isUnits(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return len(cell) > 2 && cell[0] != '[' && cell[0] != '(' }) &&
		slices.ContainsFunc(row.Cells, func(cell string) bool { return cell == "" || cell[0] == '[' || cell[0] == '(' })
}

// alignHeader makes the header as wide as the rows, or sets it aside.
func (s *sheet) alignHeader(width int) {
	named := func(cell string) bool { return kindOf(cell) == wordCell }
	switch {
	case s.header == nil || len(s.header) == width:
	case len(s.header) == width-1 && (s.everyCell(0, named) || s.countsRows(0) && areNames(s.header)):
		s.header = slices.Insert(s.header, 0, "") // R and pandas print no name above the row labels
	case len(s.header) > width && s.delimiter != blanks && !areNames(s.header):
		s.unfilled = s.header[width:]
		s.header = s.header[:width]
	default:
		s.misfit = s.header
		s.header = nil
	}
}

// areNames tells the names of coordinates, such as "x y" and "V1 V2", from a title.
func areNames(cells []string) bool {
	return len(cells) > 1 && (all(cells, func(cell string) bool { return len(cell) == 1 && cell != "=" }) ||
		all(cells, func(cell string) bool { return stem(cell) == stem(cells[0]) }))
}

// stem returns a name without its number: "v" for "V_12".
func stem(name string) string { return strings.ToLower(strings.TrimRight(name, numeral.Digits+"_ ")) }

// countsRows reports whether column j numbers the rows from 0 or from 1.
func (s *sheet) countsRows(j int) bool {
	return textfile.StartsWithAny(s.rows[0].Cells[j], "01") && counts(Column(s.rows, j))
}
