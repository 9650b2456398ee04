package cert_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// cartesian returns the product of two sets of atoms.
func cartesian(left, right rational.Matrix) rational.Matrix {
	var atoms rational.Matrix
	for _, a := range left {
		for _, b := range right {
			atoms = append(atoms, slices.Concat(a, b))
		}
	}
	return atoms
}

// These polytopes have faces far from simplices, atoms that are no vertices, or more than
// one word of items, and between them they take both ways of reading the incidence.
func TestAnyMissingFacetIsNoticed(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	named := func(spec string) rational.Matrix { return must(family.Parse(spec)) }
	polytopes := []rational.Matrix{
		named("birkhoff:4"), named("cut:5"), named("hypersimplex:7,3"),
		cartesian(named("cross:4"), named("cube:3")),
		cartesian(reference.Grid(r, 70, 3, 1000), named("cube:1")),
		reference.Grid(r, 150, 4, 1000),
	}
	for range 12 {
		polytopes = append(polytopes, reference.Grid(r, 9+r.IntN(6), 5+r.IntN(3), 2+r.Int64N(2)))
	}
	for i, atoms := range polytopes {
		c := certify(atoms, verify.Options{Walk: true, NoSymmetry: true})
		weaken(c)
		c.LowerSquared = "1/1000000000000000000"
		c.Proof.Multipliers = nil
		if failed := failedCondition(t, c); failed != "" {
			t.Fatalf("polytope %d with all its facets fails %s", i, failed)
		}
		all := c.Proof.Facets
		for _, missing := range r.Perm(len(all))[:min(len(all), 16)] {
			c.Proof.Facets = slices.Delete(slices.Clone(all), missing, missing+1)
			if failed := failedCondition(t, c); failed != "D9" {
				t.Fatalf("polytope %d without facet %d fails %q", i, missing, failed)
			}
			if i >= len(polytopes)-3 && len(rejectingShards(t, c, 3, "D9")) == 0 {
				t.Fatalf("polytope %d: no shard misses facet %d", i, missing)
			}
		}
	}
}

// This product has 2³⁴ faces, and the l1 ball in it makes it neither simple
// nor simplicial. A check that visited them would not end.
func TestBoundsCheckWithoutTheWalk(t *testing.T) {
	simplex := must(family.Parse("simplex:30"))
	atoms := cartesian(simplex, must(family.Parse("cross:3")))
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, _ := verify.Phi(ctx, atoms, verify.Options{Walk: true, NoSymmetry: true, Progress: func(p verify.Progress) {
		if p.Phase == "faces" {
			stop()
		}
	}})
	c := result.Certificate()
	if c.Kind != cert.KindBounds || c.LowerSquared == "0" {
		t.Fatalf("the stopped run gives a certificate of kind %s, with the lower bound %q", c.Kind, c.LowerSquared)
	}
	patient, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	if _, err := cert.Check(patient, c, cert.Options{}); err != nil {
		t.Fatal(err)
	}
}
