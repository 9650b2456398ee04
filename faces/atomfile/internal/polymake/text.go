package polymake

import (
	"slices"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// RecogniseText recognises the old file format and what polymake prints.
func RecogniseText(lines []textfile.Line) bool {
	for i, r := range lines {
		// Above a header or a row with commas, POINTS is only a title.
		startsSection := isPolymakeProperty(r.Text) && i+1 < len(lines) &&
			(numeral.IsPlain(textfile.FirstWord(lines[i+1].Text)) || textfile.StartsWithAny(lines[i+1].Text, "(#"))
		if startsSection || strings.HasPrefix(r.Text, "pm::") || isSparseText(r.Text) {
			return true
		}
	}
	return false
}

// isSparseText recognises a row such as "(3) (0 1)", which is 1 0 0.
func isSparseText(line string) bool {
	width, rest, found := strings.Cut(line, ") (")
	return found && strings.HasPrefix(width, "(") && numeral.IsNatural(width[1:]) && strings.Contains(rest, " ")
}

// ParseText reads sections that each start with a property's name.
func ParseText(text string) (*polyhedron.Polyhedron, error) {
	const mostSections = 1000
	var o object
	marked, offset, start := false, 0, 0
	for line, content := range textfile.Lines(text) {
		offset += strings.Index(text[offset:], content)
		trimmed := strings.TrimSpace(content)
		switch isName := strings.Trim(trimmed, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == ""; {
		case strings.HasPrefix(trimmed, "_type") && !strings.Contains(trimmed, "Polytope"):
			return nil, textfile.ErrorAt(line, "the polymake object is not a Polytope")
		case isName && len(o) == mostSections:
			return nil, textfile.PastLimit(line, mostSections, "properties")
		case isName:
			if _, repeated := o.get(trimmed); repeated {
				return nil, textfile.ErrorAt(line, "the property %s is repeated", excerpt.Quote(trimmed))
			}
			o, start = append(o, jsondoc.Member{Key: trimmed, Value: jsondoc.Value{Line: line}}), offset+len(content)
		case trimmed[0] == '_' || strings.HasPrefix(trimmed, "pm::"):
			marked = true
		case len(o) == 0 && (isSparseText(trimmed) || numeral.IsPlain(textfile.FirstWord(trimmed))):
			o, start = append(o, jsondoc.Member{Key: "POINTS", Value: jsondoc.Value{Line: line}}), offset // printed without a name
			fallthrough
		case len(o) > 0:
			marked = marked || isSparseText(trimmed)
			o[len(o)-1].Text = text[start : offset+len(content)]
		}
		offset += len(content)
	}
	g, err := assemblePolymake(o, readPolymakeSection)
	if err != nil || g.Meaning != polyhedron.Generators {
		return g, err
	}
	if at := slices.IndexFunc(g.Rows, func(row table.Row) bool { return row.Cells[0] != "1" }); at >= 0 && !marked && len(o) == 1 {
		return nil, textfile.ErrorAt(o[0].Line, "%s is ambiguous: in polymake's rows a first entry of 1 marks a point and 0 an unbounded ray, "+
			"but line %d starts with %s; pass --header 1 if this is the title of a plain table", o[0].Key, g.Rows[at].Line, excerpt.Quote(g.Rows[at].Cells[0]))
	}
	g.Notes.Add("the rows are read as polymake's homogeneous points, whose first entry is not a coordinate")
	return g, nil
}

func readPolymakeSection(m jsondoc.Member) ([]table.Row, error) {
	var rows sparseRows
	unbracket := strings.NewReplacer("(", " ", ")", " ")
	for line, content := range textfile.Lines(m.Text) {
		content, _, _ = strings.Cut(content, "#")
		cells := table.Words(unbracket.Replace(content), table.MaxEntries)
		if len(cells) == 0 || strings.HasPrefix(cells[0], "pm::") {
			continue
		}
		row := table.Row{Line: m.Line + line - 1, Cells: cells}
		var entries map[string]string
		if strings.Contains(content, "(") {
			if len(cells)%2 == 0 || rows.width != "" && rows.width != cells[0] {
				return nil, textfile.ErrorAt(row.Line, "%s is not a sparse row of this matrix", excerpt.Quote(content))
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
