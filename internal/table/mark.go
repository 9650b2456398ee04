package table

import (
	"strings"
	"unicode"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// A DecimalMark is the character between a number's units and its tenths. The
// zero value leaves it to the file.
type DecimalMark rune

// The decimal marks. Whichever is not in use may group thousands.
const (
	DecimalPoint DecimalMark = '.'
	DecimalComma DecimalMark = ','
)

// String returns "point", "comma", or "automatic" for the zero value.
func (m DecimalMark) String() string {
	switch m {
	case DecimalPoint:
		return "point"
	case DecimalComma:
		return "comma"
	}
	return "automatic"
}

func (m DecimalMark) other() DecimalMark { return DecimalPoint + DecimalComma - m }

func (m DecimalMark) in(cell string) bool { return strings.IndexByte(cell, byte(m)) >= 0 }

// plain rewrites a number that uses this mark as a plain number.
func (m DecimalMark) plain(cell string) (text string, ok bool) {
	if !m.other().in(cell) && numeral.IsPlain(cell) {
		return cell, true
	}
	text = numeral.Respell(cell)
	if strings.Contains(text, "/") {
		return text, m == DecimalPoint && numeral.IsPlain(text)
	}
	start := len(text) - len(numeral.Unsigned(text))
	whole, fraction, hasFraction := strings.Cut(text[start:], string(m))
	if m == DecimalComma && hasFraction && (whole == "" || fraction == "") {
		return "", false // such a comma separates entries
	}
	whole, ok = m.ungroup(whole)
	if !ok || m.other().in(fraction) {
		return "", false
	}
	text = text[:start] + whole
	if hasFraction {
		text += "." + fraction
	}
	return text, numeral.IsPlain(text)
}

// ungroup removes separators of thousands, which must stand where such do.
func (m DecimalMark) ungroup(whole string) (string, bool) {
	at := strings.IndexFunc(whole, func(r rune) bool {
		return r == rune(m.other()) || r == '\'' || r == '’' || unicode.Is(unicode.Zs, r)
	})
	if at < 0 {
		return whole, true
	}
	next := strings.IndexAny(whole[at:], numeral.Digits)
	if at > 3 || !numeral.IsNatural(whole[:at]) || whole[0] == '0' || next < 0 || len([]rune(whole[at:at+next])) != 1 {
		return "", false
	}
	separator := whole[at : at+next]
	for group := range strings.SplitSeq(whole[at+next:], separator) {
		if len(group) != 3 || !numeral.IsNatural(group) {
			return "", false
		}
	}
	return strings.ReplaceAll(whole, separator, ""), true
}

// A sighting is a cell that bears on the choice of mark.
type sighting struct {
	line int
	cell string
}

func (s sighting) seen() bool { return s.line > 0 }

// markEvidence is what a table shows for one mark.
type markEvidence struct {
	certain  sighting // a cell that is a number only with this mark: 0,5
	doubtful sighting // a cell where it might group thousands instead: 1,234
	groups   bool     // some certain cell also groups thousands with the other: 1.234,5
}

// chooseMark finds the decimal mark of a table, or says why it cannot be known. A cell
// such as 1,234 needs support: another cell that shows the comma to be the decimal
// mark, or to group thousands, or else semicolons and no sign of a point. A cell such
// as 1.234 is taken as written unless semicolons or decimal commas speak against that.
func chooseMark(rows []Row, d delimiter) (DecimalMark, error) {
	if d != semicolons && !AnyCell(rows, DecimalComma.in) {
		return DecimalPoint, nil
	}
	point := evidenceFor(DecimalPoint, rows)
	comma := evidenceFor(DecimalComma, rows)
	ambiguous := func(s sighting) (DecimalMark, error) {
		return 0, textfile.ErrorAt(s.line, "%s is ambiguous: its mark may start the decimals or group thousands; "+
			"pass --decimal point or --decimal comma", excerpt.Quote(s.cell))
	}
	switch {
	case point.certain.seen() && comma.certain.seen():
		return 0, textfile.ErrorAt(comma.certain.line, "%s has a decimal comma, but %s on line %d has a decimal point",
			excerpt.Quote(comma.certain.cell), excerpt.Quote(point.certain.cell), point.certain.line)
	case comma.doubtful.seen() && !comma.certain.seen() && !point.groups &&
		(d != semicolons || point.certain.seen() || point.doubtful.seen()):
		return ambiguous(comma.doubtful)
	case point.doubtful.seen() && !point.certain.seen() && !comma.groups && (d == semicolons || comma.certain.seen()):
		return ambiguous(point.doubtful)
	case comma.certain.seen() || comma.doubtful.seen() && !point.groups:
		return DecimalComma, nil
	}
	return DecimalPoint, nil
}

func evidenceFor(m DecimalMark, rows []Row) (e markEvidence) {
	for _, row := range rows {
		for _, cell := range row.Cells {
			if !m.in(cell) && !m.other().in(cell) {
				continue
			}
			if _, ok := m.plain(cell); !ok {
				continue
			}
			_, eitherWay := m.other().plain(cell)
			switch {
			case !eitherWay:
				e.groups = e.groups || m.other().in(cell)
				if !e.certain.seen() {
					e.certain = sighting{line: row.Line, cell: cell}
				}
			case m.in(cell) && !e.doubtful.seen():
				e.doubtful = sighting{line: row.Line, cell: cell}
			}
		}
	}
	return e
}

// applyMark rewrites every number of a table as a plain number.
func applyMark(rows []Row, m DecimalMark) error {
	for _, row := range rows {
		for j, cell := range row.Cells {
			if text, ok := m.plain(cell); ok {
				row.Cells[j] = text
			} else if kindOf(cell) == numberCell {
				return textfile.ErrorAt(row.Line, "%s is not a number when the decimal mark is %q", excerpt.Quote(cell), rune(m))
			}
		}
	}
	return nil
}
