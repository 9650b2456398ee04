package cert

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Shard is one of Count shares of a check. Index runs from 0.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const maxShards = 1 << 16

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) validate() error {
	if s.Index < 0 || s.Index >= s.Count || s.Count > maxShards {
		return fmt.Errorf("shard %s: I/N needs 0 ≤ I < N ≤ %d", s, maxShards)
	}
	return nil
}

// CheckShard does one share of [Check], and returns a receipt if that share passes. The
// receipt alone proves nothing: see [Join]. A [*Rejection] from any shard is final.
//
// A share depends only on the certificate and the shard, so it can be checked again at
// any time, on any machine. The walk over the faces and the proof that no facet is missing
// are divided. Every shard repeats the rest.
func CheckShard(ctx context.Context, c *Certificate, shard Shard, options Options) (*Receipt, error) {
	if err := shard.validate(); err != nil {
		return nil, err
	}
	claim, err := checkShare(ctx, c, options, shard)
	if err != nil {
		return nil, err
	}
	digest, err := untilDone(ctx, c.digest)
	if err != nil {
		return nil, err
	}
	return newReceipt(digest, shard, claim), nil
}

// digest identifies the certificate's content, whatever its layout or compression.
func (c *Certificate) digest() (string, error) {
	hash := sha256.New()
	if err := c.Write(hash); err != nil {
		return "", err
	}
	if c.Metric != nil && len(c.Metric) == 0 || c.Point != nil && len(c.Point) == 0 {
		// Write leaves these out, so the digest would be that of a file that may pass.
		return "", reject("G2", "the metric or the point is empty")
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// ErrNotCovered marks receipts that do not make one whole check of a certificate, which
// is then neither accepted nor rejected.
var ErrNotCovered = errors.New("the receipts do not make one whole check")

// Join returns the claim that c proves, given exactly one receipt for each shard of one
// check of it. Otherwise the error wraps [ErrNotCovered], and names every receipt that is
// missing, repeated or foreign.
//
// Join checks no proof, and anyone can write a receipt. It takes each as the word of
// [CheckShard], so the receipts must come from runs that you trust.
func Join(ctx context.Context, c *Certificate, receipts []*Receipt) (Claim, error) {
	if err := checkEnvelope(c); err != nil {
		return Claim{}, err
	}
	if len(receipts) == 0 || slices.ContainsFunc(receipts, (*Receipt).isEmpty) {
		return Claim{}, fmt.Errorf("%w: there are none, or one is empty", ErrNotCovered)
	}
	digest, err := untilDone(ctx, c.digest)
	if err != nil {
		return Claim{}, err
	}
	var faults []string
	var own []*Receipt
	for _, r := range receipts {
		if r.content.Certificate == digest {
			own = append(own, r)
		} else {
			faults = append(faults, fmt.Sprintf("foreign: %s is for another certificate", r.name))
		}
	}
	if len(own) > 0 {
		faults = append(faults, coverageFaults(own)...)
	}
	if len(faults) > 0 {
		return Claim{}, fmt.Errorf("%w\n  %s", ErrNotCovered, strings.Join(faults, "\n  "))
	}
	return own[0].claim(), nil
}

// coverageFaults describes how one certificate's receipts fall short of one for each
// shard. Where they are from several checks, it takes the one that has the most.
func coverageFaults(receipts []*Receipt) []string {
	votes := make(map[int]int)
	for _, r := range receipts {
		votes[r.content.Shard.Count]++
	}
	model := slices.MaxFunc(receipts, func(a, b *Receipt) int {
		return cmp.Compare(votes[a.content.Shard.Count], votes[b.content.Shard.Count])
	})

	var faults []string
	holders := make([]*Receipt, model.content.Shard.Count)
	for _, r := range receipts {
		shard := r.content.Shard
		switch {
		case shard.Count != len(holders):
			faults = append(faults, fmt.Sprintf("foreign: %s is for a check in %d shards, unlike %s", r.name, shard.Count, model.name))
		case !r.hasSameClaim(model):
			faults = append(faults, fmt.Sprintf("foreign: %s states another claim than %s", r.name, model.name))
		case holders[shard.Index] != nil:
			faults = append(faults, fmt.Sprintf("repeated: %s and %s are both shard %s", holders[shard.Index].name, r.name, shard))
		default:
			holders[shard.Index] = r
		}
	}
	var missing []string
	for index, r := range holders {
		if r == nil {
			missing = append(missing, strconv.Itoa(index))
		}
	}
	if len(missing) > 0 {
		faults = append(faults, fmt.Sprintf("missing: shard %s of %d", strings.Join(missing, ","), len(holders)))
	}
	return faults
}
