package verify_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"strings"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// The digests were made by the first release. A change that fails this test makes
// users' checkpoints and parts unreadable, so mend the change and not the digests.
// Package workformat says what they depend on.
func TestWorkFormatIsPinned(t *testing.T) {
	definite := rational.FromInts([][]int64{{2, 1, 0, 0}, {1, 2, 1, 0}, {0, 1, 2, 1}, {0, 0, 1, 3}})
	singular := rational.FromInts([][]int64{{1, 1, 0, 0}, {1, 2, 1, 0}, {0, 1, 2, 1}, {0, 0, 1, 1}})
	onFacet, err := rational.ParseVector("0", "1/2", "1/2", "1/2", "1/2", "1/2")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		source  string
		options verify.Options
		want    string // the starts of the digests of the plan, the facets' normals, and the tasks of shard 0/3
	}{
		{"sphere-3-500.txt", verify.Options{}, "467a37edac7a332f 0d27f014ad956048 eb5077216b0b1931"},
		{"sphere-6-40.txt", verify.Options{}, "8cae72ad38e54d4c 604ca49812c7894e 02c0de320c89c376"},
		{"zero-one-9-22.txt", verify.Options{}, "49c9dbdfc3bbb0c2 fd9ed5577e60ec4f f6029d24bb24a796"},
		{"stretched-cross-9.txt", verify.Options{}, "17df618561c20254 2d49f9a394bde67f 2a136cfd4fd5e5df"},
		{"stretched-cube-7.txt", verify.Options{}, "6bb3827da7c58205 6effacc850419c78 429d24c775a07375"},
		{"cyclic-6-22.txt", verify.Options{}, "05679d406e88ee08 5ee1c21247ca41ed df3c513234520eba"},
		{"cut:5", verify.Options{}, "bec7d88124820ca9 3b2d1f91f4d057e7 84c4188aa16eca0d"},
		{"birkhoff:4", verify.Options{}, "ecc7328300dd7e1b 2e74d1cda4df6fc3 429d24c775a07375"},
		{"birkhoff:4", verify.Options{NoSymmetry: true}, "138b7ed5eaf4e75b 2e74d1cda4df6fc3 80cf6ccd9ebbe77c"},
		{"hypersimplex:7,3", verify.Options{}, "a507f795cd0cb08c 6840058044633e0d f5750294f8a1785c"},
		{"permutahedron:5", verify.Options{}, "fdf7fd26d17afb96 c3528779ea25dbb0 f5750294f8a1785c"},
		{"simplex:12", verify.Options{}, "65d3e3da554ee7d5 a063692dfa9a1d96 fbe24f7b5065cc70"},
		{"cross:7", verify.Options{}, "627cdd35355152d4 66eab51c5d3b90a6 eb5077216b0b1931"},
		{"cube:6", verify.Options{Point: onFacet}, "82d9752b7cf871b1 e7da94c698ca5d4d eb5077216b0b1931"},
		{"cross:4", verify.Options{Metric: definite}, "3e4a25a5bd0e6e4e e452cfb707836680 d0bca111f8628137"},
		{"cube:4", verify.Options{Metric: singular}, "b95ec5a2c754adb4 3864363091bb54a7 d0bca111f8628137"},
	} {
		if got := workDigests(t, atomsOf(t, c.source), c.options); got != c.want {
			t.Errorf("%s with %+v: the digests are\n%s, want\n%s", c.source, c.options, got, c.want)
		}
	}
}

func workDigests(t *testing.T, atoms rational.Matrix, options verify.Options) string {
	t.Helper()
	options.Walk = true
	part, err := verify.PhiShard(t.Context(), atoms, options, verify.Shard{Index: 0, Count: 3})
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := part.Write(&text); err != nil {
		t.Fatal(err)
	}
	var work struct {
		Plan string
		Done []int
	}
	if err := json.Unmarshal(text.Bytes(), &work); err != nil {
		t.Fatal(err)
	}
	options.Walk = true
	result, err := verify.Phi(t.Context(), atoms, options)
	if err != nil {
		t.Fatal(err)
	}
	facets := result.Certificate().Proof.Facets
	return strings.Join([]string{work.Plan[:16], digestOfJSON(t, facets), digestOfJSON(t, work.Done)}, " ")
}

func digestOfJSON(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}
