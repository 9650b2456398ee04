// Package problemfile reads PROBLEM files: a polytope and an objective, in JSON.
// docs/problems.md has the format.
package problemfile

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A File is a problem that has been read. Reading does no algebra, so the sizes are
// not yet checked against each other, nor Q for being semidefinite: package verify
// does that.
type File struct {
	verify.Problem
	Name     string             // for messages
	Paths    []string           // of the file, and of those that it names
	Notes    []string           // for the user
	Rounding *atomfile.Rounding // of the atoms, after the scale; nil if they have no decimals
}

// ErrNotAProblem marks an input, such as a table of atoms or the description of a
// polytope, that was never meant as a problem.
var ErrNotAProblem = errors.New(`a PROBLEM is a JSON object: it starts with "{" and has the keys "atoms" and "objective"`)

// Read reads the problem at path, or from standard input for "-". If its polytope is
// described, the problem has a Shape, and has Atoms only if they are few enough to list.
func Read(ctx context.Context, path string) (*File, error) {
	return read(ctx, path, atomfile.Options{})
}

// ReadForOracle is [Read] for a float run, which can do with a linear oracle. It does
// not search a large system of inequalities for its vertices: see
// [atomfile.Options.OracleOnly].
func ReadForOracle(ctx context.Context, path string) (*File, error) {
	return read(ctx, path, atomfile.Options{OracleOnly: true})
}

func read(ctx context.Context, path string, atomOptions atomfile.Options) (*File, error) {
	name := textfile.Name(path)
	if family.IsSpec(path) {
		return nil, textfile.InFile(name, ErrNotAProblem)
	}
	content, err := textfile.Load(ctx, path)
	if err != nil {
		return nil, textfile.InFile(name, err)
	}
	return parse(ctx, path, content, atomOptions)
}

// A reader fills in a File.
type reader struct {
	jsondoc.Reader
	path  string
	file  *File
	scale *big.Rat // of the atoms; nil for 1
}

func parse(ctx context.Context, path, content string, atomOptions atomfile.Options) (*File, error) {
	name := textfile.Name(path)
	r := &reader{path: path, file: &File{Name: name, Paths: []string{path}}}
	r.Context = ctx
	r.LoadMatrix = r.loadMatrix
	root, err := r.readAllButAtoms(content)
	if err != nil {
		return nil, textfile.InFile(name, err)
	}
	// The atoms come last, as the search for a system's vertices can take long.
	if err := r.readAtoms(root, atomOptions); err != nil {
		return nil, err
	}
	r.file.Notes = append(r.file.Notes, r.Notes.InFile(name)...)
	r.file.Notes = condenseNotes(r.file.Notes, r.file.Paths)
	return r.file, nil
}

func (r *reader) readAllButAtoms(content string) (jsondoc.Object, error) {
	if table.IsNpy(content) {
		return jsondoc.Object{}, ErrNotAProblem
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return jsondoc.Object{}, err
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return jsondoc.Object{}, ErrNotAProblem
	}
	value, err := jsondoc.Parse(text, 1)
	if err != nil {
		return jsondoc.Object{}, err
	}
	root := r.Object(value, "a problem")
	if !root.Has("atoms") && !root.Has("objective") && (root.Has("type") || root.Has("_type")) {
		return root, ErrNotAProblem
	}
	r.Expect(root, jsondoc.Keys{Of: "a problem", Required: "atoms objective", Optional: "scale description"})
	r.scale = r.Number(root, "scale")
	if r.Err() == nil && r.scale != nil && r.scale.Sign() == 0 {
		r.Fail(root.Get("scale").Line, "the scale is 0, which leaves a single point")
	}
	r.file.Objective = r.objective(root.Get("objective"))
	return root, r.Err()
}

func (r *reader) readAtoms(root jsondoc.Object, options atomfile.Options) error {
	value := root.Get("atoms")
	data, err := atomfile.Embedded(r.Context, r.path, value.Line, value.Text, options)
	if err != nil {
		return err
	}
	if r.scale != nil && r.scale.Cmp(big.NewRat(1, 1)) != 0 {
		if err := data.Scale(r.scale); err != nil {
			return textfile.InFile(r.file.Name, err)
		}
	}
	if err := data.List(); err != nil && !errors.Is(err, shape.ErrTooMany) {
		return err
	}
	r.file.Atoms = data.Rows
	r.file.Shape = data.Shape
	r.file.Rounding = data.Rounding
	r.file.Paths = append(r.file.Paths, data.Paths...)
	r.file.Notes = append(data.Notes, r.file.Notes...)
	return nil
}

func (r *reader) loadMatrix(named jsondoc.File) (rational.Matrix, error) {
	if named.Dialect != "" || named.MPS != "" {
		return nil, errors.New(`the keys "dialect" and "mps" apply to a polytope, not to a matrix`)
	}
	data, err := atomfile.Matrix(r.Context, named.Beside(r.path), atomfile.Options{
		Decimal:      named.Table.Decimal,
		HeaderRows:   named.Table.HeaderRows,
		LabelColumns: named.Table.LabelColumns,
		Columns:      named.Columns,
		ExactBinary:  named.ExactBinary,
	})
	if err != nil {
		return nil, err
	}
	r.file.Paths = append(r.file.Paths, data.Paths...)
	r.file.Notes = append(r.file.Notes, data.Notes...)
	return data.Rows, nil
}
