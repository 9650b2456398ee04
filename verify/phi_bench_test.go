package verify_test

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// eachInput runs a benchmark, for profiling, on one core for each benchmark
// polytope and a few families.
func eachInput(b *testing.B, body func(b *testing.B, solve func() *verify.Result)) {
	sources, err := filepath.Glob("../bench/polytopes/*.txt")
	if err != nil {
		b.Fatal(err)
	}
	for _, source := range append(sources, "cube:12", "hypersimplex:14,7", "permutahedron:7") {
		data, err := atomfile.Atoms(b.Context(), source, atomfile.Options{})
		if err != nil {
			b.Fatal(err)
		}
		for _, mode := range []string{"symmetry", "plain"} {
			b.Run(strings.TrimSuffix(filepath.Base(source), ".txt")+"/"+mode, func(b *testing.B) {
				body(b, func() *verify.Result {
					result, err := verify.Phi(b.Context(), data.Rows, verify.Options{Jobs: 1, NoSymmetry: mode == "plain"})
					if err != nil {
						b.Fatal(err)
					}
					return result
				})
			})
		}
	}
}

func BenchmarkPhi(b *testing.B) {
	eachInput(b, func(b *testing.B, solve func() *verify.Result) {
		for b.Loop() {
			solve()
		}
	})
}

func BenchmarkCheck(b *testing.B) {
	eachInput(b, func(b *testing.B, solve func() *verify.Result) {
		c := solve().Certificate()
		for b.Loop() {
			if _, err := cert.Check(b.Context(), c, cert.Options{Jobs: 1}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
