package cert

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// Rate certificates rest on these methods. Each shape's atoms lie on a small grid, where
// trying every point lists them.
func TestShapesAgreeWithTheirLists(t *testing.T) {
	ball := Shape{Type: "l1_ball", Radii: []string{"1", "2"}}
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		shape  Shape
		values []int64
		count  int64
	}{
		{ball, []int64{-2, -1, 0, 1, 2}, 4},
		{Shape{Type: "box", Lower: []string{"0", "1", "-1"}, Upper: []string{"2", "1", "0"}}, []int64{-1, 0, 1, 2}, 4},
		{Shape{Type: "corner", Legs: []string{"1", "-2", "1"}}, []int64{-2, 0, 1, 2}, 4},
		{Shape{Type: "permutations", Of: []string{"2", "0", "0", "-1"}}, []int64{-1, 0, 1, 2}, 12},
		{Shape{Type: "permutations", Of: []string{"2", "2", "0"}, Signs: true}, []int64{-2, 0, 1, 2}, 12},
		{Shape{Type: "birkhoff", Order: 4}, []int64{0, 1}, 24},
		{Shape{Type: "paths", Edges: [][]int{{2, 4}, {1, 2}, {1, 2}, {1, 3}, {2, 3}, {3, 4}, {4, 5}}, Source: 1, Sink: 4}, []int64{0, 1}, 5},
		{Shape{Type: "moved", Original: &ball, Scale: "-1", Offset: []string{"1", "0"}}, []int64{-2, -1, 0, 1, 2}, 4},
		{Shape{Type: "product", Factors: []Shape{ball}, Repeat: 2, Axes: []int{3, 1, 2, 4}}, []int64{-2, -1, 0, 1, 2}, 16},
	} {
		set, err := parseShape(&c.shape)
		if err != nil {
			t.Fatal(err)
		}
		atoms := atomsOnGrid(set, c.values, nil)
		if set.count() != c.count || int64(len(atoms)) != c.count {
			t.Fatalf("%s counts %d atoms and has %d, want %d", set, set.count(), len(atoms), c.count)
		}
		list := &atomList{distinct: atoms}
		for range 50 {
			cost := zeros(set.coordinates())
			for _, x := range cost {
				x.SetFrac64(random.Int64N(19)-9, 1+random.Int64N(3))
			}
			if got, want := set.lowest(cost), list.lowest(cost); got.Cmp(want) != 0 {
				t.Errorf("%s: the least of %v is %v, want %v", set, cost, got, want)
			}
		}
		got, _ := set.diameterSquared(t.Context(), 1)
		want, _ := list.diameterSquared(t.Context(), 1)
		if got.Cmp(want) < 0 || got.Cmp(want) > 0 && c.shape.Type != "paths" {
			t.Errorf("%s: the squared diameter is %v, want %v", set, got, want)
		}
	}
}

func atomsOnGrid(set atomSet, values []int64, start vector) (atoms matrix) {
	if len(start) == set.coordinates() {
		if set.has(start) {
			return matrix{slices.Clone(start)}
		}
		return nil
	}
	for _, value := range values {
		atoms = append(atoms, atomsOnGrid(set, values, append(start, big.NewRat(value, 1)))...)
	}
	return atoms
}

func TestLeadingBitsNeverMisjudgeARatio(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	long := func(words int) *big.Int {
		x := big.NewInt(1)
		for range words {
			x.Add(x.Lsh(x, 60), big.NewInt(random.Int64N(1<<60)))
		}
		return x
	}
	for range 2000 {
		a, b, factor := long(12), long(random.IntN(12)), long(random.IntN(2))
		// c/d is a/b, but for a change anywhere from the last bit to the first.
		change := new(big.Int).Lsh(big.NewInt(random.Int64N(3)-1), uint(random.IntN(a.BitLen()-1)))
		c := change.Add(change, new(big.Int).Mul(a, factor))
		d := new(big.Int).Mul(b, factor)
		if want := new(big.Int).Mul(a, d).Cmp(new(big.Int).Mul(c, b)) > 0; isGreaterRatio(a, b, c, d) != want {
			t.Fatalf("%v/%v > %v/%v is %v", a, b, c, d, want)
		}
	}
}
