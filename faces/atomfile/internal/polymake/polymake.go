package polymake

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/textfile"
)

// A polymakeView is one way in which polymake describes a polytope.
type polymakeView struct {
	rows, linear string // the properties with the ordinary and with the linear rows
	meaning      polyhedron.Meaning
}

// polymakeViews come in order of preference. The points are what the user gave,
// and atoms that are not vertices count.
func polymakeViews() []polymakeView {
	return []polymakeView{
		{"POINTS", "INPUT_LINEALITY", polyhedron.Generators},
		{"VERTICES", "LINEALITY_SPACE", polyhedron.Generators},
		{"FACETS", "AFFINE_HULL", polyhedron.Inequalities},
		{"INEQUALITIES", "EQUATIONS", polyhedron.Inequalities},
	}
}

// assemblePolymake picks a view among the properties that a file has.
func assemblePolymake(o object, read func(jsondoc.Member) ([]table.Row, error)) (*polyhedron.Polyhedron, error) {
	for _, view := range polymakeViews() {
		m, found := o.get(view.rows)
		if !found {
			continue
		}
		g := &polyhedron.Polyhedron{Meaning: view.meaning, Linear: make(map[int]bool)}
		if _, both := o.get("VERTICES"); both && view.rows == "POINTS" {
			g.Notes.Add("the atoms are the POINTS; --vertices-only keeps just the VERTICES")
		}
		var err error
		if g.Rows, err = read(m); err != nil {
			return nil, err
		}
		linear := []string{view.linear}
		switch view.rows {
		case "POINTS":
			linear = append(linear, "LINEALITY_SPACE")
		case "FACETS":
			if _, found := o.get("AFFINE_HULL"); !found {
				linear = []string{"LINEAR_SPAN", "EQUATIONS"}
			}
		}
		for _, m := range o {
			if !slices.Contains(linear, m.Key) {
				continue
			}
			rows, err := read(m)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				g.Linear[len(g.Rows)] = true
				g.Rows = append(g.Rows, row)
			}
		}
		return g, nil
	}
	return nil, errors.New("this polymake object has none of POINTS, VERTICES, FACETS and INEQUALITIES")
}

func isPolymakeProperty(name string) bool {
	return slices.ContainsFunc(polymakeViews(), func(v polymakeView) bool { return v.rows == name })
}

func RecogniseObject(o object) bool {
	return slices.ContainsFunc(o, func(m jsondoc.Member) bool { return m.Key == "_type" || m.Key == "_ns" || isPolymakeProperty(m.Key) })
}

func ParseObject(o object) (*polyhedron.Polyhedron, error) {
	kind, typed := o.get("_type")
	name := strings.TrimPrefix(strings.Trim(kind.Text, `"`), "polytope::")
	if typed && !slices.Contains([]string{"Polytope", "Polytope<Rational>", "Polytope<Float>"}, name) {
		return nil, textfile.ErrorAt(kind.Line, "the polymake object is a %s; only Polytope<Rational> and Polytope<Float> are read", excerpt.Quote(name))
	}
	if _, wrapped := o.get("data"); wrapped {
		return nil, errors.New("this polymake file holds a list or a bare matrix; save one Polytope with save()")
	}
	return assemblePolymake(o, readPolymakeMatrix)
}

type object []jsondoc.Member

func (o object) get(key string) (jsondoc.Member, bool) {
	at := slices.IndexFunc(o, func(m jsondoc.Member) bool { return m.Key == key })
	if at < 0 {
		return jsondoc.Member{}, false
	}
	return o[at], true
}

// readPolymakeMatrix reads dense rows, and sparse ones such as {"0": "1", "2": "5"}
// whose width comes from a last element {"cols": n}.
func readPolymakeMatrix(m jsondoc.Member) ([]table.Row, error) {
	if !m.IsList() {
		return nil, textfile.ErrorAt(m.Line, "%s is not a list of rows", m.Key)
	}
	var rows sparseRows
	for item := range m.Items() {
		if err := rows.addJSON(item); err != nil {
			return nil, err
		}
	}
	return rows.fill()
}

func (s *sparseRows) addJSON(item jsondoc.Value) error {
	if !item.IsList() && !item.IsObject() {
		return textfile.ErrorAt(item.Line, "%s is not a row", excerpt.Quote(item.Text))
	}
	var cells []string
	for cell := range item.Items() {
		cells = append(cells, cell.Unquoted())
	}
	if item.IsList() {
		return s.add(table.Row{Line: item.Line, Cells: cells}, nil)
	}
	entries := make(map[string]string)
	for pair := range slices.Chunk(cells, 2) {
		entries[pair[0]] = pair[1]
	}
	if width, isWidth := entries["cols"]; isWidth {
		s.width = width
		return nil
	}
	if width, hasWidth := entries["_dim"]; hasWidth {
		s.width = width
		delete(entries, "_dim")
	}
	return s.add(table.Row{Line: item.Line}, entries)
}

// sparseRows collects rows of which some list only their nonzero entries.
type sparseRows struct {
	rows    []table.Row
	entries []map[string]string // by column, from 0; nil for a dense row
	width   string
	count   int
}

func (s *sparseRows) add(row table.Row, entries map[string]string) error {
	s.rows, s.entries = append(s.rows, row), append(s.entries, entries)
	if len(s.rows) > table.MaxAtoms {
		return textfile.PastLimit(row.Line, table.MaxAtoms, "rows")
	}
	if s.count += len(row.Cells) + len(entries); s.count > table.MaxEntries {
		return textfile.PastLimit(row.Line, table.MaxEntries, "entries")
	}
	if s.width == "" && entries == nil {
		s.width = strconv.Itoa(len(row.Cells))
	}
	return nil
}

func (s *sparseRows) fill() ([]table.Row, error) {
	width, err := strconv.Atoi(s.width)
	for i, entries := range s.entries {
		row := &s.rows[i]
		switch {
		case err != nil || width < 1:
			return nil, textfile.ErrorAt(row.Line, "the width of the rows is not given")
		case width > table.MaxEntries/len(s.rows):
			return nil, textfile.PastLimit(row.Line, table.MaxEntries, "entries")
		case entries == nil && len(row.Cells) != width:
			return nil, textfile.ErrorAt(row.Line, "ragged row: it has %s, but the matrix has %d columns", table.EntryCount(len(row.Cells)), width)
		case entries == nil:
			continue
		}
		row.Cells = slices.Repeat([]string{"0"}, width)
		for key, cell := range entries {
			j, err := strconv.Atoi(key)
			if err != nil || j < 0 || j >= width || key != strconv.Itoa(j) {
				return nil, textfile.ErrorAt(row.Line, "a sparse row has an entry outside the columns 0 to %d", width-1)
			}
			row.Cells[j] = cell
		}
	}
	return s.rows, nil
}
