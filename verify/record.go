package verify

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/internal/workformat"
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

	// Inequalities spare a merge the hull. They are no part of the question.
	Inequalities [][]string `json:"inequalities,omitempty"`

	search.Snapshot
	SHA256 string `json:"sha256"` // of the compact JSON with this field empty
}

const (
	recordFormat = "polycond-work"

	// The tasks are the same in both versions. The second only adds a key.
	plainVersion        = workformat.Version
	inequalitiesVersion = 2

	kindCheckpoint cert.Kind = "checkpoint"
)

// record returns the job's question, with no work.
func (j *job) record(kind cert.Kind) record {
	r := record{
		Format:     recordFormat,
		Kind:       kind,
		Shard:      j.shard,
		NoSymmetry: j.options.NoSymmetry,
		Atoms:      j.query.Atoms.Strings(),
		Metric:     j.query.Metric.Strings(),
		Point:      j.query.Point.Strings(),
		Linear:     j.query.Linear.Strings(),
	}
	if kind == cert.KindPart { // a run that resumes a checkpoint has its own input
		r.Inequalities = j.query.Inequalities.Strings()
	}
	r.Version = r.requiredVersion()
	return r
}

func (r *record) requiredVersion() int {
	if len(r.Inequalities) > 0 {
		return inequalitiesVersion
	}
	return plainVersion
}

// query parses the record's question.
func (r *record) query() (q search.Query, err error) {
	q.Atoms, err = rational.ParseMatrix(r.Atoms)
	if err != nil {
		return q, fmt.Errorf("atoms: %w", err)
	}
	q.Metric, err = parseOptionalMatrix(r.Metric)
	if err != nil {
		return q, fmt.Errorf("metric: %w", err)
	}
	q.Inequalities, err = parseOptionalMatrix(r.Inequalities)
	if err != nil {
		return q, fmt.Errorf("inequalities: %w", err)
	}
	if len(r.Point) > 0 {
		q.Point, err = rational.ParseVector(r.Point...)
		if err != nil {
			return q, fmt.Errorf("point: %w", err)
		}
	}
	return q, validateQuery(q)
}

func parseOptionalMatrix(rows [][]string) (rational.Matrix, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	return rational.ParseMatrix(rows)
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
	text, _ := json.Marshal(unsealed) // strings and integers cannot fail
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
	const mostValues = cert.MaxBytes / 16
	tooLarge := fmt.Errorf("it is past the size limit of %d bytes or %d values", cert.MaxBytes, mostValues)
	content, err := io.ReadAll(io.LimitReader(from, cert.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(content) > cert.MaxBytes {
		return nil, tooLarge
	}
	text, err := textfile.Gunzip(string(content), cert.MaxBytes)
	if err != nil {
		return nil, err
	}
	if strings.Count(text, ",") > mostValues {
		return nil, tooLarge
	}
	return []byte(strings.TrimPrefix(text, "\ufeff")), nil
}

func readRecord(from io.Reader, kind cert.Kind) (record, error) {
	var r record
	text, err := readBounded(from)
	if err != nil {
		return r, err
	}
	if err := checkRecordHeader(text, kind); err != nil {
		return r, err
	}
	if err := json.Unmarshal(text, &r); err != nil {
		return r, fmt.Errorf("it is damaged: %w", err)
	}
	if r.Version != r.requiredVersion() {
		return r, fmt.Errorf("it has version %d, but the content of version %d", r.Version, r.requiredVersion())
	}
	if r.SHA256 != r.checksum() {
		return r, errors.New("it is damaged: its checksum does not match")
	}
	return r, r.Shard.validate()
}

// checkRecordHeader comes before the rest is read, as a later version may differ in all of that.
func checkRecordHeader(text []byte, kind cert.Kind) error {
	var header struct {
		Format  string
		Version int
		Kind    cert.Kind
	}
	err := json.Unmarshal(text, &header)
	switch {
	case err != nil:
		return fmt.Errorf("it is damaged, or not a %s: %w", kind, err)
	case header.Format != recordFormat || header.Kind != kind:
		return fmt.Errorf("it is not a %s", kind)
	case header.Version != plainVersion && header.Version != inequalitiesVersion:
		return fmt.Errorf("it has version %d, and this program reads versions %d and %d", header.Version, plainVersion, inequalitiesVersion)
	}
	return nil
}
