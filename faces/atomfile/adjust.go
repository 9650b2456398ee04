package atomfile

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// adjust applies the options Snap and VerticesOnly, in that order.
func (d *Data) adjust(ctx context.Context, options Options, notes *textfile.Notes) error {
	if options.Snap != nil {
		if err := d.List(); err != nil {
			return fmt.Errorf("--snap needs the list of atoms, but %w", err)
		}
		d.Rows = cloneRows(d.Rows) // snap writes to them, and a shape may share its rows
		d.Shape = nil
		d.snap(options.Snap, notes)
	}
	if options.VerticesOnly {
		if err := d.keepVertices(ctx, notes); err != nil {
			return textfile.InFile(d.Name, err)
		}
	}
	return nil
}

func cloneRows(m rational.Matrix) rational.Matrix {
	clone := make(rational.Matrix, len(m))
	for i, row := range m {
		clone[i] = slices.Clone(row)
	}
	return clone
}

func (d *Data) keepVertices(ctx context.Context, notes *textfile.Notes) error {
	before := d.Shape
	if before == nil {
		list, err := shape.NewList(d.Rows)
		if err != nil {
			return err
		}
		before = list
	}
	after, err := vertexFilter{}.apply(ctx, before)
	switch {
	case err != nil:
		return err
	case after == before:
		notes.Add("--vertices-only dropped no atom")
		return nil
	}
	notes.Add("--vertices-only kept %s of %s atoms, numbered afresh in their order", countText(after), countText(before))
	if d.Shape != nil {
		d.Shape = after
		return nil
	}
	d.Rows, err = shape.Atoms(after)
	return err
}

func countText(s shape.Shape) string {
	if s.Count() == nil {
		return "some"
	}
	return shape.CountText(s.Count())
}

// A vertexFilter drops the atoms that are repeated or not vertices. It remembers its
// results, as one shape may be a factor many times.
type vertexFilter map[shape.Shape]shape.Shape

// apply returns s itself if nothing is dropped. The vertices of a product are the
// products of its factors' vertices, and only a list can hold anything else.
func (done vertexFilter) apply(ctx context.Context, s shape.Shape) (shape.Shape, error) {
	if kept, found := done[s]; found {
		return kept, nil
	}
	if isFromSystem(s) {
		return s, nil
	}
	kept := s
	var err error
	switch s := s.(type) {
	case *shape.List:
		kept, err = verticesOfList(ctx, s)
	case *shape.Product:
		kept, err = done.applyToFactors(ctx, s)
	case *shape.Moved:
		kept, err = done.applyToOriginal(ctx, s)
	}
	done[s] = kept
	return kept, err
}

func verticesOfList(ctx context.Context, list *shape.List) (shape.Shape, error) {
	polytope, err := faces.New(ctx, list.Rows())
	if err != nil {
		return nil, err
	}
	vertices := polytope.Vertices()
	if len(vertices) == len(list.Rows()) {
		return list, nil
	}
	return shape.NewList(list.Rows().Rows(vertices))
}

func (done vertexFilter) applyToFactors(ctx context.Context, product *shape.Product) (shape.Shape, error) {
	var factors []shape.Shape
	for _, factor := range product.Factors() {
		kept, err := done.apply(ctx, factor)
		if err != nil {
			return nil, err
		}
		factors = append(factors, kept)
	}
	if slices.Equal(factors, product.Factors()) {
		return product, nil
	}
	return shape.NewProductOn(factors, product.Axes())
}

func (done vertexFilter) applyToOriginal(ctx context.Context, moved *shape.Moved) (shape.Shape, error) {
	kept, err := done.apply(ctx, moved.Original())
	if err != nil || kept == moved.Original() {
		return moved, err
	}
	return shape.NewMoved(kept, moved.Scale(), moved.Offset())
}

// Scale multiplies the atoms, and with them their rounding, by a number other than 0.
func (d *Data) Scale(factor *big.Rat) error {
	if d.Shape != nil {
		moved, err := shape.NewMoved(d.Shape, factor, nil)
		if err != nil {
			return err
		}
		d.Shape = moved
	}
	if d.Rows != nil {
		d.Rows = d.Rows.Scale(factor)
	}
	if d.Rounding != nil {
		d.Rounding.Unit = new(big.Rat).Mul(d.Rounding.Unit, new(big.Rat).Abs(factor))
	}
	return nil
}
