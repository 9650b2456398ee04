package atomfile

import (
	"fmt"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/faces/atomfile/internal/description"
	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/rational"
)

// This file is a description's way out to other files: with [file.System], it makes
// a file the [description.Sources] of the descriptions in it.

func (f *file) fromDescription(o jsondoc.Object) (*Data, error) {
	r := f.descriptionReader()
	described := r.Description(o)
	if f.options.ExactBinary {
		r.Notes.Add("decimals are read as the exact values of the nearest binary floats")
	}
	f.remarks = append(f.remarks, r.Notes...)
	return &Data{Shape: described}, r.Err()
}

// embedded reads a JSON value that stands for a polytope.
func (f *file) embedded(text string, line int) (*Data, error) {
	value, err := jsondoc.Parse(text, line)
	if err != nil {
		return nil, err
	}
	r := f.descriptionReader()
	polytope := r.Polytope(value, "atoms")
	if r.Err() != nil {
		return nil, r.Err()
	}
	f.remarks = append(f.remarks, r.Notes...)
	data := &Data{Shape: polytope, Name: Name(f.path)}
	if list, isList := polytope.(*shape.List); isList && !isFromSystem(list) {
		data.Rows = list.Rows()
		data.Shape = nil
	}
	return data, nil
}

func isFromSystem(s shape.Shape) bool {
	inequalities, equations := shape.Inequalities(s)
	return inequalities != nil || equations != nil
}

func (f *file) descriptionReader() description.Reader {
	r := &jsondoc.Reader{Context: f.ctx, ExactBinary: f.options.ExactBinary}
	r.LoadMatrix = func(named jsondoc.File) (rational.Matrix, error) {
		inner := f.newFile(named.Beside(f.path), f.optionsFor(named))
		return inner.readMatrix((*file).matrixGrid, r.Observe != nil)
	}
	return description.Reader{Reader: r, Sources: f}
}

// optionsFor returns the options of a file that this one names. How that is written
// is for its keys to say, and only what numbers and systems mean is inherited.
func (f *file) optionsFor(named jsondoc.File) Options {
	return Options{
		Decimal:      named.Table.Decimal,
		HeaderRows:   named.Table.HeaderRows,
		LabelColumns: named.Table.LabelColumns,
		Columns:      named.Columns,
		Dialect:      map[string]Dialect{"cdd": Cddlib, "lrs": Lrs}[named.Dialect],
		MPS:          map[string]lpfile.Layout{"free": lpfile.Free, "fixed": lpfile.Fixed}[named.MPS],
		ExactBinary:  f.options.ExactBinary || named.ExactBinary,
		OracleOnly:   f.options.OracleOnly,
	}
}

// Named reads a family or a file. It reads each once, so that descriptions which
// name one another many times cost no more than their text.
func (f *file) Named(named jsondoc.File) (shape.Shape, error) {
	source := named.Source
	if !family.IsSpec(source) {
		source = named.Beside(f.path)
	}
	key := source + "\x00" + named.Keys
	if known, found := f.named[key]; found {
		return known, nil
	}
	data, err := f.read(source, f.optionsFor(named))
	if err != nil {
		return nil, err
	}
	polytope := data.Shape
	if polytope == nil {
		polytope, err = shape.NewList(data.Rows)
		if err != nil {
			return nil, err
		}
	}
	if list, isList := polytope.(*shape.List); isList {
		f.listed += len(list.Rows()) * list.Coordinates()
	}
	if f.listed > 2*table.MaxEntries {
		return nil, fmt.Errorf("past the limit of %d entries in all the listed factors", 2*table.MaxEntries)
	}
	f.named[key] = polytope
	return polytope, nil
}

// Nest counts one more level of products, until leave is called.
func (f *file) Nest() (leave func(), err error) {
	if f.depth == maxDepth {
		return nil, fmt.Errorf("past the limit of %d levels of products within products", maxDepth)
	}
	f.depth++
	return func() { f.depth-- }, f.ctx.Err()
}

// Observe counts a number's digits towards the loader's rounding.
func (f *file) Observe(cell string) { f.precision.include(cell) }
