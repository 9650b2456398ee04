package problemfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Limits on one problem file, beyond those on any text that package input reads.
const (
	maxValues  = 1_000_000
	maxNesting = 8
	maxBits    = 200_000_000 // of all its numbers together
)

// A value is a JSON value that knows where it stands, which encoding/json's do not.
type value struct {
	offset int        // of the end of its first token
	token  json.Token // the value itself, or its opening bracket
	keys   []string   // of an object
	items  []*value   // of an object or a list
}

func (v *value) isObject() bool { return v.token == json.Delim('{') }
func (v *value) isList() bool   { return v.token == json.Delim('[') }

// get returns an object's value for a key, or nil. Null counts as absent.
func (v *value) get(key string) *value {
	if i := slices.Index(v.keys, key); i >= 0 && v.items[i].token != nil {
		return v.items[i]
	}
	return nil
}

// A fault is a cause for refusing a problem, at an offset into its text.
type fault struct {
	offset int
	cause  error
}

func (f *fault) Error() string { return f.cause.Error() }
func (f *fault) Unwrap() error { return f.cause }

func (v *value) errorf(format string, args ...any) error {
	return &fault{v.offset, fmt.Errorf(format, args...)}
}

type jsonParser struct{ *json.Decoder }

func parseJSON(text string) (*value, error) {
	// Commas separate the values, and are far quicker to count.
	for offset, commas := 0, 0; offset < len(text); offset++ {
		if text[offset] == ',' {
			if commas++; commas == maxValues {
				return nil, &fault{offset, fmt.Errorf("past the limit of %d values", maxValues)}
			}
		}
	}
	p := jsonParser{Decoder: json.NewDecoder(strings.NewReader(text))}
	p.UseNumber()
	root, err := p.parseValue(0)
	if err != nil {
		return nil, err
	}
	if _, err := p.Token(); !errors.Is(err, io.EOF) {
		return nil, &fault{int(p.InputOffset()), errors.New("text follows the JSON document")}
	}
	return root, nil
}

func (p *jsonParser) next() (*value, error) {
	token, err := p.Token()
	v := &value{offset: int(p.InputOffset()), token: token}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, v.errorf("the JSON ends too early")
	case err != nil:
		return nil, v.errorf("this is not JSON: %w", err)
	}
	return v, nil
}

func (p *jsonParser) parseValue(depth int) (*value, error) {
	v, err := p.next()
	if err != nil || !v.isObject() && !v.isList() {
		return v, err
	}
	if depth == maxNesting {
		return nil, v.errorf("past the limit of %d levels of nesting", maxNesting)
	}
	for p.More() {
		if v.isObject() {
			key, err := p.next()
			if err != nil {
				return nil, err
			}
			name, _ := key.token.(string)
			v.keys = append(v.keys, name)
		}
		item, err := p.parseValue(depth + 1)
		if err != nil {
			return nil, err
		}
		v.items = append(v.items, item)
	}
	_, err = p.next()
	return v, err
}
