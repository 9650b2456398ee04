package parallel

import (
	"slices"
	"sync"
)

// Sort is [slices.SortFunc] on several goroutines. No two values may compare equal,
// or the result would depend on their number.
func Sort[T any](jobs int, values []T, compare func(a, b T) int) {
	const fewest = 1 << 10 // that are worth a goroutine
	if jobs = Jobs(jobs); jobs == 1 || len(values) < 2*fewest {
		slices.SortFunc(values, compare)
		return
	}
	middle := len(values) * (jobs / 2) / jobs
	left, right := slices.Clone(values[:middle]), values[middle:]
	var group sync.WaitGroup
	group.Go(func() { Sort(jobs/2, left, compare) })
	group.Go(func() { Sort(jobs-jobs/2, right, compare) })
	group.Wait()
	// Once the left half is used up, the rest of the right is in place.
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && compare(right[0], left[0]) < 0 {
			values[i], right = right[0], right[1:]
		} else {
			values[i], left = left[0], left[1:]
		}
	}
}
