package description

import (
	"fmt"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table/jsondoc"
)

func (r Reader) product(o jsondoc.Object) (shape.Shape, error) {
	leave, err := r.Sources.Nest()
	if err != nil {
		return nil, err
	}
	defer leave()
	repeat := 1
	if given := r.Count(o, "repeat"); given != nil {
		repeat = *given
	}
	if repeat < 1 {
		r.Fail(o.Get("repeat").Line, "repeat must be at least 1")
	}
	list := o.Get("factors")
	if !list.IsList() || list.IsEmptyList() {
		r.Fail(list.Line, "factors must be a list of at least one polytope")
	}
	var factors []shape.Shape
	coordinates := 0
	for item := range list.Items() {
		factor := r.Polytope(item, fmt.Sprint("factor ", len(factors)+1))
		if r.Err() != nil {
			break
		}
		factors = append(factors, factor)
		coordinates += factor.Coordinates()
		if coordinates > shape.MaxCoordinates/repeat {
			r.Fail(item.Line, "the product is past the limit of %d coordinates", shape.MaxCoordinates)
			break
		}
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	return shape.NewProduct(slices.Repeat(factors, repeat)...)
}
