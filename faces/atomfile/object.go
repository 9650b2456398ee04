package atomfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A member is one top-level key of a JSON object, with its value as text.
type member struct {
	key   string
	value string
	line  int // where the value starts
}

type object []member

func (o object) get(key string) (member, bool) {
	at := slices.IndexFunc(o, func(m member) bool { return m.key == key })
	if at < 0 {
		return member{}, false
	}
	return o[at], true
}

// asObject returns text if it starts a JSON object, with any comments above that blanked.
func asObject(text string) (string, bool) {
	l := lexer{text: text}
	for l.skipSpace(); strings.HasPrefix(l.text, "\n"); l.skipSpace() {
		l.next()
	}
	if rest, ok := strings.CutPrefix(l.text, "{"); !ok || !strings.HasPrefix(strings.TrimSpace(rest), `"`) {
		return "", false
	}
	return strings.Repeat("\n", l.line) + l.text, true
}

// parseObject reads a polymake file, or the one matrix in some other JSON object.
func parseObject(text string) (*grid, error) {
	o, err := splitObject(text)
	if err != nil {
		return nil, err
	}
	if isPolymakeObject(o) {
		return parsePolymakeObject(o)
	}
	candidates := o
	if len(o) > 1 {
		candidates = slices.DeleteFunc(slices.Clone(o), func(m member) bool {
			return !slices.Contains([]string{"atoms", "points", "vertices"}, strings.ToLower(m.key))
		})
	}
	if len(candidates) == 1 && candidates[0].value[0] == '"' && len(o) > 1 {
		return nil, fmt.Errorf("this looks like a PROBLEM, whose atoms are %.200s; give that as INPUT", candidates[0].value)
	}
	if len(candidates) != 1 || candidates[0].value[0] != '[' {
		return nil, errors.New(`a JSON object must hold its list of rows under exactly one of the keys "atoms", "points" and "vertices"`)
	}
	if slices.ContainsFunc(o, func(m member) bool { return m.key == "scale" }) {
		return nil, errors.New(`the key "scale" belongs to a PROBLEM, and is not applied to an INPUT; give the scaled atoms`)
	}
	g := new(grid)
	if len(o) > 1 {
		g.notes.add("only the key %s is read", quote(candidates[0].key))
	}
	return g, g.readLiteral(candidates[0].value, candidates[0].line)
}

func splitObject(text string) (o object, err error) {
	const mostKeys = 1000
	values := newJSONScanner(text, 1)
	if _, err := values.Token(); err != nil {
		return nil, values.explain(err)
	}
	for values.More() {
		key, err := values.Token()
		if err != nil {
			return nil, values.explain(err)
		}
		var m member
		m.key, _ = key.(string)
		if m.value, m.line, err = values.value(); err != nil {
			return nil, err
		}
		if _, repeated := o.get(m.key); repeated {
			return nil, errorAt(m.line, "the key %s is repeated", quote(m.key))
		}
		if o = append(o, m); len(o) > mostKeys {
			return nil, pastLimit(m.line, mostKeys, "keys")
		}
	}
	if _, err := values.Token(); err != nil {
		return nil, values.explain(err)
	}
	if _, err := values.Token(); !errors.Is(err, io.EOF) {
		return nil, errorAt(values.lineAt(int(values.InputOffset())), "text follows the JSON object")
	}
	return o, nil
}

// A jsonScanner is a decoder that knows its line.
type jsonScanner struct {
	*json.Decoder
	text         string
	offset, line int
}

func newJSONScanner(text string, line int) *jsonScanner {
	return &jsonScanner{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: line}
}

// lineAt takes offsets in increasing order.
func (s *jsonScanner) lineAt(offset int) int {
	offset = min(max(offset, s.offset), len(s.text))
	s.line += strings.Count(s.text[s.offset:offset], "\n")
	s.offset = offset
	return s.line
}

// value returns the text of the next value, and the line where it starts.
func (s *jsonScanner) value() (string, int, error) {
	var raw json.RawMessage
	if err := s.Decode(&raw); err != nil {
		return "", 0, s.explain(err)
	}
	end := int(s.InputOffset())
	return s.text[end-len(raw) : end], s.lineAt(end - len(raw)), nil
}

// explain locates a syntax error afresh, since a decoder's offsets skip what Token has read.
func (s *jsonScanner) explain(err error) error {
	offset := len(s.text)
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(s.text), new(struct{}))); ok {
		offset, err = int(syntax.Offset)-1, syntax
	}
	return errorAt(s.lineAt(offset), "invalid JSON: %w", err)
}
