package cert_test

import (
	"math"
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

// measureFacets returns the atoms on each facet, and its weight as a share of the unit.
func measureFacets(c *cert.Certificate) (onFacet []atomMask, weights []float64) {
	atoms := must(rational.ParseMatrix(c.Atoms))
	for _, texts := range c.Proof.Facets {
		normal := must(rational.ParseVector(texts...))
		heights := atoms.MulVec(normal)
		levels := slices.SortedFunc(slices.Values(heights), (*big.Rat).Cmp)
		var on atomMask
		for i, height := range heights {
			if height.Cmp(levels[0]) == 0 {
				on |= 1 << i
			}
		}
		slack := new(big.Rat).Sub(levels[bits.OnesCount64(uint64(on))], levels[0])
		square := new(big.Rat).Mul(must(rational.Parse(c.PhiSquared)), normal.Dot(normal))
		weightSquared, _ := square.Quo(square, slack.Mul(slack, slack)).Float64() // it need not be exact
		onFacet = append(onFacet, on)
		weights = append(weights, math.Sqrt(weightSquared))
	}
	return onFacet, weights
}

// heavyFaces returns the faces that the weight rule does not settle.
func heavyFaces(t *testing.T, c *cert.Certificate) []atomMask {
	t.Helper()
	onFacet, weights := measureFacets(c)
	polytope := must(faces.New(t.Context(), must(rational.ParseMatrix(c.Atoms))))
	var heavy []atomMask
	for face := range polytope.Faces() {
		var mask atomMask
		for _, atom := range face.Atoms {
			mask |= 1 << atom
		}
		var own []float64
		for f, on := range onFacet {
			if mask&^on == 0 {
				own = append(own, weights[f])
			}
		}
		slices.Sort(own)
		total := 0.0
		for _, weight := range own[len(own)-(polytope.Dimension()-face.Dimension):] {
			total += weight
		}
		if total > 1+1e-9 {
			heavy = append(heavy, mask)
		}
	}
	return heavy
}

// visitsOf counts how often all the shards together bound each face.
func visitsOf(t *testing.T, c *cert.Certificate, shards int) map[atomMask]int {
	t.Helper()
	onFacet, _ := measureFacets(c)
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

// A face may be skipped only for the weight rule, or as the image of one that is visited.
func TestShardsLeaveNoFaceOut(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	polytopes := []rational.Matrix{
		simplexWithLegs(14, 2), must(family.Parse("birkhoff:4")), must(family.Parse("cut:5")), must(family.Parse("cube:5")),
		reference.Grid(r, 12, 8, 1000), reference.Grid(r, 40, 3, 1000), reference.Grid(r, 17, 8, 2),
	}
	for i, atoms := range polytopes {
		c := certify(atoms, verify.Options{Walk: true})
		heavy := heavyFaces(t, c)
		if len(heavy) == 0 {
			t.Fatalf("polytope %d needs no walk", i)
		}
		for _, shards := range []int{1, 2, 5} {
			visits := visitsOf(t, c, shards)
			reached := withImages(visits, c.Proof.Generators)
			for _, face := range heavy {
				if !reached[face] {
					t.Fatalf("polytope %d in %d shards: the face %b is left out", i, shards, face)
				}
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
