package cert_test

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// An atomMask has bit i set for atom i, from 0.
type atomMask uint64

func (m atomMask) image(generator []int) atomMask {
	var image atomMask
	for rest := uint64(m); rest != 0; rest &= rest - 1 {
		image |= 1 << (generator[bits.TrailingZeros64(rest)] - 1)
	}
	return image
}

// visitsOf counts how often all the shards together bound each face.
func visitsOf(t *testing.T, c *cert.Certificate, shards int) map[atomMask]int {
	t.Helper()
	atoms := must(rational.ParseMatrix(c.Atoms))
	onFacet := make([]atomMask, len(c.Proof.Facets))
	for f, normal := range c.Proof.Facets {
		heights := atoms.MulVec(must(rational.ParseVector(normal...)))
		least := slices.MinFunc(heights, (*big.Rat).Cmp)
		for i, height := range heights {
			if height.Cmp(least) == 0 {
				onFacet[f] |= 1 << i
			}
		}
	}
	var mutex sync.Mutex
	visits := make(map[atomMask]int)
	observe := func(facets []int32) {
		face := ^atomMask(0)
		for _, f := range facets {
			face &= onFacet[f]
		}
		mutex.Lock()
		defer mutex.Unlock()
		visits[face]++
	}
	for index := range shards {
		if err := cert.CheckObserving(t.Context(), c, cert.Shard{Index: index, Count: shards}, 1+index%2, observe); err != nil {
			t.Fatal(err)
		}
	}
	return visits
}

// withImages returns the faces that the generators can make of those visited.
func withImages(visits map[atomMask]int, generators [][]int) map[atomMask]bool {
	reached := make(map[atomMask]bool)
	var reach func(face atomMask)
	reach = func(face atomMask) {
		if reached[face] {
			return
		}
		reached[face] = true
		for _, generator := range generators {
			reach(face.image(generator))
		}
	}
	for face := range visits {
		reach(face)
	}
	return reached
}

// Going down no face is skipped, so with their images the visits must be all the faces.
// Going up, shards must skip no more than a whole check does.
func TestShardsLeaveNoFaceOut(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	polytopes := []rational.Matrix{
		simplexWithLegs(14, 2), must(family.Parse("birkhoff:4")), must(family.Parse("cut:5")), must(family.Parse("cube:5")),
		reference.Grid(r, 12, 8, 1000), reference.Grid(r, 40, 3, 1000),
	}
	for i, atoms := range polytopes {
		count := 0
		for range must(faces.New(t.Context(), atoms)).Faces() {
			count++
		}
		c := certify(atoms, verify.Options{Walk: true})
		if c.Proof.Walk == cert.Up {
			count = len(withImages(visitsOf(t, c, 1), c.Proof.Generators))
		}
		for _, shards := range []int{1, 2, 5} {
			visits := visitsOf(t, c, shards)
			if got := len(withImages(visits, c.Proof.Generators)); got != count || count == 0 {
				t.Errorf("polytope %d in %d shards: %d faces are dealt with, want %d", i, shards, got, count)
			}
			for face, times := range visits {
				if times > 1 {
					t.Fatalf("polytope %d in %d shards: the face %b is visited %d times", i, shards, face, times)
				}
			}
		}
	}
}

// simplexWithLegs has one atom on each axis, in runs of equally long legs.
func simplexWithLegs(count, run int) rational.Matrix {
	atoms := rational.Identity(count)
	for i := range atoms {
		atoms[i] = atoms[i].Scale(big.NewRat(int64(20+i/run), 1))
	}
	return atoms
}

// This walk is so deep that symmetries are still at work below nodes that belong to one
// shard. An orbit is known by how many atoms it takes from each run.
func TestShardsLeaveNoOrbitOut(t *testing.T) {
	const runs, run = 4, 7
	c := certify(simplexWithLegs(runs*run, run), verify.Options{Walk: true})
	orbits := make(map[[runs]int]bool)
	for face := range visitsOf(t, c, 3) {
		var counts [runs]int
		for k := range counts {
			counts[k] = bits.OnesCount64(uint64(face) >> (k * run) % (1 << run))
		}
		orbits[counts] = true
	}
	const want = 8*8*8*8 - 2 // neither no atom nor all
	if len(orbits) != want {
		t.Errorf("the shards meet %d orbits, want %d", len(orbits), want)
	}
}
