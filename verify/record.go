package verify

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/search"
)

// A record is the file format of both a checkpoint and a shard's part: a question
// and the work done on it. docs/clusters.md describes it.
type record struct {
	Format     string     `json:"format"`
	Version    int        `json:"version"`
	Kind       cert.Kind  `json:"kind"`
	Shard      Shard      `json:"shard"`
	NoSymmetry bool       `json:"no_symmetry,omitempty"`
	Atoms      [][]string `json:"atoms"`
	Metric     [][]string `json:"metric,omitempty"`
	Point      []string   `json:"point,omitempty"`
	Linear     []string   `json:"linear,omitempty"`
	search.Snapshot
	SHA256 string `json:"sha256"` // of the compact JSON with this field empty
}

const (
	recordFormat  = "polycond-work"
	recordVersion = 1

	kindCheckpoint cert.Kind = "checkpoint"
)

// record returns the job's question, with no work.
func (j *job) record(kind cert.Kind) record {
	return record{
		Format: recordFormat, Version: recordVersion, Kind: kind, Shard: j.shard, NoSymmetry: j.options.NoSymmetry,
		Atoms: j.query.Atoms.Strings(), Metric: j.query.Metric.Strings(),
		Point: j.query.Point.Strings(), Linear: j.query.Linear.Strings(),
	}
}

// query parses the record's question.
func (r *record) query() (q search.Query, err error) {
	if q.Atoms, err = rational.ParseMatrix(r.Atoms); err != nil {
		return q, fmt.Errorf("atoms: %w", err)
	}
	if len(r.Metric) > 0 {
		if q.Metric, err = rational.ParseMatrix(r.Metric); err != nil {
			return q, fmt.Errorf("metric: %w", err)
		}
	}
	if len(r.Point) > 0 {
		if q.Point, err = rational.ParseVector(r.Point...); err != nil {
			return q, fmt.Errorf("point: %w", err)
		}
	}
	return q, validateQuery(q)
}

// differenceFrom says how r's question differs from other's, or returns "".
func (r *record) differenceFrom(other record) string {
	switch {
	case !slices.EqualFunc(r.Atoms, other.Atoms, slices.Equal):
		return "other atoms"
	case !slices.EqualFunc(r.Metric, other.Metric, slices.Equal):
		return "another metric"
	case !slices.Equal(r.Point, other.Point) || !slices.Equal(r.Linear, other.Linear):
		return "another point"
	case r.NoSymmetry && !other.NoSymmetry:
		return "a run without symmetry"
	case !r.NoSymmetry && other.NoSymmetry:
		return "a run with symmetry"
	}
	return ""
}

func (r *record) checksum() string {
	unsealed := *r
	unsealed.SHA256 = ""
	text, _ := json.Marshal(unsealed) // it holds only strings and integers
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

func (r *record) write(w io.Writer) error {
	sealed := *r
	sealed.SHA256 = r.checksum()
	return json.NewEncoder(w).Encode(sealed)
}

// readBounded reads a file, gzipped or not, within the limits of a certificate.
func readBounded(from io.Reader) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(from, cert.MaxBytes+1))
	if unzipped, notGzip := gzip.NewReader(bytes.NewReader(text)); err == nil && notGzip == nil {
		text, err = io.ReadAll(io.LimitReader(unzipped, cert.MaxBytes+1))
	}
	const mostValues = cert.MaxBytes / 16
	if len(text) > cert.MaxBytes || bytes.Count(text, []byte(",")) > mostValues {
		return nil, fmt.Errorf("it is past the size limit of %d bytes or %d values", cert.MaxBytes, mostValues)
	}
	return bytes.TrimPrefix(text, []byte("\ufeff")), err
}

func readRecord(from io.Reader, kind cert.Kind) (record, error) {
	var r record
	text, err := readBounded(from)
	if err != nil {
		return r, err
	}
	// Read the header first: a later version may differ in everything else.
	var header struct {
		Format  string
		Version int
		Kind    cert.Kind
	}
	switch err := json.Unmarshal(text, &header); {
	case err != nil:
		return r, fmt.Errorf("it is damaged, or not a %s: %w", kind, err)
	case header.Format != recordFormat || header.Kind != kind:
		return r, fmt.Errorf("it is not a %s", kind)
	case header.Version != recordVersion:
		return r, fmt.Errorf("it has version %d, and this program reads version %d", header.Version, recordVersion)
	}
	if err := json.Unmarshal(text, &r); err != nil {
		return r, fmt.Errorf("it is damaged: %w", err)
	}
	if r.SHA256 != r.checksum() {
		return r, errors.New("it is damaged: its checksum does not match")
	}
	return r, r.Shard.validate()
}
