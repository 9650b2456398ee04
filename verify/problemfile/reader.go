package problemfile

import (
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
)

// A reader turns JSON values into exact ones. It keeps its first error, and what
// it returns after that means nothing. An absent key gives the zero value.
type reader struct {
	load  loader
	bits  int
	notes []string
	err   error
}

func (r *reader) fail(v *value, format string, args ...any) {
	if r.err == nil {
		r.err = v.errorf(format, args...)
	}
}

// object reports whether v has the required keys, once each, and otherwise only
// optional ones. A misspelt key would change the problem without a word.
func (r *reader) object(v *value, what, required, optional string) bool {
	known := strings.Fields(required + " " + optional)
	if !v.isObject() {
		r.fail(v, "%s is a JSON object with the keys %s", what, strings.Join(known, ", "))
	}
	for i, key := range v.keys {
		if !slices.Contains(known, key) {
			r.fail(v.items[i], "%s has no key %.40q; its keys are %s", what, key, strings.Join(known, ", "))
			return false
		}
		if slices.Contains(v.keys[:i], key) {
			r.fail(v.items[i], "the key %q is given twice", key)
			return false
		}
	}
	for _, key := range strings.Fields(required) {
		if v.get(key) == nil {
			r.fail(v, "%s needs the key %q", what, key)
		}
	}
	return r.err == nil
}

func (r *reader) boolean(object *value, key string) bool {
	v := object.get(key)
	if v != nil && v.token != true && v.token != false {
		r.fail(v, "%s must be true or false", key)
	}
	return v != nil && v.token == true
}

func (r *reader) count(object *value, key string) *int {
	v := object.get(key)
	if v == nil {
		return nil
	}
	text, _ := v.token.(json.Number)
	n, err := strconv.Atoi(string(text))
	if err != nil || n < 0 {
		r.fail(v, "%s must be 0 or a positive whole number", key)
	}
	return &n
}

func (r *reader) number(object *value, key string) *big.Rat {
	if v := object.get(key); v != nil {
		return r.entry(v, key)
	}
	return nil
}

func (r *reader) entry(v *value, name string) *big.Rat {
	text, ok := v.token.(string)
	if number, isNumber := v.token.(json.Number); isNumber {
		text, ok = string(number), true
	}
	if !ok {
		r.fail(v, "%s: expected a number", name)
	}
	if r.err != nil {
		return nil
	}
	x, err := rational.Parse(strings.TrimSpace(text))
	if err != nil {
		r.fail(v, "%s: %w", name, err)
	} else if r.bits += x.Num().BitLen() + x.Denom().BitLen(); r.bits > maxBits {
		r.fail(v, "past the limit of %d bits in all numbers together", maxBits)
	}
	return x
}

func (r *reader) entries(list *value, name string) rational.Vector {
	if !list.isList() || len(list.items) == 0 {
		r.fail(list, "%s: expected a list of numbers", name)
	}
	v := make(rational.Vector, len(list.items))
	for i, item := range list.items {
		v[i] = r.entry(item, name)
	}
	return v
}

// vector reads a list of numbers, or a matrix of one row or one column.
func (r *reader) vector(object *value, key string) rational.Vector {
	v := object.get(key)
	if v == nil {
		return nil
	}
	if v.isList() && (len(v.items) == 0 || !v.items[0].isList()) {
		return r.entries(v, key)
	}
	m := r.matrix(object, key)
	switch {
	case r.err != nil:
	case len(m) == 1:
		return m[0]
	case m.Columns() == 1:
		return m.Transpose()[0]
	default:
		r.fail(v, "%s must be one row or one column, but is %d×%d", key, len(m), m.Columns())
	}
	return nil
}

// matrix reads a list of rows, or the file or family that the value names.
func (r *reader) matrix(object *value, key string) rational.Matrix {
	v := object.get(key)
	if v == nil {
		return nil
	}
	if !v.isList() {
		return r.file(v, key)
	}
	if len(v.items) == 0 {
		r.fail(v, "%s has no rows", key)
	}
	m := make(rational.Matrix, len(v.items))
	for i, row := range v.items {
		if m[i] = r.entries(row, key+", row "+strconv.Itoa(i+1)); len(m[i]) != len(m[0]) {
			r.fail(row, "%s, row %d has %d entries, but row 1 has %d", key, i+1, len(m[i]), len(m[0]))
		}
	}
	return m
}

// file reads "path", or {"file": "path"} with keys in place of the input flags.
func (r *reader) file(v *value, key string) rational.Matrix {
	var options atomfile.Options
	name := v
	if v.isObject() && r.object(v, "a file", "file", "columns decimal header labels") {
		name = v.get("file")
		options = atomfile.Options{Columns: r.boolean(v, "columns"), HeaderRows: r.count(v, "header"), LabelColumns: r.count(v, "labels")}
		if mark := v.get("decimal"); mark != nil {
			marks := map[json.Token]atomfile.DecimalMark{"point": atomfile.DecimalPoint, "comma": atomfile.DecimalComma}
			if options.Decimal = marks[mark.token]; options.Decimal == 0 {
				r.fail(mark, `decimal must be "point" or "comma"`)
			}
		}
	}
	source, _ := name.token.(string)
	if source == "" {
		r.fail(name, "%s must be a list, or the name of a file", key)
	}
	if r.err != nil {
		return nil
	}
	data, err := r.load(source, key == "atoms", options)
	if err != nil {
		advice := ""
		if strings.Contains(err.Error(), " --") {
			advice = ` (in a problem, a flag is a key: {"file": "data.csv", "decimal": "comma"})`
		}
		r.fail(name, "%s: %w%s", key, err, advice)
		return nil
	}
	r.notes = append(r.notes, data.Notes...)
	return data.Rows
}
