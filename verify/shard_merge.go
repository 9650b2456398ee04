package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/verify/cert"
)

// Merge joins one part for each shard into the Result that [Phi] gives. It trusts
// no part: it returns only once the checker has accepted the certificate, and
// otherwise an error that wraps the [*cert.Rejection].
//
// The parts state the question, so of the options only Jobs and Progress are used.
func Merge(ctx context.Context, parts []*Part, options Options) (*Result, error) {
	result, err := MergeUnchecked(ctx, parts, options)
	if err != nil {
		return nil, err
	}
	if options.Progress != nil {
		options.Progress(Progress{Phase: "checking", UpperSquared: result.UpperSquared})
	}
	certificate, err := result.CertificateContext(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := cert.Check(ctx, certificate, cert.Options{Jobs: options.Jobs}); err != nil {
		return nil, fmt.Errorf("the parts do not prove their result: %w", err)
	}
	return result, nil
}

// MergeUnchecked is [Merge] without the check. It takes the parts' word, so nothing is
// proved until the Result's certificate has passed [cert.Check] or [cert.Join].
func MergeUnchecked(ctx context.Context, parts []*Part, options Options) (*Result, error) {
	model, err := checkParts(parts)
	if err != nil {
		return nil, err
	}
	q, err := model.record.query()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", model.name, err)
	}
	options = Options{Jobs: options.Jobs, Progress: options.Progress, NoSymmetry: model.record.NoSymmetry}
	j, err := newJob(ctx, q, options, wholeSearch)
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
	// Whole parts leave no task for this walk, but it makes the search complete.
	if err := j.search.Walk(ctx, wholeSearch.Index, wholeSearch.Count); err != nil {
		return nil, err
	}
	return j.result(), nil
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
			i = len(runs)
			runs = append(runs, nil)
		}
		runs[i] = append(runs[i], part)
	}
	model := slices.MaxFunc(runs, func(a, b []*Part) int { return cmp.Compare(len(a), len(b)) })[0]

	var faults, missing []string
	holder := make([]*Part, model.record.Shard.Count)
	for _, part := range parts {
		shard := part.record.Shard
		switch difference := part.differenceFrom(model); {
		case difference != "":
			faults = append(faults, fmt.Sprintf("foreign: %s is for %s, unlike %s", part.name, difference, model.name))
		case holder[shard.Index] != nil:
			faults = append(faults, fmt.Sprintf("repeated: %s and %s are both shard %s", holder[shard.Index].name, part.name, shard))
		default:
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
