package jsondoc

import (
	"path/filepath"
	"strings"

	"example.com/polycond/internal/table"
)

// A File is a reference to a file: "path", or {"file": "path"} with keys in place of
// the input flags.
type File struct {
	Source      string // as written
	Columns     bool   // the matrix is to be transposed
	ExactBinary bool   // decimals stand for the nearest binary floats
	Dialect     string // the program whose reading of a cdd or lrs file is meant
	MPS         string // the layout of an MPS file
	Table       table.Options
	Keys        string // the object that gave all this, as written

	Key  string // what the document uses the file for
	line int
}

// Beside returns the file's path, for a reference in the document at the given path.
func (f File) Beside(document string) string {
	path := filepath.FromSlash(f.Source)
	if filepath.IsAbs(path) {
		return path
	}
	// Join would turn "./-" into standard input, and "./cube:3" into a family.
	return filepath.Dir(document) + string(filepath.Separator) + path
}

// File reads a reference to a file, which messages call name.
func (r *Reader) File(v Value, name string) File {
	file := File{Key: name, line: v.Line}
	if v.IsObject() {
		o := r.Object(v, name)
		r.Expect(o, Keys{Of: "a file", Required: "file", Optional: "columns decimal header labels exact_binary dialect mps"})
		file.Columns = r.Bool(o, "columns")
		file.ExactBinary = r.Bool(o, "exact_binary")
		file.Dialect = r.choice(o, "dialect", "cdd", "lrs")
		file.MPS = r.choice(o, "mps", "free", "fixed")
		file.Keys = v.Text
		file.Table.HeaderRows = r.Count(o, "header")
		file.Table.LabelColumns = r.Count(o, "labels")
		switch r.choice(o, "decimal", "point", "comma") {
		case "point":
			file.Table.Decimal = table.DecimalPoint
		case "comma":
			file.Table.Decimal = table.DecimalComma
		}
		v = o.Get("file")
	}
	file.Source = v.Unquoted()
	if !v.IsString() || file.Source == "" {
		r.Fail(file.line, "%s must be a list, or the name of a file", name)
	}
	return file
}

// choice reads one of two words, or returns "" for an absent key.
func (r *Reader) choice(o Object, key, first, second string) string {
	v := o.Get(key)
	if v.IsAbsent() {
		return ""
	}
	if v.Unquoted() != first && v.Unquoted() != second {
		r.Fail(v.Line, "%s must be %q or %q", key, first, second)
	}
	return v.Unquoted()
}

// FailInFile records an error from reading a file that the document names.
func (r *Reader) FailInFile(file File, err error) {
	const flagsAreKeys = ` (in JSON, a flag is a key: {"file": "data.csv", "decimal": "comma"})`
	advice := ""
	if strings.Contains(err.Error(), " --") && !strings.HasSuffix(err.Error(), flagsAreKeys) {
		advice = flagsAreKeys
	}
	r.Fail(file.line, "%s: %w%s", file.Key, err, advice)
}
