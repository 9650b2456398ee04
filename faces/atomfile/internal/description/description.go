// Package description reads the JSON objects that describe a polytope, such as
// {"type": "l1_ball", "radii": [1, 2]}. docs/descriptions.md has the format.
package description

import (
	"math/big"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/rational"
)

// Sources do the work that lies outside one document.
type Sources interface {
	// Named reads the family or the file that a factor names.
	Named(file jsondoc.File) (shape.Shape, error)

	// System returns the polytope of rows (b, a), which stand for b + ⟨a,x⟩ ≥ 0 or = 0.
	System(inequalities, equations rational.Matrix) (shape.Shape, error)

	// Nest counts one more level of products, until leave is called.
	Nest() (leave func(), err error)

	// Observe sees each number that places an atom or a facet freely. Only these can
	// bend a flat face by being rounded: a box stays a box.
	Observe(cell string)
}

// A Reader reads the descriptions of one document. After an error, which Err
// returns, its shapes are nil.
type Reader struct {
	*jsondoc.Reader
	Sources Sources
}

// A kind is one type of description.
type kind struct {
	name string
	keys jsondoc.Keys
	read func(Reader, jsondoc.Object) (shape.Shape, error)
}

func kinds() []kind {
	keys := func(of, required, optional string) jsondoc.Keys {
		return jsondoc.Keys{Of: of, Required: "type " + required, Optional: optional + " scale description"}
	}
	return []kind{
		{name: "product", keys: keys("a product", "factors", "repeat"), read: Reader.product},
		{name: "box", keys: keys("a box", "lower upper", ""), read: Reader.box},
		{name: "l1_ball", keys: keys("an l1 ball", "radii", ""), read: Reader.l1Ball},
		{name: "permutations", keys: keys("a set of permutations", "of", "signs"), read: Reader.permutations},
		{name: "paths", keys: keys("a set of paths", "edges source sink", ""), read: Reader.paths},
		{name: "inequalities", keys: keys("a system of inequalities", "A b", "A_eq b_eq"), read: Reader.inequalities},
	}
}

func kindOf(o jsondoc.Object) (kind, bool) {
	for _, k := range kinds() {
		if k.name == o.Type() {
			return k, true
		}
	}
	return kind{}, false
}

// Recognise reports whether an object has the type of a description.
func Recognise(o jsondoc.Object) bool {
	_, known := kindOf(o)
	return known
}

// Description reads an object as a description.
func (r Reader) Description(o jsondoc.Object) shape.Shape {
	k, known := kindOf(o)
	if !known {
		r.failType(o)
		return nil
	}
	if !r.Expect(o, k.keys) {
		return nil
	}
	scale := r.Number(o, "scale")
	described, err := k.read(r, o)
	if r.Err() == nil && err == nil && scale != nil && scale.Cmp(big.NewRat(1, 1)) != 0 {
		described, err = shape.NewMoved(described, scale, nil)
	}
	if err != nil {
		r.Fail(o.Line, "%w", err)
	}
	if r.Err() != nil {
		return nil
	}
	return described
}

func (r Reader) failType(o jsondoc.Object) {
	var names []string
	for _, k := range kinds() {
		names = append(names, k.name)
	}
	given := o.Get("type")
	if given.IsAbsent() {
		r.Fail(o.Line, `a description needs the key "type": one of %s`, strings.Join(names, ", "))
		return
	}
	r.Fail(given.Line, "no description has the type %s; the types are %s", excerpt.Quote(given.Unquoted()), strings.Join(names, ", "))
}

// Polytope reads a family, a file, a list of rows or a description, which messages
// call name.
func (r Reader) Polytope(v jsondoc.Value, name string) shape.Shape {
	switch {
	case v.IsList():
		return r.listed(v, name)
	case v.IsObject():
		o := r.Object(v, name)
		if !o.Has("file") {
			return r.Description(o)
		}
	case !v.IsString():
		r.Fail(v.Line, "%s must be a family, the name of a file, a list of rows or a description", name)
	}
	file := r.File(v, name)
	if r.Err() != nil {
		return nil
	}
	named, err := r.Sources.Named(file)
	if err != nil {
		r.FailInFile(file, err)
	}
	return named
}

func (r Reader) listed(v jsondoc.Value, name string) shape.Shape {
	r.LimitItems(v, table.MaxAtoms, "atoms")
	r.Observe = r.Sources.Observe
	rows := r.Rows(v, name)
	r.Observe = nil
	if r.Err() != nil {
		return nil
	}
	list, err := shape.NewList(rows)
	if err != nil {
		r.Fail(v.Line, "%s: %w", name, err)
		return nil
	}
	return list
}

// point reads a vector with an entry for each coordinate.
func (r Reader) point(o jsondoc.Object, key string) rational.Vector {
	r.LimitItems(o.Get(key), shape.MaxCoordinates, "coordinates")
	return r.Vector(o, key)
}

func (r Reader) box(o jsondoc.Object) (shape.Shape, error) {
	lower := r.point(o, "lower")
	upper := r.point(o, "upper")
	if r.Err() != nil {
		return nil, r.Err()
	}
	return shape.NewBox(lower, upper)
}

func (r Reader) l1Ball(o jsondoc.Object) (shape.Shape, error) {
	radii := r.point(o, "radii")
	if r.Err() != nil {
		return nil, r.Err()
	}
	return shape.NewL1Ball(radii)
}

func (r Reader) permutations(o jsondoc.Object) (shape.Shape, error) {
	of := r.point(o, "of")
	signs := r.Bool(o, "signs")
	if r.Err() != nil {
		return nil, r.Err()
	}
	return shape.NewPermutations(of, signs)
}
