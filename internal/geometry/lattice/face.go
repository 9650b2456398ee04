package lattice

// A Face is the walk's view of one nonempty proper face. It and the slices that
// it returns are valid until the visitor returns.
type Face struct {
	lattice *Lattice
	depth   int
	lineage *lineage
	closure []int32 // the cutters that hold the node

	// The node's items are those of candidates that chosen picks, or all if it is nil.
	// Many visitors never ask for them, so they are listed only on demand.
	candidates []int32
	chosen     bitSet
	listed     []int32 // storage for the list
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
		return f.items()
	}
	return f.closure
}

// Points returns the points on the face, in no particular order.
func (f *Face) Points() []int32 {
	if f.lattice.Up {
		return f.closure
	}
	return f.items()
}

func (f *Face) items() []int32 {
	if f.chosen != nil {
		f.listed = f.chosen.pick(f.listed[:0], f.candidates)
		f.candidates = f.listed
		f.chosen = nil
	}
	return f.candidates
}
