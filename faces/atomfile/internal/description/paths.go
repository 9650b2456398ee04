package description

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/numeral"
)

func (r Reader) paths(o jsondoc.Object) (shape.Shape, error) {
	var edges []shape.Edge[string]
	if o.Get("edges").IsList() {
		edges = r.listedEdges(o.Get("edges"))
	} else {
		edges = r.edgesInFile(o)
	}
	source := r.node(o.Get("source"), "source")
	sink := r.node(o.Get("sink"), "sink")
	if r.Err() != nil {
		return nil, r.Err()
	}
	return shape.NewPaths(edges, source, sink)
}

func (r Reader) listedEdges(list jsondoc.Value) []shape.Edge[string] {
	r.LimitItems(list, shape.MaxCoordinates, "edges")
	var edges []shape.Edge[string]
	for item := range list.Items() {
		name := fmt.Sprint("edge ", len(edges)+1)
		ends := slices.Collect(item.Items())
		if !item.IsList() || len(ends) != 2 {
			r.Fail(item.Line, "%s must be a pair of nodes, such as [0, 1]", name)
		}
		if r.Err() != nil {
			return nil
		}
		edges = append(edges, shape.Edge[string]{From: r.node(ends[0], name), To: r.node(ends[1], name)})
	}
	return edges
}

func (r Reader) edgesInFile(o jsondoc.Object) []shape.Edge[string] {
	pairs := r.Matrix(o, "edges")
	if r.Err() == nil && pairs.Columns() != 2 {
		r.Fail(o.Get("edges").Line, "edges must have two columns, but has %d", pairs.Columns())
	}
	if r.Err() != nil {
		return nil
	}
	edges := make([]shape.Edge[string], len(pairs))
	for i, pair := range pairs {
		edges[i] = shape.Edge[string]{From: pair[0].RatString(), To: pair[1].RatString()}
	}
	return edges
}

// node returns a node's name, in which 1, 1.0 and "1" agree. A flat list, such as the
// [layer, index] that a tuple becomes, is a name too.
func (r Reader) node(v jsondoc.Value, name string) string {
	if !v.IsList() {
		return r.simpleNode(v, name)
	}
	var parts []string
	for item := range v.Items() {
		part := r.simpleNode(item, name)
		if !numeral.IsPlain(part) {
			part = strconv.Quote(part)
		}
		parts = append(parts, part)
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func (r Reader) simpleNode(v jsondoc.Value, name string) string {
	if v.IsString() {
		return v.Unquoted()
	}
	if !numeral.IsDecimal(v.Text) {
		r.Fail(v.Line, "%s: a node is a number, a string or a list of these", name)
	}
	number := r.Entry(v, name)
	if r.Err() != nil {
		return ""
	}
	return number.RatString()
}
