// Package problemfile reads PROBLEM files, which docs/rates.md describes.
package problemfile

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/family"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A File is a problem that has been read. Its shapes are not yet checked
// against each other: package verify does that.
type File struct {
	verify.Problem
	Name  string   // for messages
	Paths []string // of the file, and of those that it names
	Notes []string // for the user
}

// Read reads the problem at path, or from standard input for "-".
func Read(ctx context.Context, path string) (*File, error) {
	if family.IsSpec(path) {
		return nil, fmt.Errorf("%s: %w", path, ErrNotAProblem)
	}
	text, err := atomfile.Text(path)
	if err != nil {
		return nil, err
	}
	file := &File{Name: atomfile.Name(path), Paths: []string{path}}
	load := func(source string, atoms bool, options atomfile.Options) (*atomfile.Data, error) {
		if !atoms || !family.IsSpec(source) {
			if source = filepath.FromSlash(source); !filepath.IsAbs(source) {
				source = filepath.Dir(path) + string(filepath.Separator) + source
			}
			file.Paths = append(file.Paths, source)
		}
		if atoms {
			return atomfile.Atoms(ctx, source, options)
		}
		data, err := atomfile.Matrix(source, options)
		if err == nil && options.Columns {
			data.Rows = data.Rows.Transpose()
		}
		return data, err
	}
	if err := file.parse(text, load); err != nil {
		return nil, err
	}
	return file, nil
}

// A loader reads the atoms, or another matrix, that a problem names.
type loader func(source string, atoms bool, options atomfile.Options) (*atomfile.Data, error)

// ErrNotAProblem marks text, such as a table of atoms, that is not even a JSON object.
var ErrNotAProblem = errors.New(`a PROBLEM is a JSON object: it starts with "{" and has the keys "atoms" and "objective"`)

func (f *File) parse(text string, load loader) error {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return fmt.Errorf("%s: %w", f.Name, ErrNotAProblem)
	}
	root, err := parseJSON(text)
	if err == nil {
		r := &reader{load: load}
		f.Problem = r.problem(root)
		f.Notes, err = r.notes, r.err
	}
	if place, ok := errors.AsType[*fault](err); ok {
		// After a syntax error the offset is that of the blanks before the token.
		rest := text[place.offset:]
		if root == nil {
			rest = strings.TrimLeft(rest, " \t\n")
		}
		return fmt.Errorf("%s:%d: %w", f.Name, 1+strings.Count(text[:len(text)-len(rest)], "\n"), err)
	}
	return err
}

func (r *reader) problem(root *value) (p verify.Problem) {
	if !r.object(root, "a problem", "atoms objective", "scale description") {
		return p
	}
	p.Atoms = r.matrix(root, "atoms")
	if scale := r.number(root, "scale"); scale != nil && r.err == nil {
		p.Atoms = p.Atoms.Scale(scale)
	}
	p.Objective = r.objective(root.get("objective"))
	return p
}

func (r *reader) objective(v *value) verify.Objective {
	var kind string
	if t := v.get("type"); t != nil {
		kind, _ = t.token.(string)
	}
	switch strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(kind))) {
	case "quadratic":
		r.object(v, "a quadratic", "type Q", "b constant E")
		return verify.Quadratic{Q: r.matrix(v, "Q"), E: r.matrix(v, "E"), B: r.vector(v, "b"), Constant: r.number(v, "constant")}
	case "least_squares":
		r.object(v, "a least-squares objective", "type X y", "b")
		return verify.LeastSquares{X: r.matrix(v, "X"), Y: r.vector(v, "y"), B: r.vector(v, "b")}
	case "logistic":
		r.object(v, "a logistic objective", "type X y ridge", "b ridge_on_predictions")
		return verify.Logistic{
			X: r.matrix(v, "X"), Y: r.signedLabels(r.vector(v, "y")), B: r.vector(v, "b"),
			Ridge: r.number(v, "ridge"), RidgeOnPredictions: r.boolean(v, "ridge_on_predictions"),
		}
	case "stated":
		r.object(v, "a stated objective", "type mu lipschitz", "E b gradient_bound minimiser")
		return verify.Stated{
			Mu: r.number(v, "mu"), Lipschitz: r.number(v, "lipschitz"), E: r.matrix(v, "E"), B: r.vector(v, "b"),
			GradientBound: r.number(v, "gradient_bound"), Minimiser: r.vector(v, "minimiser"),
		}
	}
	r.fail(v, `the objective needs a "type": quadratic, least_squares, logistic or stated`)
	return nil
}

// signedLabels turns labels of 0 and 1 into −1 and 1, and leaves any others alone.
func (r *reader) signedLabels(y rational.Vector) rational.Vector {
	isZero := func(x *big.Rat) bool { return x.Sign() == 0 }
	if r.err != nil || !slices.ContainsFunc(y, isZero) ||
		slices.ContainsFunc(y, func(x *big.Rat) bool { return !isZero(x) && x.Cmp(big.NewRat(1, 1)) != 0 }) {
		return y
	}
	r.notes = append(r.notes, "the labels 0 in y are read as -1")
	return y.Scale(big.NewRat(2, 1)).Sub(slices.Repeat(rational.Ints(1), len(y)))
}
