package literal

import (
	"slices"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// A matrix is a grid that is being laid out.
type matrix struct{ *table.Grid }

// layOut turns a parsed literal into rows. The languages agree on most spellings;
// one on which they differ is refused.
func (g matrix) layOut(whole node) (err error) {
	switch {
	case !slices.ContainsFunc(whole.items, node.isList):
		err = g.layOutNumbers(whole.items)
	case !slices.ContainsFunc(whole.items, node.isNumber):
		err = g.layOutLists(whole.items)
	default:
		return textfile.ErrorAt(whole.line, "the list holds both numbers and lists, so it is not a matrix")
	}
	if err == nil && whole.transposed {
		err = g.transpose()
	}
	return err
}

// anyBetween reports whether some separator between items passes the test.
func anyBetween(items []node, test func(separator) bool) bool {
	return len(items) > 1 && slices.ContainsFunc(items[1:], func(n node) bool { return test(n.before) })
}

func has(marks separator) func(separator) bool { return func(s separator) bool { return s&marks != 0 } }

func isBlank(s separator) bool { return s == 0 }

func isComma(s separator) bool { return s == comma }

// isFlat reports whether a list is one row, however it is wrapped over lines.
func isFlat(list node) bool { return !anyBetween(list.items, has(semicolon|doubleSemicolon)) }

// layOutNumbers reads [1 2; 3 4], and Julia's [1; 3;; 2; 4] for the same matrix.
func (g matrix) layOutNumbers(items []node) error {
	if anyBetween(items, has(doubleSemicolon)) {
		if anyBetween(items, isBlank) || anyBetween(items, has(comma)) {
			return textfile.ErrorAt(items[0].line, `";;" joins columns in Julia and is an empty row in MATLAB; use one semicolon between rows`)
		}
		g.Rows = cutRows(items, doubleSemicolon)
		return g.transpose()
	}
	if err := refuseMixedSeparators(items); err != nil {
		return err
	}
	g.Rows = cutRows(items, semicolon|lineBreak)
	wraps := func(s separator) bool { return s == comma|lineBreak }
	if anyBetween(items, wraps) && anyBetween(items, isComma) {
		return textfile.ErrorAt(items[0].line, "the list is ambiguous: a line that ends in a comma ends a row in MATLAB, but not in Python or Julia; "+
			"put brackets round each row, or semicolons between rows")
	}
	return nil
}

// refuseMixedSeparators catches [0,5 1,5], and [1 -1, 2], which is [0, 2] in Python.
func refuseMixedSeparators(items []node) error {
	var blankSeen, commaSeen bool
	for _, item := range items[min(1, len(items)):] {
		if item.before&(semicolon|lineBreak) != 0 {
			blankSeen = false
			commaSeen = false
		}
		blankSeen = blankSeen || isBlank(item.before)
		commaSeen = commaSeen || isComma(item.before)
		if blankSeen && commaSeen {
			return textfile.ErrorAt(item.line, "the row is ambiguous: some entries are separated by commas and some by blanks")
		}
	}
	return nil
}

// cutRows starts a new row at each of the given separators.
func cutRows(items []node, at separator) (rows []table.Row) {
	for i, item := range items {
		if i == 0 || item.before&at != 0 {
			rows = append(rows, table.Row{Line: item.line})
		}
		rows[len(rows)-1].Cells = append(rows[len(rows)-1].Cells, item.number)
	}
	return rows
}

// layOutLists reads [[1, 2], [3, 4]], and Julia's [[1, 3] [2, 4]] for the same matrix.
func (g matrix) layOutLists(lists []node) error {
	sideBySide := anyBetween(lists, isBlank) &&
		slices.ContainsFunc(lists, func(list node) bool { return anyBetween(list.items, has(comma|semicolon)) })
	inBlocks := sideBySide && anyBetween(lists, has(comma|semicolon|lineBreak)) || anyBetween(lists, has(doubleSemicolon))
	for _, list := range lists {
		isColumn := sideBySide && !anyBetween(list.items, isBlank) && !anyBetween(list.items, has(comma)) // [1; 3]
		switch {
		case slices.ContainsFunc(list.items, node.isList):
			return textfile.ErrorAt(list.line, "the lists are nested three deep, but a matrix has two axes")
		case inBlocks, list.transposed, !isFlat(list) && !isColumn:
			return textfile.ErrorAt(list.line, "a matrix put together from blocks is not read; write it out row by row")
		}
		if err := refuseMixedSeparators(list.items); err != nil {
			return err
		}
		row := table.Row{Line: list.line, Cells: make([]string, len(list.items))}
		for j, item := range list.items {
			row.Cells[j] = item.number
		}
		g.Rows = append(g.Rows, row)
	}
	if sideBySide {
		g.Notes.Add("vectors side by side are the columns of the matrix, as in Julia; pass --columns if they are the atoms")
		return g.transpose()
	}
	return nil
}

func (g matrix) transpose() error {
	if len(g.Rows) == 0 {
		return table.ErrNoNumbers
	}
	if err := table.RequireRectangle(g.Rows); err != nil {
		return err
	}
	columns := make([]table.Row, len(g.Rows[0].Cells))
	for j := range columns {
		columns[j] = table.Row{Line: g.Rows[0].Line, Cells: table.Column(g.Rows, j)}
	}
	g.Rows = columns
	return nil
}
