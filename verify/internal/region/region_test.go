package region

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

func sampleShapes(t *testing.T) map[string]shape.Shape {
	must := func(s shape.Shape, err error) shape.Shape {
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	shapes := make(map[string]shape.Shape)
	for _, spec := range []string{
		"cube:3", "simplex:4", "unitsimplex:3", "cross:3", "hypersimplex:5,2", "ksparse:4,2", "permutahedron:4",
		"birkhoff:3", "spanningtree:4", "cut:4", "cyclic:3,7",
	} {
		shapes[spec] = must(family.Describe(spec))
	}
	edges := []shape.Edge[int]{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}, {From: 1, To: 3}, {From: 2, To: 3}, {From: 1, To: 4}}
	shapes["paths"] = must(shape.NewPaths(edges, 0, 3))
	shapes["product"] = must(shape.NewProduct(shapes["cross:3"], shapes["unitsimplex:3"]))
	shapes["moved"] = must(shape.NewMoved(shapes["cross:3"], big.NewRat(-7, 3), rational.Ints(1, 2, 3)))
	shapes["axial list"] = must(shape.NewList(rational.FromInts([][]int64{{0, -2, 0}, {3, 0, 0}, {0, 5, 0}})))
	shapes["system"] = must(shape.FromInequalities(t.Context(),
		rational.FromInts([][]int64{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, -2, 1, 0}}), rational.FromInts([][]int64{{-1, 1, 1, 1}})))
	return shapes
}

// randomMix has weights that sum to 1, of which a few are negative.
func randomMix(random *rand.Rand, n int) rational.Vector {
	weights := rational.Zeros(n)
	rest := big.NewRat(1, 1)
	for range 3 {
		share := big.NewRat(random.Int64N(6)-1, 11)
		i := random.IntN(n)
		weights[i].Add(weights[i], share)
		rest.Sub(rest, share)
	}
	i := random.IntN(n)
	weights[i].Add(weights[i], rest)
	return weights
}

func TestRegionAgreesWithTheExactAnswers(t *testing.T) {
	for name, s := range sampleShapes(t) {
		random := rand.New(rand.NewPCG(1, 2))
		atoms, _ := shape.Atoms(s) // all of them are small
		r := New(s, atoms, enclosure.Fast)
		outside := 0
		const trials = 60
		for trial := range trials {
			point := atoms.Combine(randomMix(random, len(atoms)))
			if trial%6 == 0 { // off the affine hull too
				point = point.Add(rational.Identity(len(point))[random.IntN(len(point))].Scale(big.NewRat(1, 1000)))
			}
			nearest, err := exactlp.Nearest(t.Context(), exactlp.NearestProblem{From: rational.Matrix{point}, To: atoms})
			if err != nil {
				t.Fatal(err)
			}
			box := enclosure.Fast.VectorOf(point)
			reason := r.Exclude(box)
			if (reason != "") != (nearest.Value.Sign() > 0) {
				t.Fatalf("%s: %v is at squared distance %v, and the reason is %q", name, point, nearest.Value, reason)
			}
			if reason != "" {
				outside++
			} else if weights := r.Weights(box); weights != nil && !weights.Overlaps(enclosure.Fast.VectorOf(nearest.ToWeights)) {
				t.Errorf("%s: %v has the weights %v, not %v", name, point, nearest.ToWeights, weights.Estimate())
			}
			least, _ := r.Least(box)
			if want := enclosure.Fast.Of(point.Dot(shape.Oracle(s)(point))); !least.Overlaps(want) {
				t.Errorf("%s: the least value for %v is %s, not %s", name, point, want.Text(17), least.Text(17))
			}
		}
		if outside == 0 || outside == trials {
			t.Errorf("%s: %d points are outside", name, outside)
		}
	}
}

func TestAtomsAreRecognised(t *testing.T) {
	for _, spec := range []string{"cube:3", "birkhoff:3", "permutahedron:4", "ksparse:4,2", "spanningtree:4"} {
		s := sampleShapes(t)[spec]
		atoms, _ := shape.Atoms(s) // all of them are small
		r := New(s, nil, enclosure.Fast)
		for _, atom := range atoms[1:] {
			middle := atom.Add(atoms[0]).Scale(big.NewRat(1, 2))
			if !r.ShowsAtom(enclosure.Fast.VectorOf(atom)) || r.ShowsAtom(enclosure.Fast.VectorOf(middle)) {
				t.Errorf("%s: wrong about %v or %v", spec, atom, middle)
			}
		}
	}
}
