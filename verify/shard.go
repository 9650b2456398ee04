package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/search"
)

// A Shard is one of Count shares of a computation. Index runs from 0.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

var wholeSearch = Shard{0, 1}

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
	part := &Part{"shard " + shard.String(), j.record(cert.KindPart)}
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
	return &Part{name, saved}, nil
}

// Merge joins one part for each shard into the Result that [Phi] gives. It trusts
// no part: it returns only once the checker has accepted the certificate, and
// otherwise an error that wraps the [*cert.Rejection].
//
// The parts state the question, so of the options only Jobs and Progress are used.
func Merge(ctx context.Context, parts []*Part, options Options) (*Result, error) {
	model, err := checkParts(parts)
	if err != nil {
		return nil, err
	}
	q, err := model.record.query()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", model.name, err)
	}
	j, err := newJob(ctx, q, Options{Jobs: options.Jobs, Progress: options.Progress, NoSymmetry: model.record.NoSymmetry}, wholeSearch)
	if err != nil {
		return nil, err
	}
	defer j.reportProgress()()
	if err := j.search.Prepare(ctx); err != nil {
		return nil, err
	}
	for _, part := range parts {
		if err := j.search.Restore(ctx, part.record.Snapshot); err != nil {
			return nil, fmt.Errorf("%s: %w", part.name, err)
		}
	}
	if err := j.search.Walk(ctx, wholeSearch.Index, wholeSearch.Count); err != nil {
		return nil, err
	}
	result := j.result()
	j.search.Enter("checking")
	if _, err := cert.Check(ctx, result.Certificate(), cert.Options{Jobs: options.Jobs}); err != nil {
		return nil, fmt.Errorf("the parts do not prove their result: %w", err)
	}
	return result, nil
}

// checkParts returns a part of the run that most parts belong to, and an error
// that names every part that is foreign to that run, repeated or missing.
func checkParts(parts []*Part) (*Part, error) {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(p *Part) bool { return p == nil || p.record.Format == "" }) {
		return nil, errors.New("there are no parts to merge, or one is empty")
	}
	var runs [][]*Part
	for _, part := range parts {
		i := slices.IndexFunc(runs, func(run []*Part) bool { return part.differenceFrom(run[0]) == "" })
		if i < 0 {
			i, runs = len(runs), append(runs, nil)
		}
		runs[i] = append(runs[i], part)
	}
	model := slices.MaxFunc(runs, func(a, b []*Part) int { return cmp.Compare(len(a), len(b)) })[0]

	var faults, missing []string
	holder := make([]*Part, model.record.Shard.Count)
	for _, part := range parts {
		shard := part.record.Shard
		if difference := part.differenceFrom(model); difference != "" {
			faults = append(faults, fmt.Sprintf("foreign: %s is for %s, unlike %s", part.name, difference, model.name))
		} else if first := holder[shard.Index]; first != nil {
			faults = append(faults, fmt.Sprintf("repeated: %s and %s are both shard %s", first.name, part.name, shard))
		} else {
			holder[shard.Index] = part
		}
	}
	for index, part := range holder {
		if part == nil {
			missing = append(missing, strconv.Itoa(index))
		}
	}
	if missing != nil {
		faults = append(faults, fmt.Sprintf("missing: shard %s of %d", strings.Join(missing, ","), len(holder)))
	}
	if faults != nil {
		return nil, errors.New("the parts do not make one whole run\n  " + strings.Join(faults, "\n  "))
	}
	return model, nil
}

func (p *Part) differenceFrom(other *Part) string {
	switch difference := p.record.differenceFrom(other.record); {
	case difference != "":
		return difference
	case p.record.Shard.Count != other.record.Shard.Count:
		return fmt.Sprintf("a run in %d shards", p.record.Shard.Count)
	case p.record.Plan != other.record.Plan:
		return "another division of the work"
	}
	return ""
}
