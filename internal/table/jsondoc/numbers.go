package jsondoc

import (
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/rational"
)

// Number reads a JSON number, or a string such as "1/3".
func (r *Reader) Number(o Object, key string) *big.Rat {
	v := o.Get(key)
	if v.IsAbsent() {
		return nil
	}
	return r.Entry(v, key)
}

// Entry is [Reader.Number] for a value, which messages call name.
func (r *Reader) Entry(v Value, name string) *big.Rat {
	if r.err != nil {
		return nil
	}
	x, err := r.convert(v)
	if err != nil {
		r.Fail(v.Line, "%s: %w", name, err)
	}
	return x
}

func (r *Reader) convert(v Value) (*big.Rat, error) {
	if !v.IsString() && !numeral.IsDigit(v.Text[0]) && v.Text[0] != '-' {
		return nil, fmt.Errorf("expected a number, not %s", v.kind())
	}
	cell := v.Text
	if v.IsString() {
		cell = numeral.Respell(strings.TrimSpace(v.Unquoted()))
	}
	size, err := numeral.Size(cell)
	if err != nil {
		return nil, err
	}
	r.digits += size
	if r.digits > table.MaxTotalDigits {
		return nil, fmt.Errorf("past the limit of %d digits in all, exponents written out", table.MaxTotalDigits)
	}
	if r.Observe != nil {
		r.Observe(cell)
	}
	return table.Value(cell, r.ExactBinary)
}

// kind names a value that is neither a number nor a string.
func (v Value) kind() string {
	switch {
	case v.IsList():
		return "a list"
	case v.IsObject():
		return "an object"
	}
	return v.Text
}

func (r *Reader) entries(list Value, name string) rational.Vector {
	var entries rational.Vector
	for item := range list.Items() {
		if r.err != nil {
			return nil
		}
		entries = append(entries, r.Entry(item, name))
	}
	if !list.IsList() || len(entries) == 0 {
		r.Fail(list.Line, "%s: expected a list of numbers", name)
	}
	return entries
}

// Vector reads a list of numbers, or a matrix of one row or one column.
func (r *Reader) Vector(o Object, key string) rational.Vector {
	v := o.Get(key)
	if v.IsList() && !v.startsWith('[') {
		return r.entries(v, key)
	}
	m := r.Matrix(o, key)
	switch {
	case m == nil || r.err != nil:
		return nil
	case len(m) == 1:
		return m[0]
	case m.Columns() == 1:
		return m.Transpose()[0]
	}
	r.Fail(v.Line, "%s must be one row or one column, but is %d×%d", key, len(m), m.Columns())
	return nil
}

// Matrix reads a list of rows, or the file that the value names.
func (r *Reader) Matrix(o Object, key string) rational.Matrix {
	v := o.Get(key)
	if v.IsAbsent() {
		return nil
	}
	if v.IsList() {
		return r.Rows(v, key)
	}
	file := r.File(v, key)
	if r.err != nil {
		return nil
	}
	m, err := r.LoadMatrix(file)
	if err != nil {
		r.FailInFile(file, err)
	}
	return m
}

// Rows reads a list of rows of one length, which messages call name.
func (r *Reader) Rows(list Value, name string) rational.Matrix {
	var m rational.Matrix
	for item := range list.Items() {
		if err := r.Context.Err(); err != nil {
			r.Fail(item.Line, "%w", err)
		}
		rowName := fmt.Sprintf("%s, row %d", name, len(m)+1)
		row := r.entries(item, rowName)
		if len(m) > 0 && len(row) != len(m[0]) {
			r.Fail(item.Line, "%s has %s, but row 1 has %d", rowName, table.EntryCount(len(row)), len(m[0]))
		}
		if r.err != nil {
			return nil
		}
		m = append(m, row)
	}
	if len(m) == 0 {
		r.Fail(list.Line, "%s has no rows", name)
	}
	return m
}
