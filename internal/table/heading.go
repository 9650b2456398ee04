package table

import (
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// A profile counts a row's cells by kind.
type profile [brokenCell + 1]int

func profileOf(row Row) (p profile) {
	for _, cell := range row.Cells {
		p[kindOf(cell)]++
	}
	return p
}

// values counts the cells that are meant as numbers, whether or not they are.
func (p profile) values() int { return p[numberCell] + p[brokenCell] }

// separateHeadings takes titles, the header and closing remarks out of s.rows.
func (s *sheet) separateHeadings(count *int, comments []textfile.Line) error {
	withNumbers := slices.DeleteFunc(slices.Clone(sample(s.rows)), func(row Row) bool { return profileOf(row)[numberCell] == 0 })
	if len(withNumbers) == 0 {
		return s.explainNoNumbers()
	}
	slices.Reverse(withNumbers) // in a tie, a title is at the top
	typical := commonest(withNumbers, profileOf)

	top := 0
	if count != nil {
		top = min(*count, len(s.rows)-1)
	} else {
		top = s.lastNamesRow(typical)
		for top < len(s.rows)-1 && (isProse(s.rows[top], typical) || s.namesColumnsByNumber(top)) {
			top++
		}
	}
	bottom := len(s.rows)
	for bottom-1 > top && isProse(s.rows[bottom-1], typical) && len(s.rows[bottom-1].Cells) != len(typical.Cells) &&
		wordsOf(s.rows[bottom-1]) > 1 {
		bottom--
	}
	headings, closing := s.rows[:top], s.rows[bottom:]
	s.rows = s.rows[top:bottom]
	s.chooseHeader(headings, comments, len(typical.Cells))
	// Leaving out words needs no comment, but a row with a number in it does.
	for _, row := range slices.Concat(headings, closing) {
		if count == nil && len(s.notes) < 3 && (profileOf(row).values() > 0 || row.Line > s.rows[0].Line) {
			s.notes.Add("line %d is read as text, not as a row of numbers", row.Line)
		}
	}
	return nil
}

// lastNamesRow finds a header above which no row could be data, or returns 0. What
// stands above a header is a title, even if it is "Run 7" or a date.
func (s *sheet) lastNamesRow(typical Row) (found int) {
	const deepest = 16
	usual := profileOf(typical)
	for i, row := range s.rows[:min(deepest, len(s.rows)-1)] {
		p := profileOf(row)
		if p[numberCell] >= usual[numberCell] || p.values() > 1 && len(row.Cells) == len(typical.Cells) {
			break
		}
		if p.values() == 0 && p[wordCell] > 1 && len(row.Cells) == len(typical.Cells) {
			found = i
		}
	}
	return found
}

func wordsOf(row Row) int { return len(strings.Fields(strings.Join(row.Cells, " "))) }

func (s *sheet) explainNoNumbers() error {
	for _, row := range s.rows {
		for _, cell := range row.Cells {
			if kindOf(cell) == brokenCell || !isBalanced(cell) {
				return textfile.ErrorAt(row.Line, "%w", NotANumber(cell))
			}
		}
	}
	return ErrNoNumbers
}

// isProse tells a title or a header from a row like the typical one. A row with a
// slip in it, such as "1 O 3", must not pass, or it would be dropped.
func isProse(row, typical Row) bool {
	p, usual := profileOf(row), profileOf(typical)
	switch {
	case p[wordCell] <= usual[wordCell] && (p.values() > 0 || p[wordCell] == 0):
		return false
	case p.values() == 0:
		return true
	case len(row.Cells) == len(typical.Cells):
		return p[wordCell]-usual[wordCell] > p.values() && !onlyShortWords(row)
	}
	return p[wordCell] >= p.values() && !onlyShortWords(row) || strings.Contains(strings.Join(row.Cells, ""), "=")
}

// onlyShortWords reports whether a row's words could all be symbols or slips.
func onlyShortWords(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return kindOf(cell) == wordCell && letterCount(cell) > 2 })
}

// namesColumnsByNumber recognises the header that pandas gives an unnamed frame
// with its index: ",0,1,2" in a file and "0 1 2" above longer rows in a print. The
// labels below must bear it out, or it may be an atom that lacks its first entry.
func (s *sheet) namesColumnsByNumber(i int) bool {
	cells, below := s.rows[i].Cells, s.rows[i+1:]
	if s.delimiter == blanks && len(below[0].Cells) == len(cells)+1 {
		return countsFrom(0, cells) && len(below) > 1 && countsFrom(0, Column(below, 0))
	}
	if len(cells) < 3 || !counts(cells[1:]) {
		return false
	}
	return isIndexName(cells[0]) || cells[0] == "" && (kindOf(below[0].Cells[0]) == wordCell || counts(Column(below, 0)))
}

// isIndexName reports whether a name in a header can only belong to labels.
func isIndexName(name string) bool {
	switch strings.ToLower(strings.Trim(name, ". ")) {
	case "id", "index", "idx", "name", "label", "#", "no", "nr", "row", "unnamed: 0":
		return true
	}
	return false
}

// counts reports whether cells are 0, 1, 2, … or 1, 2, 3, ….
func counts(cells []string) bool { return countsFrom(0, cells) || countsFrom(1, cells) }

func countsFrom(start int, cells []string) bool {
	for i, cell := range cells {
		if strings.TrimSuffix(cell, ".") != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// Column returns cell j of each row.
func Column(rows []Row, j int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Cells[j]
	}
	return cells
}

// chooseHeader takes the last heading, or the one before it if the last holds
// units. With no heading it tries the last comment, where NumPy puts the header.
func (s *sheet) chooseHeader(headings []Row, comments []textfile.Line, width int) {
	fits := func(row Row) bool { return len(row.Cells) == width }
	if len(headings) > 0 {
		last := len(headings) - 1
		if last > 0 && fits(headings[last-1]) && isUnits(headings[last]) {
			last--
		}
		s.header, s.headerLine = headings[last].Cells, headings[last].Line
		return
	}
	for _, comment := range slices.Backward(comments) {
		if comment.Number > s.rows[0].Line {
			continue
		}
		for _, d := range [...]delimiter{s.delimiter, commas, blanks} {
			row := Row{Cells: d.split(nil, comment.Text, width)}
			if fits(row) && profileOf(row)[wordCell] == width {
				s.header, s.headerIsComment = row.Cells, true
				return
			}
		}
		return
	}
}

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
		s.header = s.header[:width] // the rest are empty columns, such as "remarks"
	default:
		s.header, s.misfit = nil, s.header
	}
}

// areNames tells the names of coordinates, such as "x y" and "V1 V2", from a title.
func areNames(cells []string) bool {
	return len(cells) > 1 && (all(cells, func(cell string) bool { return len(cell) == 1 && cell != "=" }) ||
		all(cells, func(cell string) bool { return stem(cell) == stem(cells[0]) }))
}

func stem(name string) string { return strings.ToLower(strings.TrimRight(name, numeral.Digits+"_ ")) }

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// countsRows reports whether column j numbers the rows from 0 or from 1.
func (s *sheet) countsRows(j int) bool {
	return textfile.StartsWithAny(s.rows[0].Cells[j], "01") && counts(Column(s.rows, j))
}

// ReadsAsText reports whether a line has words, and no more numbers than words.
func ReadsAsText(line string) bool {
	cells := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" \t,;", c) })
	p := profileOf(Row{Cells: cells})
	return p[wordCell] > 0 && p[numberCell] <= p[wordCell]
}
