package cert_test

import (
	"bytes"
	"context"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func pick[T any](r *rand.Rand, list []T) *T {
	if len(list) == 0 {
		return new(T)
	}
	return &list[r.IntN(len(list))]
}

func dropOne[T any](r *rand.Rand, list []T) []T {
	if len(list) == 0 {
		return nil
	}
	i := r.IntN(len(list))
	return slices.Delete(list, i, i+1)
}

// mutate changes one thing in a certificate of bounds, and keeps it well formed.
func mutate(r *rand.Rand, c *cert.Certificate) {
	p := c.Proof
	shift := func(text *string) {
		if *text != "" {
			x := must(rational.Parse(*text))
			*text = x.Add(x, big.NewRat(r.Int64N(5)-2, 1+r.Int64N(3))).RatString()
		}
	}
	scale := func(text *string) {
		x := must(rational.Parse(*text))
		*text = x.Mul(x, big.NewRat(6+r.Int64N(9), 10)).RatString()
	}
	(*pick(r, []func(){
		func() { scale(&c.LowerSquared) },
		func() { scale(&c.UpperSquared) },
		func() { scale(&c.UpperSquared); c.LowerSquared = c.UpperSquared },
		func() { shift(pick(r, *pick(r, c.Atoms))) },
		func() { c.Atoms, p.Generators = append(c.Atoms, slices.Clone(*pick(r, c.Atoms))), nil },
		func() { shift(pick(r, *pick(r, p.Facets))) },
		func() { p.Facets, p.Multipliers = dropOne(r, p.Facets), nil },
		func() {
			p.Facets, p.Multipliers = append(p.Facets, reference.Grid(r, 1, len(c.Atoms[0]), 3).Strings()...), nil
		},
		func() { *pick(r, p.Multipliers) = 1 + r.IntN(1<<16) },
		func() { p.Walk = *pick(r, []cert.Direction{cert.Up, cert.Down}) },
		func() { *pick(r, *pick(r, p.Generators)) = 1 + r.IntN(len(c.Atoms)) },
		func() { p.Generators = dropOne(r, p.Generators) },
		func() { p.Exceptions = dropOne(r, p.Exceptions) },
		func() {
			p.Exceptions = append(p.Exceptions, cert.Exception{Face: p.Witness.Face, Vector: slices.Clone(p.Witness.Normal)})
		},
		func() { *pick(r, p.Witness.Face) = 1 + r.IntN(len(c.Atoms)) },
		func() { pick(r, p.Witness.Beyond).Atom = 1 + r.IntN(len(c.Atoms)) },
		func() { shift(&pick(r, p.Witness.Inside).Weight) },
	}))()
}

func TestWhateverIsAcceptedIsTrue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	accepted, rejected := 0, 0
	for range 40 {
		atoms := reference.Grid(r, 4+r.IntN(3), 2+r.IntN(2), 2+r.Int64N(2))
		truth := reference.Phi(atoms, nil)
		if truth == nil {
			continue
		}
		for range 60 {
			c := certify(atoms, verify.Options{})
			c.Kind, c.LowerSquared, c.UpperSquared, c.PhiSquared = cert.KindBounds, c.PhiSquared, c.PhiSquared, ""
			for range 1 + r.IntN(3) {
				mutate(r, c)
			}
			if failedCondition(t, c) != "" {
				rejected++
				continue
			}
			accepted++
			phi := truth
			if moved := must(rational.ParseMatrix(c.Atoms)); !slices.EqualFunc(moved, atoms, rational.Vector.Equal) {
				phi = reference.Phi(moved, nil)
			}
			if must(rational.Parse(c.LowerSquared)).Cmp(phi) > 0 || must(rational.Parse(c.UpperSquared)).Cmp(phi) < 0 {
				t.Fatalf("Φ² is %v, but this was accepted: %+v %+v", phi, c, c.Proof)
			}
		}
	}
	if accepted < 100 || rejected < 100 {
		t.Errorf("%d accepted and %d rejected: the mutations do not probe both sides", accepted, rejected)
	}
}

// Lists made of any faces, with a facet left out, must all fail D9; and the
// same lists with every facet must pass, so that the test is not vacuous.
func TestNoIncompleteListIsAccepted(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	polytopes := []rational.Matrix{must(family.Parse("cube:4")), must(family.Parse("cross:4")), must(family.Parse("hypersimplex:5,2"))}
	for range 30 {
		polytopes = append(polytopes, reference.Grid(r, 6+r.IntN(6), 2+r.IntN(3), 2+r.Int64N(5)))
	}
	for _, atoms := range polytopes {
		polytope := must(faces.New(t.Context(), atoms))
		facets := polytope.Facets()
		var lower [][]string // normals of the faces that are not facets
		for face := range polytope.Faces() {
			normal := rational.Zeros(atoms.Columns())
			for _, facet := range facets {
				if !slices.ContainsFunc(face.Atoms, func(i int) bool { return !slices.Contains(facet.Atoms, i) }) {
					normal = normal.Add(facet.Normal)
				}
			}
			if face.Dimension < polytope.Dimension()-1 {
				lower = append(lower, normal.Strings())
			}
		}
		c := certify(atoms, verify.Options{NoSymmetry: true})
		weaken(c)
		c.Proof.Multipliers = nil
		for range 60 {
			keep, pad := []float64{0, 0.5, 0.9, 1}[r.IntN(4)], []float64{0, 0.05, 0.3, 1}[r.IntN(4)]
			c.Proof.Facets, c.Proof.Walk = nil, *pick(r, []cert.Direction{cert.Up, cert.Down})
			for _, facet := range facets {
				if r.Float64() < keep {
					c.Proof.Facets = append(c.Proof.Facets, facet.Normal.Strings())
				}
			}
			want := "D9"
			if len(c.Proof.Facets) == len(facets) {
				want = ""
			}
			for _, normal := range lower {
				if r.Float64() < pad {
					c.Proof.Facets = append(c.Proof.Facets, normal)
				}
			}
			if failed := failedCondition(t, c); failed != want {
				t.Fatalf("atoms %v, going %s with %v: fails %q, want %q", atoms, c.Proof.Walk, c.Proof.Facets, failed, want)
			}
		}
	}
}

func releasedCertificates(t testing.TB) map[string][]byte {
	texts := make(map[string][]byte)
	for _, path := range must(filepath.Glob("testdata/v1/*.json")) {
		texts[filepath.Base(path)] = must(os.ReadFile(path))
	}
	if len(texts) == 0 {
		t.Fatal("there are no stored certificates")
	}
	return texts
}

// These files are never regenerated: every later release must accept them.
func TestReleasedCertificatesStillCheck(t *testing.T) {
	for name, text := range releasedCertificates(t) {
		if failed := failedCondition(t, must(cert.Read(bytes.NewReader(text)))); failed != "" {
			t.Errorf("%s fails %s", name, failed)
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, text := range releasedCertificates(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		c, err := cert.ReadUpTo(bytes.NewReader(text), 1<<16)
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := cert.Check(ctx, c, cert.Options{}); err != nil || c.PhiSquared == "" || len(c.Atoms) > 8 {
			return
		}
		var metric rational.Matrix
		if c.Metric != nil {
			metric = must(rational.ParseMatrix(c.Metric))
		}
		if truth := reference.Phi(must(rational.ParseMatrix(c.Atoms)), metric); truth.RatString() != c.PhiSquared {
			t.Fatalf("accepted %s where Φ² is %v", c.PhiSquared, truth)
		}
	})
}
