package cert

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Read decodes a certificate, gzipped or not. It checks only the syntax; text that
// is JSON but not a certificate gives a [*Rejection].
func Read(r io.Reader) (*Certificate, error) { return ReadUpTo(r, MaxBytes) }

// ReadContext is [ReadUpTo] under a context. If ctx ends it returns at once, while r
// may still be being read.
func ReadContext(ctx context.Context, r io.Reader, maxBytes int64) (*Certificate, error) {
	return untilDone(ctx, func() (*Certificate, error) { return ReadUpTo(r, maxBytes) })
}

// ReadUpTo is [Read] with another limit on the size.
func ReadUpTo(r io.Reader, maxBytes int64) (*Certificate, error) {
	text, err := decompress(r, maxBytes)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(text, []byte{0xff, 0xfe}) || bytes.HasPrefix(text, []byte{0xfe, 0xff}) {
		return nil, errors.New("the file is in UTF-16, and a certificate must be in UTF-8")
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	keyErr := scanKeys(text, maxBytes/bytesPerValue)
	if errors.Is(keyErr, ErrTooLarge) {
		return nil, keyErr
	}
	c := new(Certificate)
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(c)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("line %d: not JSON: %w", lineAt(text, syntax.Offset), err)
	}
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the JSON document is empty or cut short")
	case len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0:
		return nil, errors.New("text follows the JSON document")
	case err != nil || keyErr != nil:
		return nil, rejectMisfit(c, text, errors.Join(err, keyErr))
	}
	return c, nil
}

// rejectMisfit explains why JSON text is not a certificate. c is what could be decoded.
func rejectMisfit(c *Certificate, text []byte, cause error) error {
	// Another kind or version explains an unknown key better than the key does,
	// provided that they could be read.
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](cause)
	if !isMistyped || !slices.Contains([]string{"format", "version", "kind"}, mistyped.Field) {
		if err := checkEnvelope(c); err != nil {
			return err
		}
	}
	if isMistyped {
		key := mistyped.Field[strings.LastIndex(mistyped.Field, ".")+1:]
		return reject("G1", "line %d: %q cannot hold a JSON %.40s", lineAt(text, mistyped.Offset), key, mistyped.Value)
	}
	return reject("G1", "%v", cause)
}

func lineAt(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:min(offset, int64(len(text)))], []byte("\n"))
}

// decompress returns all the text of r, gunzipped if need be, unless it is too long.
func decompress(r io.Reader, maxBytes int64) ([]byte, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	magic, _ := buffered.Peek(2) // a file that is too short is not gzipped, and other errors come again
	if bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		r = unzipped
	}
	text, err := io.ReadAll(io.LimitReader(r, maxBytes))
	if err != nil {
		return nil, err
	}
	switch _, err := io.ReadFull(r, make([]byte, 1)); {
	case err == nil:
		return nil, fmt.Errorf("%w of %d bytes", ErrTooLarge, maxBytes)
	case !errors.Is(err, io.EOF):
		return nil, err
	}
	return text, nil
}

// scanKeys bounds the nesting and the number of values, and refuses keys that are
// repeated or not plain lower case. Go's decoder folds case and takes the last of
// equal keys, so another program could otherwise read a claim that was not checked.
func scanKeys(text []byte, maxValues int64) error {
	var open [][]string // the keys so far in each enclosing bracket
	var last []byte     // the latest string
	var values int64
	var fault error
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			start := at + 1
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
			last = text[start:min(at, len(text))]
		case '{', '[':
			open = append(open, nil)
			if len(open) > maxNesting {
				return fmt.Errorf("%w of %d nested brackets", ErrTooLarge, maxNesting)
			}
		case '}', ']':
			open = open[:max(len(open)-1, 0)]
		case ',':
			values++
			if values > maxValues {
				return fmt.Errorf("%w of %d values", ErrTooLarge, maxValues)
			}
		case ':':
			if top := len(open) - 1; top >= 0 && fault == nil {
				fault = checkKey(string(last), open[top])
				open[top] = append(open[top], string(last))
			}
		}
	}
	return fault
}

func checkKey(key string, earlier []string) error {
	const mostKeys = 64
	switch {
	case slices.Contains(earlier, key):
		return fmt.Errorf("the key %.40q is repeated", key)
	case len(earlier) > mostKeys || strings.Trim(key, "abcdefghijklmnopqrstuvwxyz0123456789_") != "":
		return fmt.Errorf("the key %.40q is unknown", key)
	}
	return nil
}

// Write encodes c as JSON.
func (c *Certificate) Write(w io.Writer) error {
	return json.NewEncoder(w).Encode(c)
}
