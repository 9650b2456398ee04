package verify_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A fuse is a context that ends once it has been asked often enough, so that a test
// can stop a run at every stage without a clock.
type fuse struct {
	context.Context
	left atomic.Int64
}

func newFuse(polls int) *fuse {
	f := &fuse{Context: context.Background()}
	f.left.Store(int64(polls))
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestStoppedRunsHaveCertifiedBounds(t *testing.T) {
	for _, c := range []struct {
		source string
		point  rational.Vector
	}{{"cyclic:4,9", nil}, {"cut:4", nil}, {"hypersimplex:5,2", nil}, {"cross:5", rational.Ints(0, 0, 0, 0, 0)}, {"cube:3", rational.Ints(0, 0, 0)}} {
		atoms, options := atomsOf(t, c.source), verify.Options{Jobs: 1, Point: c.point}
		exact := certifiedPhi(t, atoms, options).Squared
		stages := make(map[bool]bool) // whether the lower bound was positive
		for polls := 0; ; polls += 1 + polls/100 {
			result, err := verify.Phi(newFuse(polls), atoms, options)
			if err == nil {
				expectSquare(t, c.source, result.Squared, exact.RatString())
				break
			}
			if !errors.Is(err, context.Canceled) || errors.Is(err, verify.ErrStopped) != (result != nil) {
				t.Fatalf("%s after %d polls: %v", c.source, polls, err)
			}
			if result == nil {
				continue
			}
			if result.Squared != nil || result.LowerSquared.Cmp(exact) > 0 || result.UpperSquared.Cmp(exact) < 0 {
				t.Fatalf("%s: bounds %v and %v for %v", c.source, result.LowerSquared, result.UpperSquared, exact)
			}
			requireCertified(t, result)
			stages[result.LowerSquared.Sign() > 0] = true
		}
		if len(stages) != 2 {
			t.Errorf("%s was not stopped both before and after its facets were known", c.source)
		}
	}
}

func TestUnfitCheckpointIsRefusedAndKept(t *testing.T) {
	path, atoms := filepath.Join(t.TempDir(), "checkpoint"), atomsOf(t, "cut:4")
	certifiedPhi(t, atoms, verify.Options{Checkpoint: path})
	good, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for want, c := range map[string]struct {
		text    []byte
		atoms   rational.Matrix
		options verify.Options
	}{
		"other atoms":         {good, atoms[1:], verify.Options{}},
		"another metric":      {good, atoms, verify.Options{Metric: rational.Identity(6)}},
		"another point":       {good, atoms, verify.Options{Point: atoms[0]}},
		"a run with symmetry": {good, atoms, verify.Options{NoSymmetry: true}},
		"damaged":             {good[:len(good)/2], atoms, verify.Options{}},
		"checksum":            {bytes.Replace(good, []byte(`"done":[0`), []byte(`"done":[1`), 1), atoms, verify.Options{}},
		"version 2":           {bytes.Replace(good, []byte(`"version":1`), []byte(`"version":2`), 1), atoms, verify.Options{}},
		"not a checkpoint":    {[]byte("{}"), atoms, verify.Options{}},
	} {
		if err := os.WriteFile(path, c.text, 0o600); err != nil {
			t.Fatal(err)
		}
		c.options.Checkpoint = path
		if _, err := verify.Phi(t.Context(), c.atoms, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(after, c.text) {
			t.Errorf("%s: the checkpoint was changed", want)
		}
	}
}

// partsOf runs every shard, and passes each part through its text.
func partsOf(t *testing.T, atoms rational.Matrix, options verify.Options, count int) []*verify.Part {
	t.Helper()
	parts := make([]*verify.Part, count)
	for i := range parts {
		var text bytes.Buffer
		part, err := verify.PhiShard(t.Context(), atoms, options, verify.Shard{Index: i, Count: count})
		if err == nil {
			err = part.Write(&text)
		}
		if err == nil {
			parts[i], err = verify.ReadPart(&text, fmt.Sprintf("part-%d", i))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return parts
}

func TestMergedShardsGiveTheSameCertificate(t *testing.T) {
	centre, _ := rational.ParseVector("0", "1/2", "1/2", "1/2")
	for source, options := range map[string]verify.Options{
		"zero-one-9-22.txt": {}, "cut:5": {}, "birkhoff:4": {NoSymmetry: true}, "cube:4": {Point: centre}, "cube:1": {},
	} {
		atoms := atomsOf(t, source)
		parts := partsOf(t, atoms, options, 5)
		slices.Reverse(parts)
		merged, err := verify.Merge(t.Context(), parts, verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(encoded(t, merged.Certificate()), encoded(t, certifiedPhi(t, atoms, options).Certificate())) {
			t.Errorf("%s: the merged certificate differs", source)
		}
	}
}

func TestMergeNamesEveryUnfitPart(t *testing.T) {
	parts := partsOf(t, atomsOf(t, "cube:3"), verify.Options{}, 4)
	foreign := partsOf(t, atomsOf(t, "cross:3"), verify.Options{}, 4)
	coarse := partsOf(t, atomsOf(t, "cube:3"), verify.Options{}, 3)
	_, err := verify.Merge(t.Context(), []*verify.Part{foreign[1], parts[0], parts[3], parts[3], coarse[2]}, verify.Options{})
	for _, want := range []string{
		"foreign: part-1 is for other atoms", "foreign: part-2 is for a run in 3 shards", "repeated: part-3", "missing: shard 1,2 of 4",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}
