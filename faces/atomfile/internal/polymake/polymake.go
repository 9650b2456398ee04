// Package polymake reads polymake's JSON files, its old plain-text files, and the
// matrices that it prints.
package polymake

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// A property is one named part of a polymake object.
type property struct {
	line  int
	value string                      // as written, for a number
	rows  func() ([]table.Row, error) // reads it as a matrix
}

// An object holds the properties that are defined, by name.
type object map[string]property

// A view is one way in which an object gives its polytope: the ordinary and the
// linear rows of some properties, all together.
type view struct {
	ordinary, linear []string
	meaning          polyhedron.Meaning
}

// views come in order of preference. The points are what the user gave, and atoms
// that are not vertices count. Every inequality and equation holds on the polytope,
// whichever property has it, and some may be needed that only one of them has.
func views() []view {
	lines := []string{"INPUT_LINEALITY", "LINEALITY_SPACE"}
	return []view{
		{ordinary: []string{"POINTS"}, linear: lines, meaning: polyhedron.Generators},
		{ordinary: []string{"VERTICES"}, linear: lines, meaning: polyhedron.Generators},
		{
			ordinary: []string{"FACETS", "INEQUALITIES"},
			linear:   []string{"AFFINE_HULL", "LINEAR_SPAN", "EQUATIONS"},
			meaning:  polyhedron.Inequalities,
		},
	}
}

// givesPolytope reports whether a property's rows are points or inequalities.
func givesPolytope(name string) bool {
	return slices.ContainsFunc(views(), func(v view) bool { return slices.Contains(v.ordinary, name) })
}

// isRead reports whether a property is a matrix of some view.
func isRead(name string) bool {
	return givesPolytope(name) || slices.ContainsFunc(views(), func(v view) bool { return slices.Contains(v.linear, name) })
}

// checkType refuses what is no ordinary polytope. A cone or a tropical polytope has
// properties of the same names, with other meanings.
func checkType(name string, line int) error {
	switch strings.TrimPrefix(name, "polytope::") {
	case "Polytope", "Polytope<Rational>", "Polytope<Float>", "RationalPolytope", "FloatPolytope", "LatticePolytope":
		return nil
	}
	return textfile.ErrorAt(line, "the polymake object is a %s; only Polytope<Rational> and Polytope<Float> are read", excerpt.Quote(name))
}

// polyhedron returns the first view that has rows or, failing that, one that is empty.
func (o object) polyhedron() (*polyhedron.Polyhedron, error) {
	var empty *polyhedron.Polyhedron
	for _, v := range views() {
		if !slices.ContainsFunc(v.ordinary, o.has) {
			continue
		}
		p, err := o.assemble(v)
		switch {
		case err != nil:
			return nil, err
		case len(p.Rows) > 0:
			return p, nil
		case empty == nil:
			empty = p
		}
	}
	if empty == nil {
		return nil, errors.New("this polymake object has none of POINTS, VERTICES, FACETS and INEQUALITIES")
	}
	return empty, nil
}

func (o object) has(name string) bool {
	_, found := o[name]
	return found
}

func (o object) assemble(v view) (*polyhedron.Polyhedron, error) {
	p := &polyhedron.Polyhedron{Meaning: v.meaning, Linear: make(map[int]bool)}
	for _, name := range slices.Concat(v.ordinary, v.linear) {
		rows, err := o.matrix(name)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if slices.Contains(v.linear, name) {
				p.Linear[len(p.Rows)] = true
			}
			p.Rows = append(p.Rows, row)
		}
	}
	if v.ordinary[0] == "POINTS" && o.has("VERTICES") {
		p.Notes.Add("the atoms are the POINTS; --vertices-only keeps just the VERTICES")
	}
	return p, nil
}

// matrix reads a property, if it is there, and holds it to the count that the object
// may give, such as N_VERTICES.
func (o object) matrix(name string) ([]table.Row, error) {
	if !o.has(name) {
		return nil, nil
	}
	rows, err := o[name].rows()
	if err != nil {
		return nil, err
	}
	count := o["N_"+name]
	declared, _ := strconv.Atoi(count.value) // 0 if there is no count
	if len(rows) < declared {
		return nil, textfile.ErrorAt(count.line, "the list is incomplete: N_%s is %d, but %s has %d rows", name, declared, name, len(rows))
	}
	return rows, nil
}
