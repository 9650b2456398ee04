package cert

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Read decodes a certificate, gzipped or not. It checks nothing but the syntax.
func Read(r io.Reader) (*Certificate, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		r = unzipped
	}
	decoder := json.NewDecoder(r)
	decoder.DisallowUnknownFields()
	c := new(Certificate)
	if err := decoder.Decode(c); err != nil {
		return nil, fmt.Errorf("not a certificate: %w", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("not a certificate: text follows the JSON document")
	}
	return c, nil
}

// Write encodes c as JSON.
func (c *Certificate) Write(w io.Writer) error {
	return json.NewEncoder(w).Encode(c)
}
