package table

import (
	"slices"
	"strconv"
	"strings"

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

// separateHeadings takes titles, the header and closing remarks out of s.rows. It tells
// them from data by a typical row, unless the count of headings is given.
func (s *sheet) separateHeadings(count *int) error {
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
	for bottom-1 > top && isClosingRemark(s.rows[bottom-1], typical) {
		bottom--
	}
	headings := s.rows[:top]
	closing := s.rows[bottom:]
	s.rows = s.rows[top:bottom]
	s.chooseHeader(headings, len(typical.Cells))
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

// isClosingRemark asks more than isProse does, as no header excuses text down there.
func isClosingRemark(row, typical Row) bool {
	words := strings.Fields(strings.Join(row.Cells, " "))
	return isProse(row, typical) && len(row.Cells) != len(typical.Cells) && len(words) > 1
}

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
	p := profileOf(row)
	usual := profileOf(typical)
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
	cells := s.rows[i].Cells
	below := s.rows[i+1:]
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

// ReadsAsText reports whether a line has words, and no more numbers than words.
func ReadsAsText(line string) bool {
	cells := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" \t,;", c) })
	p := profileOf(Row{Cells: cells})
	return p[wordCell] > 0 && p[numberCell] <= p[wordCell]
}
