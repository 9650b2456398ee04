package verify

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/shape"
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

// A well-formed part may claim its tasks without having done them. Merging it must then
// fail, unless the seeds alone give the right face.
func TestMergeDoesNotTrustItsParts(t *testing.T) {
	rejections := 0
	for dropped := range 8 {
		atoms := zeroOne(t)[dropped:]
		lazy := must(PhiShard(t.Context(), atoms, Options{}, wholeSearch))
		lazy.record.Best = []int{1}
		lazy.record.Suspects = nil
		result, err := Merge(t.Context(), []*Part{lazy}, Options{})
		if _, isRejected := errors.AsType[*cert.Rejection](err); isRejected {
			rejections++
			continue
		}
		if want := must(Phi(t.Context(), atoms, Options{})).Squared; err != nil || result.Squared.Cmp(want) != 0 {
			t.Errorf("without %d atoms: got %v, want a rejection or the value %v", dropped, err, want)
		}
	}
	if rejections == 0 {
		t.Error("the seeds were always right, so this test needs other polytopes")
	}
}

func TestPartsCarryTheirInequalitiesToTheMerge(t *testing.T) {
	inequalities := rational.FromInts([][]int64{{0, 1, 0}, {0, 0, 1}, {2, -1, 0}, {3, -1, -1}})
	atoms := must(faces.Vertices(t.Context(), inequalities, nil))
	own := must(shape.FromInequalities(t.Context(), inequalities, nil))
	foreign := must(shape.FromInequalities(t.Context(), inequalities.Rows([]int{0, 1, 3}), nil)) // lacks a facet
	for version, options := range map[int]Options{1: {Source: foreign}, 2: {Source: own}} {
		var text bytes.Buffer
		if err := must(PhiShard(t.Context(), atoms, options, wholeSearch)).Write(&text); err != nil {
			t.Fatal(err)
		}
		part := must(ReadPart(&text, "part"))
		if q := must(part.record.query()); part.record.Version != version || len(q.Inequalities) != (version-1)*len(inequalities) {
			t.Errorf("got version %d with %d inequalities, want version %d", part.record.Version, len(q.Inequalities), version)
		}
		want := must(Phi(t.Context(), atoms, Options{})).Squared
		if got := must(Merge(t.Context(), []*Part{part}, Options{})).Squared; got.Cmp(want) != 0 {
			t.Errorf("version %d: got %v, want %v", version, got, want)
		}
	}
}
