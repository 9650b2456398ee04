package atomfile

import (
	"slices"
	"strings"
)

// isPolymakeText recognises the old file format and what polymake prints.
func isPolymakeText(lines []record) bool {
	for i, r := range lines {
		// Above a header or a row with commas, POINTS is only a title.
		startsSection := isPolymakeProperty(r.text) && i+1 < len(lines) &&
			(isPlainNumber(firstWord(lines[i+1].text)) || startsWithAny(lines[i+1].text, "(#"))
		if startsSection || strings.HasPrefix(r.text, "pm::") || isSparseText(r.text) {
			return true
		}
	}
	return false
}

// isSparseText recognises a row such as "(3) (0 1)", which is 1 0 0.
func isSparseText(line string) bool {
	width, rest, found := strings.Cut(line, ") (")
	return found && strings.HasPrefix(width, "(") && isInteger(width[1:]) && strings.Contains(rest, " ")
}

// parsePolymakeText reads sections that each start with a property's name.
func parsePolymakeText(text string) (*grid, error) {
	const mostSections = 1000
	var o object
	marked, offset, start := false, 0, 0
	for line, content := range numberedLines(text) {
		offset += strings.Index(text[offset:], content)
		trimmed := strings.TrimSpace(content)
		switch isName := strings.Trim(trimmed, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == ""; {
		case strings.HasPrefix(trimmed, "_type") && !strings.Contains(trimmed, "Polytope"):
			return nil, errorAt(line, "the polymake object is not a Polytope")
		case isName && len(o) == mostSections:
			return nil, pastLimit(line, mostSections, "properties")
		case isName:
			if _, repeated := o.get(trimmed); repeated {
				return nil, errorAt(line, "the property %s is repeated", quote(trimmed))
			}
			o, start = append(o, member{key: trimmed, line: line}), offset+len(content)
		case trimmed[0] == '_' || strings.HasPrefix(trimmed, "pm::"):
			marked = true
		case len(o) == 0 && (isSparseText(trimmed) || isPlainNumber(firstWord(trimmed))):
			o, start = append(o, member{key: "POINTS", line: line}), offset // printed without a name
			fallthrough
		case len(o) > 0:
			marked = marked || isSparseText(trimmed)
			o[len(o)-1].value = text[start : offset+len(content)]
		}
		offset += len(content)
	}
	g, err := assemblePolymake(o, readPolymakeSection)
	if err != nil || g.meaning != generators {
		return g, err
	}
	if at := slices.IndexFunc(g.rows, func(row Row) bool { return row.Cells[0] != "1" }); at >= 0 && !marked && len(o) == 1 {
		return nil, errorAt(o[0].line, "%s is ambiguous: in polymake's rows a first entry of 1 marks a point and 0 an unbounded ray, "+
			"but line %d starts with %s; pass --header 1 if this is the title of a plain table", o[0].key, g.rows[at].Line, quote(g.rows[at].Cells[0]))
	}
	g.notes.add("the rows are read as polymake's homogeneous points, whose first entry is not a coordinate")
	return g, nil
}

func readPolymakeSection(m member) ([]Row, error) {
	var rows sparseRows
	unbracket := strings.NewReplacer("(", " ", ")", " ")
	for line, content := range numberedLines(m.value) {
		content, _, _ = strings.Cut(content, "#")
		cells := blanks.split(nil, unbracket.Replace(content), maxEntries)
		if len(cells) == 0 || strings.HasPrefix(cells[0], "pm::") {
			continue
		}
		row := Row{m.line + line - 1, cells}
		var entries map[string]string
		if strings.Contains(content, "(") {
			if len(cells)%2 == 0 || rows.width != "" && rows.width != cells[0] {
				return nil, errorAt(row.Line, "%s is not a sparse row of this matrix", quote(content))
			}
			rows.width, row.Cells, entries = cells[0], nil, make(map[string]string)
			for pair := range slices.Chunk(cells[1:], 2) {
				entries[pair[0]] = pair[1]
			}
		}
		if err := rows.add(row, entries); err != nil {
			return nil, err
		}
	}
	return rows.fill()
}
