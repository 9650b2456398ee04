package cert_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// FuzzRate requires that no rate certificate crashes the checker, and that what it accepts
// of a small least-squares problem is no more than the exact distance.
func FuzzRate(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/v*/rate-*.json")) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		c, err := cert.ReadUpTo(bytes.NewReader(text), 1<<16)
		if err != nil || c.RateClaim == nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err = cert.Check(ctx, c, cert.Options{})
		isComparable := c.Theorem == 5 && c.Function.Type == "least_squares" && c.Function.B == nil && len(c.Atoms) > 0 && len(c.Atoms) <= 8
		if err != nil || !isComparable {
			return
		}
		objective := verify.LeastSquares{X: must(rational.ParseMatrix(c.Function.X)), Y: must(rational.ParseVector(c.Function.Y...))}
		exact, err := verify.Rate(ctx, verify.Problem{Atoms: must(rational.ParseMatrix(c.Atoms)), Objective: objective}, verify.RateOptions{Exact: true})
		if err == nil && must(rational.Parse(c.DistanceSquared)).Cmp(exact.MeasureSquared) > 0 {
			t.Fatalf("accepted %s where the distance is %v", c.DistanceSquared, exact.MeasureSquared)
		}
	})
}
