// Package jsondoc reads JSON documents that people write: it knows the line of each
// value, notices a key that is misspelt or repeated, and keeps numbers exact.
//
// A [Value] is a piece of text that encoding/json has found valid. It is taken apart
// only on demand, so a matrix of a million numbers needs no tree of a million nodes.
package jsondoc

import (
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// Limits on one document.
const (
	maxNesting = 40
	maxValues  = 4_100_000 // the entries of the largest matrix, and some to spare
	maxKeys    = 1000      // of one object
)

// A Value is valid JSON with its place. The zero Value stands for an absent one.
type Value struct {
	Text string // as written, with no blanks round it
	Line int    // where it starts
}

// Parse validates a document whose first line has the given number.
func Parse(text string, line int) (Value, error) {
	if err := checkSize(text, line); err != nil {
		return Value{}, err
	}
	if !json.Valid([]byte(text)) {
		return Value{}, explainInvalid(text, line)
	}
	c := cursor{text: text, line: line}
	c.skipSeparators()
	return Value{Text: strings.TrimRight(c.text, blanks), Line: c.line}, nil
}

// checkSize applies the limits in one pass. Commas separate the values, and are far
// quicker to count.
func checkSize(text string, line int) error {
	var depth, commas int
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i += stringLength(text[i:]) - 1
		case '\n':
			line++
		case ']', '}':
			depth--
		case '[', '{':
			depth++
			if depth > maxNesting {
				return textfile.PastLimit(line, maxNesting, "levels of nesting")
			}
		case ',':
			commas++
			if commas == maxValues {
				return textfile.PastLimit(line, maxValues, "values")
			}
		}
	}
	return nil
}

// explainInvalid finds the place and the cause of a syntax error.
func explainInvalid(text string, firstLine int) error {
	lineAt := func(offset int) int { return firstLine + strings.Count(text[:offset], "\n") }
	decoder := json.NewDecoder(strings.NewReader(text))
	err := decoder.Decode(new(json.RawMessage))
	if err == nil {
		rest := strings.TrimLeft(text[decoder.InputOffset():], blanks)
		return textfile.ErrorAt(lineAt(len(text)-len(rest)), "text follows the JSON document")
	}
	syntax, isSyntax := errors.AsType[*json.SyntaxError](err)
	if !isSyntax {
		return textfile.ErrorAt(lineAt(len(strings.TrimRight(text, blanks))), "the JSON ends too early; the file may be cut short")
	}
	at := max(int(syntax.Offset)-1, 0)
	for _, word := range [...]string{"NaN", "Infinity"} { // which Python's json module writes
		if strings.HasPrefix(text[at:], word) {
			return textfile.ErrorAt(lineAt(at), "%q is not a finite number", word)
		}
	}
	return textfile.ErrorAt(lineAt(at), "invalid JSON: %w", syntax)
}

// IsAbsent reports whether v is null, or the value of a key that is not there.
func (v Value) IsAbsent() bool { return v.Text == "" || v.Text == "null" }

// IsObject reports whether v is in braces.
func (v Value) IsObject() bool { return strings.HasPrefix(v.Text, "{") }

// IsList reports whether v is in square brackets.
func (v Value) IsList() bool { return strings.HasPrefix(v.Text, "[") }

// IsString reports whether v is in quotation marks.
func (v Value) IsString() bool { return strings.HasPrefix(v.Text, `"`) }

// Unquoted returns the content of a string, and any other value as it is written.
func (v Value) Unquoted() string {
	if !v.IsString() {
		return v.Text
	}
	if !strings.Contains(v.Text, `\`) {
		return v.Text[1 : len(v.Text)-1]
	}
	var content string
	_ = json.Unmarshal([]byte(v.Text), &content) // a valid string always fits a string
	return content
}

// Items yields the items of a list. For an object it yields keys and values in turn,
// and for any other value nothing.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if !v.IsList() && !v.IsObject() {
			return
		}
		c := cursor{text: v.Text[1 : len(v.Text)-1], line: v.Line}
		for c.skipSeparators() {
			if !yield(c.next()) {
				return
			}
		}
	}
}

// startsWith reports whether v is a list in which a bracket comes first: '[' for a
// list of lists, and ']' for an empty list.
func (v Value) startsWith(bracket byte) bool {
	return v.IsList() && strings.TrimLeft(v.Text[1:], blanks)[0] == bracket
}

// IsEmptyList reports whether v is [].
func (v Value) IsEmptyList() bool { return v.startsWith(']') }

// A Member is a key of an object with its value.
type Member struct {
	Key string
	Value
}

// An Object is a JSON object that has been taken apart.
type Object struct {
	Members []Member
	Line    int
}

// Object takes apart v, which must be an object. A repeated key is an error.
func (v Value) Object() (Object, error) {
	o := Object{Line: v.Line}
	var key Value
	for item := range v.Items() {
		if key.IsAbsent() {
			key = item
			continue
		}
		if o.Has(key.Unquoted()) {
			return Object{}, textfile.ErrorAt(key.Line, "the key %s is repeated", excerpt.Quote(key.Unquoted()))
		}
		if len(o.Members) == maxKeys {
			return Object{}, textfile.PastLimit(key.Line, maxKeys, "keys")
		}
		o.Members = append(o.Members, Member{Key: key.Unquoted(), Value: item})
		key = Value{}
	}
	return o, nil
}

// Get returns the value of a key, which is absent if there is no such key.
func (o Object) Get(key string) Value {
	at := slices.IndexFunc(o.Members, func(m Member) bool { return m.Key == key })
	if at < 0 {
		return Value{}
	}
	return o.Members[at].Value
}

// Has reports whether o has a key, even with the value null.
func (o Object) Has(key string) bool { return o.Get(key).Text != "" }
