// Package workformat holds the choices that are FILE FORMAT, although they look like
// tuning.
//
// Checkpoints and shard parts name the tasks of the walk by position, beside a digest
// of the list. A later release can resume or merge them only if it cuts the same
// question into the same list. So nothing here may change for files of version 1, and
// neither may these four orders, whose code refers to this package:
//
//   - Facets. The hull gives them in lexicographic order of their points, and the
//     search sorts that list, stably, by falling weight. The weight compared is the
//     rounded one, so the operations that compute it belong to the order.
//   - Generators. Package symmetry finds them in a fixed way. Their number enters
//     [TasksWanted], and the group that they generate decides which faces are walked.
//   - Children. They come by orbits, the smallest first and then by least cutter.
//     Certificates depend on this order too.
//   - Tasks. Those that are not split come by falling [TaskSize], and then in the order
//     in which they were made. The faces that were split follow, each as a task alone.
//
// TestWorkFormatIsPinned, in package verify, holds digests made by the first release.
package workformat

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math/bits"
)

// Version is that of the files whose tasks this package describes.
const Version = 1

const (
	// FewCutters is the number of open cutters at or below which a node drops its
	// symmetry, since walking all the nodes below is faster than finding their orbits.
	FewCutters = 9

	// SymmetryEffort bounds the multiplications that the search for symmetries spends
	// on dead ends, about a second's worth. Past it, the subgroup found so far is used.
	SymmetryEffort = 1 << 29

	// SmallTask is the [TaskSize] at or below which a task is not split.
	SmallTask = 1 << 6

	// SplitAtOnce is the number of the largest tasks that are split in one round.
	SplitAtOnce = 8
)

// WalksUp reports whether the walk starts from the vertices and not from the facets.
// It goes the way that has fewer cutters.
func WalksUp(pointsOnBoundary, facets int) bool { return pointsOnBoundary < facets }

// TaskSize guesses the number of nodes below one that has rank levels under it:
//
//	min(Σ C(openCutters, k) over k ≤ rank, items·2^rank, 2⁶²).
//
// Each such node is cut out by at most rank open cutters, and holds one of the items.
func TaskSize(items, openCutters, rank int) uint64 {
	const ceilingBits = 62
	const ceiling = 1 << ceilingBits
	byCutters := uint64(1)
	binomial := uint64(1)
	for k := 1; k <= min(rank, openCutters) && byCutters < ceiling; k++ {
		overflow, product := bits.Mul64(binomial, uint64(openCutters-k+1))
		binomial = product / uint64(k)
		if overflow != 0 {
			binomial = ceiling
		}
		byCutters += min(binomial, ceiling)
	}
	if bits.Len(uint(items))+rank >= ceilingBits {
		return min(byCutters, ceiling)
	}
	return min(byCutters, uint64(items)<<rank)
}

// TasksWanted returns the number of tasks at which splitting stops, given the [TaskSize]
// of the whole walk. It grows with the square root of the walk, so that both the cost of
// planning and the length of a task stay small beside the whole. Each generator is
// taken to halve the walk.
func TasksWanted(size uint64, generators int) int {
	const fewestBits, mostBits = 4, 16
	sizeBits := bits.Len64(size) - generators
	return 1 << min(max(sizeBits/2-2, fewestBits), mostBits)
}

// ShardOf returns the shard that does a task. Tasks come largest first, so they are
// dealt back and forth: 0, 1, …, shards−1, shards−1, …, 1, 0, and so on.
func ShardOf(task, shards int) int {
	round, place := task/shards, task%shards
	if round%2 == 1 {
		return shards - 1 - place
	}
	return place
}

// A Digest identifies a list of tasks.
type Digest struct {
	hash   hash.Hash
	buffer []byte
}

// NewDigest returns the digest of no tasks.
func NewDigest() *Digest { return &Digest{hash: sha256.New()} }

// Add appends a task: a byte that is 1 if its face stands alone, and then the number
// of its items and each of them, in 32 bits, little-endian.
func (d *Digest) Add(alone bool, items []int32) {
	encoded := d.buffer[:0]
	if alone {
		encoded = append(encoded, 1)
	} else {
		encoded = append(encoded, 0)
	}
	encoded = binary.LittleEndian.AppendUint32(encoded, uint32(len(items)))
	for _, item := range items {
		encoded = binary.LittleEndian.AppendUint32(encoded, uint32(item))
	}
	d.hash.Write(encoded)
	d.buffer = encoded
}

// String returns the SHA-256 of the tasks, in hexadecimal.
func (d *Digest) String() string { return hex.EncodeToString(d.hash.Sum(nil)) }
