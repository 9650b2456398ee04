package atomfile

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// A polymakeView is one way in which polymake describes a polytope.
type polymakeView struct {
	rows, linear string // the properties with the ordinary and with the linear rows
	meaning      meaning
}

// polymakeViews come in order of preference. The points are what the user gave,
// and atoms that are not vertices count.
func polymakeViews() []polymakeView {
	return []polymakeView{
		{"POINTS", "INPUT_LINEALITY", generators},
		{"VERTICES", "LINEALITY_SPACE", generators},
		{"FACETS", "AFFINE_HULL", inequalities},
		{"INEQUALITIES", "EQUATIONS", inequalities},
	}
}

// assemblePolymake picks a view among the properties that a file has.
func assemblePolymake(o object, read func(member) ([]Row, error)) (*grid, error) {
	for _, view := range polymakeViews() {
		m, found := o.get(view.rows)
		if !found {
			continue
		}
		g := &grid{meaning: view.meaning, linear: make(map[int]bool)}
		if _, both := o.get("VERTICES"); both && view.rows == "POINTS" {
			g.notes.add("the atoms are the POINTS; --vertices-only keeps just the VERTICES")
		}
		var err error
		if g.rows, err = read(m); err != nil {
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
			if !slices.Contains(linear, m.key) {
				continue
			}
			rows, err := read(m)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				g.linear[len(g.rows)] = true
				g.rows = append(g.rows, row)
			}
		}
		return g, nil
	}
	return nil, errors.New("this polymake object has none of POINTS, VERTICES, FACETS and INEQUALITIES")
}

func isPolymakeProperty(name string) bool {
	return slices.ContainsFunc(polymakeViews(), func(v polymakeView) bool { return v.rows == name })
}

func isPolymakeObject(o object) bool {
	return slices.ContainsFunc(o, func(m member) bool { return m.key == "_type" || m.key == "_ns" || isPolymakeProperty(m.key) })
}

func parsePolymakeObject(o object) (*grid, error) {
	kind, typed := o.get("_type")
	name := strings.TrimPrefix(strings.Trim(kind.value, `"`), "polytope::")
	if typed && !slices.Contains([]string{"Polytope", "Polytope<Rational>", "Polytope<Float>"}, name) {
		return nil, errorAt(kind.line, "the polymake object is a %s; only Polytope<Rational> and Polytope<Float> are read", quote(name))
	}
	if _, wrapped := o.get("data"); wrapped {
		return nil, errors.New("this polymake file holds a list or a bare matrix; save one Polytope with save()")
	}
	return assemblePolymake(o, readPolymakeMatrix)
}

// readPolymakeMatrix reads dense rows, and sparse ones such as {"0": "1", "2": "5"}
// whose width comes from a last element {"cols": n}.
func readPolymakeMatrix(m member) ([]Row, error) {
	values := newJSONScanner(m.value, m.line)
	if opening, _ := values.Token(); opening != json.Delim('[') {
		return nil, errorAt(m.line, "%s is not a list of rows", m.key)
	}
	var rows sparseRows
	for values.More() {
		text, line, err := values.value()
		if err != nil {
			return nil, err
		}
		if strings.Count(text, ",") > maxEntries {
			return nil, pastLimit(line, maxEntries, "entries")
		}
		var dense []json.RawMessage
		var sparse map[string]json.RawMessage
		switch {
		case text[0] == '[' && json.Unmarshal([]byte(text), &dense) == nil:
			cells := make([]string, len(dense))
			for j, cell := range dense {
				cells[j] = strings.Trim(string(cell), `"`)
			}
			err = rows.add(Row{line, cells}, nil)
		case text[0] == '{' && json.Unmarshal([]byte(text), &sparse) == nil:
			if width, ok := sparse["cols"]; ok {
				rows.width = string(width)
				continue
			}
			entries := make(map[string]string)
			for key, cell := range sparse {
				entries[key] = strings.Trim(string(cell), `"`)
			}
			if width, ok := entries["_dim"]; ok {
				rows.width = width
				delete(entries, "_dim")
			}
			err = rows.add(Row{Line: line}, entries)
		default:
			err = errorAt(line, "%s is not a row", quote(text))
		}
		if err != nil {
			return nil, err
		}
	}
	return rows.fill()
}

// sparseRows collects rows of which some list only their nonzero entries.
type sparseRows struct {
	rows    []Row
	entries []map[string]string // by column, from 0; nil for a dense row
	width   string
	count   int
}

func (s *sparseRows) add(row Row, entries map[string]string) error {
	s.rows, s.entries = append(s.rows, row), append(s.entries, entries)
	if len(s.rows) > maxAtoms {
		return pastLimit(row.Line, maxAtoms, "rows")
	}
	if s.count += len(row.Cells) + len(entries); s.count > maxEntries {
		return pastLimit(row.Line, maxEntries, "entries")
	}
	if s.width == "" && entries == nil {
		s.width = strconv.Itoa(len(row.Cells))
	}
	return nil
}

func (s *sparseRows) fill() ([]Row, error) {
	width, err := strconv.Atoi(s.width)
	for i, entries := range s.entries {
		row := &s.rows[i]
		switch {
		case err != nil || width < 1:
			return nil, errorAt(row.Line, "the width of the rows is not given")
		case width > maxEntries/len(s.rows):
			return nil, pastLimit(row.Line, maxEntries, "entries")
		case entries == nil && len(row.Cells) != width:
			return nil, errorAt(row.Line, "ragged row: it has %s, but the matrix has %d columns", entryCount(len(row.Cells)), width)
		case entries == nil:
			continue
		}
		row.Cells = slices.Repeat([]string{"0"}, width)
		for key, cell := range entries {
			j, err := strconv.Atoi(key)
			if err != nil || j < 0 || j >= width || key != strconv.Itoa(j) {
				return nil, errorAt(row.Line, "a sparse row has an entry outside the columns 0 to %d", width-1)
			}
			row.Cells[j] = cell
		}
	}
	return s.rows, nil
}
