package jsondoc

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// A Reader turns the values of one document into exact ones. It keeps its first
// error, and what it returns after that means nothing. An absent key gives the zero
// value.
type Reader struct {
	Context context.Context

	// LoadMatrix reads a file that stands in place of a list.
	LoadMatrix func(File) (rational.Matrix, error)

	// ExactBinary makes decimals stand for the nearest binary floats.
	ExactBinary bool

	// Observe, if set, sees the text of each number.
	Observe func(cell string)

	Notes textfile.Notes

	digits int // of all numbers so far
	err    error
}

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// Fail records an error at a line, unless there is one already.
func (r *Reader) Fail(line int, format string, args ...any) {
	if r.err == nil {
		r.err = textfile.ErrorAt(line, format, args...)
	}
}

// Keys lists the keys that one kind of object may have.
type Keys struct {
	Of       string // the kind, as in "a box"
	Required string // with blanks between them
	Optional string // likewise
}

// Object takes apart a value that must be an object, and which messages call what.
func (r *Reader) Object(v Value, what string) Object {
	if !v.IsObject() {
		r.Fail(v.Line, "%s must be a JSON object", what)
	}
	if r.err != nil {
		return Object{}
	}
	o, err := v.Object()
	r.err = err
	return o
}

// Expect reports whether o has the required keys, and otherwise only optional ones.
// A misspelt key would change the meaning without a word.
func (r *Reader) Expect(o Object, keys Keys) bool {
	known := strings.Fields(keys.Required + " " + keys.Optional)
	for _, m := range o.Members {
		switch {
		case !slices.Contains(known, m.Key):
			r.Fail(m.Line, "%s has no key %s; its keys are %s", keys.Of, excerpt.Quote(m.Key), strings.Join(known, ", "))
		case m.IsAbsent() && m.Key == "scale":
			r.Notes.Add(`"scale" is null on line %d, so the scale is 1`, m.Line)
		case m.IsAbsent():
			r.Notes.Add("%q is null on line %d, and is read as if it were left out", m.Key, m.Line)
		}
	}
	for key := range strings.FieldsSeq(keys.Required) {
		if o.Get(key).IsAbsent() {
			r.Fail(o.Line, "%s needs the key %q", keys.Of, key)
		}
	}
	return r.err == nil
}

// Type returns the key "type" in lower case, with underscores between its words.
func (o Object) Type() string {
	name := strings.ToLower(strings.TrimSpace(o.Get("type").Unquoted()))
	return strings.NewReplacer("-", "_", " ", "_").Replace(name)
}

// Bool reads true or false.
func (r *Reader) Bool(o Object, key string) bool {
	v := o.Get(key)
	if !v.IsAbsent() && v.Text != "true" && v.Text != "false" {
		r.Fail(v.Line, "%s must be true or false", key)
	}
	return v.Text == "true"
}

// Count reads a whole number that is not negative.
func (r *Reader) Count(o Object, key string) *int {
	v := o.Get(key)
	if v.IsAbsent() {
		return nil
	}
	n, err := strconv.Atoi(strings.TrimSuffix(v.Unquoted(), ".0"))
	switch {
	case n > 0 && err != nil:
		r.Fail(v.Line, "%s is %s, which is past every limit", key, excerpt.Quote(v.Unquoted()))
	case n < 0 || err != nil:
		r.Fail(v.Line, "%s must be 0 or a positive whole number", key)
	}
	return &n
}

// LimitItems refuses a list with more items than a limit, before any is converted.
func (r *Reader) LimitItems(list Value, limit int, what string) {
	if !list.IsList() {
		return
	}
	count := 0
	for item := range list.Items() {
		count++
		if count > limit {
			r.Fail(item.Line, "past the limit of %d %s", limit, what)
			return
		}
	}
}
