package polymake

import (
	"errors"
	"slices"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/textfile"
)

// RecogniseObject reports whether a JSON object is polymake's, or in its manner.
func RecogniseObject(o jsondoc.Object) bool {
	return o.Has("_type") || o.Has("_ns") || slices.ContainsFunc(o.Members, func(m jsondoc.Member) bool { return givesPolytope(m.Key) })
}

// ParseObject reads the top-level properties of a JSON file. Those deeper down belong
// to other objects.
func ParseObject(o jsondoc.Object) (*polyhedron.Polyhedron, error) {
	if err := checkEnvelope(o); err != nil {
		return nil, err
	}
	properties := make(object)
	for _, m := range o.Members {
		if !m.IsAbsent() { // null is a property that is undefined
			properties[m.Key] = property{line: m.Line, value: m.Unquoted(), rows: func() ([]table.Row, error) { return readJSONMatrix(m) }}
		}
	}
	return properties.polyhedron()
}

// checkEnvelope refuses a file that is not one polytope as polymake saves it.
func checkEnvelope(o jsondoc.Object) error {
	for item := range o.Get("_ns").Items() {
		if item.Unquoted() == "Oscar" {
			return errors.New("this is a file of Oscar (.mrdi), which is not read; write the vertices as a table")
		}
	}
	kind := o.Get("_type")
	if !kind.IsAbsent() && !kind.IsString() {
		return textfile.ErrorAt(kind.Line, `"_type" is no name, so this is not polymake's format; it may be Oscar's, which is not read`)
	}
	if o.Has("data") {
		return errors.New("this polymake file holds a list or a bare matrix; save one Polytope with save()")
	}
	if kind.IsAbsent() {
		return nil
	}
	return checkType(kind.Unquoted(), kind.Line)
}

// readJSONMatrix reads dense rows, and sparse ones such as {"0": "1", "2": "5"} whose
// width comes from a last element {"cols": n}.
func readJSONMatrix(m jsondoc.Member) ([]table.Row, error) {
	if !m.IsList() {
		return nil, textfile.ErrorAt(m.Line, "%s is not a list of rows", m.Key)
	}
	var rows sparseMatrix
	for item := range m.Items() {
		var cells []string
		for cell := range item.Items() {
			cells = append(cells, cell.Unquoted())
		}
		var err error
		switch {
		case item.IsList():
			err = rows.addDense(item.Line, cells)
		case !item.IsObject():
			err = textfile.ErrorAt(item.Line, "%s is not a row", excerpt.Quote(item.Text))
		case len(cells) == 2 && cells[0] == "cols":
			err = rows.setWidth(item.Line, cells[1])
		default:
			err = addJSONSparse(&rows, item.Line, cells)
		}
		if err != nil {
			return nil, err
		}
	}
	return rows.dense()
}

// addJSONSparse takes a row's keys and values in turn. The key "_dim" gives its width.
func addJSONSparse(rows *sparseMatrix, line int, pairs []string) error {
	if at := slices.Index(pairs, "_dim"); at%2 == 0 {
		if err := rows.setWidth(line, pairs[at+1]); err != nil {
			return err
		}
		pairs = slices.Delete(pairs, at, at+2)
	}
	return rows.addSparse(line, pairs)
}
