package parallel

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortOrdersAnyPermutation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, 2047, 2048, 10_001} {
		want := random.Perm(n)
		slices.Sort(want)
		reversed := slices.Clone(want)
		slices.Reverse(reversed)
		for _, jobs := range []int{1, 2, 3, 4096} {
			for _, values := range [][]int{random.Perm(n), slices.Clone(want), slices.Clone(reversed)} {
				if Sort(jobs, values, cmp.Compare); !slices.Equal(values, want) {
					t.Errorf("%d values on %d goroutines came out wrong", n, jobs)
				}
			}
		}
	}
}
