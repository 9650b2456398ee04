package lattice

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// A polytope is an incidence, with symmetries and the number of faces of each dimension.
type polytope struct {
	points, dimension int
	facets            [][]int32
	symmetries        [][]int32
	fVector           string
}

func (p polytope) lattice() *Lattice { return New(p.points, p.dimension, p.facets) }

func mapping(n int, image func(int) int) []int32 {
	images := make([]int32, n)
	for p := range images {
		images[p] = int32(image(p))
	}
	return images
}

// cube numbers its corners by their coordinates' bits.
func cube(d int, fVector string) polytope {
	p := polytope{points: 1 << d, dimension: d, facets: make([][]int32, 2*d), fVector: fVector}
	for corner := range p.points {
		for axis := range d {
			f := 2*axis + corner>>axis&1
			p.facets[f] = append(p.facets[f], int32(corner))
		}
	}
	flip := func(c int) int { return c ^ 1 }
	rotate := func(c int) int { return c>>1 | c&1<<(d-1) }
	p.symmetries = [][]int32{mapping(p.points, flip), mapping(p.points, rotate)}
	return p
}

// cross is the cube's dual.
func cross(d int, fVector string) polytope {
	flip := func(p int) int { return p ^ 1 }
	rotate := func(p int) int { return (p + 2) % (2 * d) }
	return polytope{
		points: 2 * d, dimension: d, facets: transpose(cube(d, "").facets, 1<<d),
		symmetries: [][]int32{mapping(2*d, flip), mapping(2*d, rotate)}, fVector: fVector,
	}
}

// prism has an n-gon at each end. With a large n, its incidence is too sparse for bit sets.
func prism(n int, fVector string) polytope {
	p := polytope{points: 2 * n, dimension: 3, fVector: fVector}
	for i := range int32(n) {
		j := (i + 1) % int32(n)
		p.facets = append(p.facets, slices.Sorted(slices.Values([]int32{i, j, int32(n) + i, int32(n) + j})))
	}
	p.facets = append(p.facets, identity(n), identity(2 * n)[n:])
	p.symmetries = [][]int32{mapping(2*n, func(i int) int { return i/n*n + (i+1)%n })}
	return p
}

// examples go both ways, with and without masks, and with sets of one word and of many.
func examples() map[string]polytope {
	return map[string]polytope{
		"segment": cube(1, "[2]"),
		"cube":    cube(3, "[8 12 6]"),
		"8-cube":  cube(8, "[256 1024 1792 1792 1120 448 112 16]"),
		"8-cross": cross(8, "[16 112 448 1120 1792 1792 1024 256]"),
		"prism":   prism(150, "[300 450 152]"),
		"pyramid with a point in its base and one inside": {
			points: 7, dimension: 3, fVector: "[5 8 5]",
			facets: [][]int32{{0, 1, 2, 3, 5}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 4}},
		},
	}
}

func skipNone([]int32, int) bool { return false }

// walked returns the dimension of each face of some tasks, and fails if one comes twice or has
// the wrong facets.
func walked(t *testing.T, p polytope, l *Lattice, tasks ...Task) map[string]int {
	t.Helper()
	faces := make(map[string]int)
	walker := l.NewWalker(func(f *Face) Step {
		points := slices.Sorted(slices.Values(f.Points()))
		key := fmt.Sprint(points)
		if _, isRepeated := faces[key]; isRepeated {
			t.Errorf("the face %v comes twice", points)
		}
		faces[key] = f.Dimension()
		var want []int32
		for i, facet := range p.facets {
			isOff := func(point int32) bool { return !slices.Contains(facet, point) }
			if !slices.ContainsFunc(points, isOff) {
				want = append(want, int32(i))
			}
		}
		if got := slices.Sorted(slices.Values(f.Facets())); !slices.Equal(got, want) {
			t.Errorf("the face %v has the facets %v, want %v", points, got, want)
		}
		return Continue
	})
	for _, task := range tasks {
		walker.Walk(t.Context(), task)
	}
	return faces
}

func TestWalkMeetsEveryFaceOnce(t *testing.T) {
	for name, p := range examples() {
		l := p.lattice()
		counts := make([]int, p.dimension)
		for _, dimension := range walked(t, p, l, Whole(l.Root(nil))) {
			counts[dimension]++
		}
		if fmt.Sprint(counts) != p.fVector {
			t.Errorf("%s: got %v, want %s", name, counts, p.fVector)
		}
	}
}

func TestTasksShareOutTheWalk(t *testing.T) {
	for name, p := range examples() {
		l := p.lattice()
		for _, symmetries := range [][][]int32{nil, p.symmetries} {
			tasks, err := l.Plan(t.Context(), l.Root(symmetries), 2, skipNone)
			if err != nil {
				t.Fatal(err)
			}
			if !maps.Equal(walked(t, p, l, tasks...), walked(t, p, l, Whole(l.Root(symmetries)))) {
				t.Errorf("%s with %d generators: the tasks have other faces than the whole walk", name, len(symmetries))
			}
		}
	}
}

func TestPlanIsTheSameWhetherOrNotTasksKeepTheirItems(t *testing.T) {
	l := cross(9, "").lattice()
	digest := func() string {
		tasks, err := l.Plan(t.Context(), l.Root(nil), 1, skipNone)
		if err != nil {
			t.Fatal(err)
		}
		return l.Digest(tasks)
	}
	if l.itemsOf == nil || examples()["prism"].lattice().itemsOf != nil {
		t.Fatal("the examples do not cover both kinds of lattice")
	}
	withSets := digest()
	l.itemsOf = nil
	if withLists := digest(); withLists != withSets {
		t.Errorf("the digests are %s and %s", withSets, withLists)
	}
}

func TestSymmetryShortensTheWalkAndKeepsTheCount(t *testing.T) {
	for name, p := range examples() {
		l := p.lattice()
		counts, err := l.Count(t.Context(), l.Root(p.symmetries))
		if err != nil || fmt.Sprint(counts) != p.fVector {
			t.Errorf("%s: got %v and %v, want %s", name, counts, err, p.fVector)
		}
		with, without := walked(t, p, l, Whole(l.Root(p.symmetries))), walked(t, p, l, Whole(l.Root(nil)))
		if p.symmetries != nil && len(with) >= len(without) {
			t.Errorf("%s: symmetry leaves %d of %d faces", name, len(with), len(without))
		}
	}
}

func TestSkipAndStop(t *testing.T) {
	l := cube(4, "").lattice()
	for step, want := range map[Step]int{Continue: 80, Skip: 8, Stop: 1} {
		visits := 0
		walker := l.NewWalker(func(*Face) Step {
			visits++
			return step
		})
		if isWhole := walker.Walk(t.Context(), Whole(l.Root(nil))); visits != want || isWhole == (step == Stop) {
			t.Errorf("step %d: %d visits and %v, want %d visits", step, visits, isWhole, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if counts, err := l.Count(ctx, l.Root(nil)); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped count gives %v and %v", counts, err)
	}
}

func TestTransposeBits(t *testing.T) {
	random := rand.NewPCG(1, 1)
	var before [64]uint64
	for i := range before {
		before[i] = random.Uint64()
	}
	after := before
	transposeBits(&after)
	for i := range 64 {
		for j := range 64 {
			if before[i]>>j&1 != after[j]>>i&1 {
				t.Fatalf("bit %d of word %d is misplaced", j, i)
			}
		}
	}
}
