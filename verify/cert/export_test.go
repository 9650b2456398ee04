package cert

import "context"

// CheckObserving checks a shard, and reports the facets of each face that it bounds.
func CheckObserving(ctx context.Context, c *Certificate, shard Shard, jobs int, observe func(facets []int32)) error {
	_, err := check(ctx, c, workload{jobs: jobs, shard: shard, observe: observe})
	return err
}
