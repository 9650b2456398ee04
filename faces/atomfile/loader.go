package atomfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// Limits on one input together with all the files that it names.
const (
	maxFiles      = 1000
	maxTotalBytes = 2 * textfile.MaxBytes
	maxDepth      = 16 // of products within products
)

// A loader is the reading of one input, and of all the files that it names.
type loader struct {
	ctx       context.Context
	paths     []string
	notes     []string
	precision precision

	open   []fs.FileInfo          // the files being read, each named by the one before
	named  map[string]shape.Shape // the factors that have been read, by path and options
	depth  int                    // of products
	bytes  int                    // loaded so far
	listed int                    // entries in the lists of named factors so far
}

func newLoader(ctx context.Context) *loader {
	return &loader{ctx: ctx, named: make(map[string]shape.Shape)}
}

// read returns the polytope of a family or a file.
func (s *loader) read(source string, options Options) (*Data, error) {
	f := s.newFile(source, options)
	if family.IsSpec(source) {
		described, err := family.Describe(source)
		if err != nil {
			return nil, err
		}
		if err := f.checkOptions(familyFormat); err != nil {
			return nil, f.locate(err)
		}
		f.keepNotes()
		return &Data{Shape: described, Name: source}, nil
	}
	data, err := f.readPolytope()
	if errors.Is(err, fs.ErrNotExist) && !slices.Contains(f.paths, source) && looksLikeFamily(source) {
		err = fmt.Errorf("%w, and not one of the families %s", err, strings.Join(family.Forms(), ", "))
	}
	if err != nil {
		return nil, f.locate(err)
	}
	f.keepNotes()
	data.Name = Name(source)
	return data, nil
}

func looksLikeFamily(source string) bool { return strings.Contains(filepath.Base(source), ":") }

// finish gives data what the loader has gathered, and applies the options that
// change the atoms.
func (s *loader) finish(data *Data, options Options) (*Data, error) {
	data.Paths = s.paths
	data.Rounding = s.precision.rounding(data)
	var notes textfile.Notes
	if err := data.adjust(s.ctx, options, &notes); err != nil {
		return nil, err
	}
	data.Notes = slices.Concat(s.notes, notes.InFile(data.Name))
	return data, nil
}

// A file is one file of a loader. Its methods return errors without its name.
type file struct {
	*loader
	path      string
	options   Options
	checkSize sizeCheck
	remarks   textfile.Notes // on this file alone, and without its name
}

// A sizeCheck refuses a matrix by its size. It is asked early where a format allows,
// as parsing the largest file takes a second.
type sizeCheck func(rows, columns int) error

func (s *loader) newFile(path string, options Options) *file {
	return &file{loader: s, path: path, options: options, checkSize: func(int, int) error { return nil }}
}

// A namedError is an error that starts with the name of its file already.
type namedError struct{ error }

func (e namedError) Unwrap() error { return e.error }

// locate puts the file's name before an error.
func (f *file) locate(err error) error {
	if named, ok := err.(namedError); ok { //nolint:errorlint // a wrapped one is about another file
		return named.error
	}
	return textfile.InFile(Name(f.path), err)
}

func (f *file) keepNotes() { f.notes = append(f.notes, f.remarks.InFile(Name(f.path))...) }

func (f *file) load() (string, error) {
	if len(f.paths) == maxFiles {
		return "", fmt.Errorf("past the limit of %d files in one input", maxFiles)
	}
	content, err := textfile.Load(f.ctx, f.path)
	if err != nil {
		return "", err
	}
	f.paths = append(f.paths, f.path)
	f.bytes += len(content)
	if f.bytes > maxTotalBytes {
		return "", fmt.Errorf("past the limit of %d MiB in all the files of one input", maxTotalBytes>>20)
	}
	return content, nil
}

func (f *file) readPolytope() (*Data, error) {
	// If there is no such file, load says so.
	if info, err := os.Stat(f.path); err == nil {
		if slices.ContainsFunc(f.open, func(outer fs.FileInfo) bool { return os.SameFile(outer, info) }) {
			return nil, errors.New("the description includes itself")
		}
		f.open = append(f.open, info)
		defer func() { f.open = f.open[:len(f.open)-1] }()
	}
	content, err := f.load()
	if err != nil {
		return nil, err
	}
	return f.polytope(content)
}

// numbers converts a grid. If observed, its digits count towards the loader's rounding.
func (f *file) numbers(g *table.Grid, observed bool) (rational.Matrix, error) {
	values, err := g.Numbers(f.ctx, f.options.ExactBinary)
	if err != nil {
		return nil, err
	}
	f.remarks = append(f.remarks, g.Notes...)
	if observed {
		for _, row := range g.Rows {
			for _, cell := range row.Cells {
				f.precision.include(cell)
			}
		}
	}
	return values, nil
}
