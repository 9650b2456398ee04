package verify

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/search"
)

// A Shard is one of Count shares of a computation. Index runs from 0.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

var wholeSearch = Shard{Index: 0, Count: 1}

const maxShards = 1 << 16

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) validate() error {
	if s.Index < 0 || s.Index >= s.Count || s.Count > maxShards {
		return fmt.Errorf("shard %s: I/N needs 0 ≤ I < N ≤ %d", s, maxShards)
	}
	return nil
}

// A Part is the work of one shard. Alone it proves nothing: see [Merge].
type Part struct {
	name   string
	record record
}

// PhiShard does one share of [Phi]. The share depends only on the arguments, so a
// shard can be run again at any time, on any machine.
func PhiShard(ctx context.Context, atoms rational.Matrix, options Options, shard Shard) (*Part, error) {
	q := search.Query{Atoms: atoms, Metric: options.Metric, Point: options.Point}
	if err := cmp.Or(shard.validate(), validateQuery(q)); err != nil {
		return nil, err
	}
	j, err := newJob(ctx, q, options, shard)
	if err != nil {
		return nil, err
	}
	if err := j.run(ctx); err != nil {
		return nil, err
	}
	part := &Part{name: "shard " + shard.String(), record: j.record(cert.KindPart)}
	part.record.Snapshot = j.search.FinalSnapshot()
	return part, nil
}

// Write encodes the part as JSON.
func (p *Part) Write(w io.Writer) error { return p.record.write(w) }

// ReadPart decodes a part, gzipped or not. Errors, here and in [Merge], call it name.
func ReadPart(r io.Reader, name string) (*Part, error) {
	saved, err := readRecord(r, cert.KindPart)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Part{name: name, record: saved}, nil
}
