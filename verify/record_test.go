package verify

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/internal/atomicfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/search"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func zeroOne(t *testing.T) rational.Matrix {
	return must(atomfile.Atoms(t.Context(), "../bench/polytopes/zero-one-9-22.txt", atomfile.Options{})).Rows
}

// saveShare writes the checkpoint of a run that has done one share of its tasks.
func saveShare(t *testing.T, atoms rational.Matrix, options Options, share, count int) {
	j := must(newJob(t.Context(), search.Query{Atoms: atoms}, options, wholeSearch))
	if err := errors.Join(j.search.Prepare(t.Context()), j.search.Walk(t.Context(), share, count)); err != nil {
		t.Fatal(err)
	}
	saved := j.record(kindCheckpoint)
	saved.Snapshot = j.search.Snapshot()
	if err := atomicfile.Write(options.Checkpoint, saved.write); err != nil {
		t.Fatal(err)
	}
}

func TestResumedRunGivesTheSameCertificate(t *testing.T) {
	atoms := zeroOne(t)
	want := must(Phi(t.Context(), atoms, Options{})).Certificate()
	for share := range 3 {
		options := Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
		saveShare(t, atoms, options, share, 3)
		for _, state := range []string{"partial", "complete"} {
			if got := must(Phi(t.Context(), atoms, options)).Certificate(); !reflect.DeepEqual(got, want) {
				t.Errorf("resuming from %s share %d gives another certificate, for %s", state, share, got.PhiSquared)
			}
		}
	}
}

// The files under testdata/v1 are never regenerated: every later release must
// resume from the checkpoints and merge the parts.
func TestReleasedCheckpointsStillResume(t *testing.T) {
	for name, want := range map[string]string{"checkpoint-up.json": "1/5611", "checkpoint-down.json": "1/4"} {
		text := must(os.ReadFile(filepath.Join("testdata/v1", name)))
		options := Options{Checkpoint: filepath.Join(t.TempDir(), name)}
		if err := os.WriteFile(options.Checkpoint, text, 0o600); err != nil {
			t.Fatal(err)
		}
		saved := must(readRecord(bytes.NewReader(text), kindCheckpoint))
		result := must(Phi(t.Context(), must(saved.query()).Atoms, options))
		if _, err := cert.Check(t.Context(), result.Certificate(), cert.Options{}); err != nil || result.Squared.RatString() != want {
			t.Errorf("%s: got %v and %v, want %s", name, result.Squared, err, want)
		}
	}
}

func TestReleasedPartsStillMerge(t *testing.T) {
	var parts []*Part
	for _, path := range must(filepath.Glob("testdata/v1/part-*.json")) {
		parts = append(parts, must(ReadPart(bytes.NewReader(must(os.ReadFile(path))), path)))
	}
	if got := must(Merge(t.Context(), parts, Options{})).Squared.RatString(); got != "1/22" {
		t.Errorf("got %s, want 1/22", got)
	}
}

func TestPartMayStartWithAByteOrderMark(t *testing.T) {
	text := must(os.ReadFile("testdata/v1/part-0.json"))
	want := must(ReadPart(bytes.NewReader(text), "part"))
	if got, err := ReadPart(bytes.NewReader(append([]byte("\ufeff"), text...)), "part"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got another part, or %v", err)
	}
}

// A well-formed part that claims its tasks without having done them must not merge.
func TestMergeDoesNotTrustItsParts(t *testing.T) {
	lazy := must(PhiShard(t.Context(), zeroOne(t), Options{}, wholeSearch))
	lazy.record.Best, lazy.record.Suspects = []int{1}, nil
	result, err := Merge(t.Context(), []*Part{lazy}, Options{})
	if _, rejected := errors.AsType[*cert.Rejection](err); !rejected {
		t.Errorf("got %v and %v, want a rejection", result, err)
	}
}
