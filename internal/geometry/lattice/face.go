package lattice

import (
	"math/bits"
	"slices"
)

// A Face is the walk's view of one nonempty proper face. It and the slices that
// it returns are valid until the visitor returns.
type Face struct {
	lattice *Lattice
	depth   int
	lineage *lineage
	closure []int32  // the cutters that hold the node
	items   []int32  // the node's items or, with set, the item behind each bit
	set     []uint64 // optional
	listed  []int32
}

// Dimension returns the face's dimension.
func (f *Face) Dimension() int {
	if f.lattice.Up {
		return f.depth - 1
	}
	return f.lattice.dimension - f.depth
}

// Facets returns the facets that hold the face. Going up, they are in increasing order.
func (f *Face) Facets() []int32 {
	if f.lattice.Up {
		return f.listItems()
	}
	return f.closure
}

// Points returns the points on the face, in no particular order.
func (f *Face) Points() []int32 {
	if f.lattice.Up {
		return f.closure
	}
	return f.listItems()
}

func (f *Face) listItems() []int32 {
	if f.set != nil {
		f.listed = appendItems(f.listed[:0], f.items, f.set)
		f.items, f.set = f.listed, nil
	}
	return f.items
}

func appendItems(dst, items []int32, set []uint64) []int32 {
	n := len(dst)
	dst = slices.Grow(dst, len(items))[:n+len(items)]
	for k, x := range set {
		for ; x != 0; x &= x - 1 {
			dst[n] = items[k<<6+bits.TrailingZeros64(x)]
			n++
		}
	}
	return dst[:n]
}
