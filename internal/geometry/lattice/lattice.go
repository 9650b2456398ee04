// Package lattice walks the faces of a polytope, each once, in memory that does
// not grow with their number. The method is Kliem and Stump's face iterator.
//
// The walk is the same from either end of the face lattice. A node is a set of
// items, and a cutter is a fixed set of items that nodes are intersected with.
// Going down, the items are points and the cutters are facets. Going up, the
// items are facets, each point cuts out those that hold it, and so smaller nodes
// are larger faces.
//
// The children of a node are its maximal proper intersections with cutters. Once
// a child has been walked its cutters are closed, and no later node may lie in a
// closed cutter. With a symmetry group, walking a child closes its whole orbit,
// and the walk below it goes on with its stabiliser.
package lattice

import (
	"cmp"
	"slices"
)

// A Lattice is the incidence of a polytope's points and facets.
type Lattice struct {
	Up        bool
	dimension int
	cutters   int
	cuttersOf [][]int32 // for each item, the cutters that hold it, in increasing order
	masks     []uint64  // the same as bits, if there are at most 64 cutters
}

// New returns the lattice of a polytope whose facets list their points in
// increasing order. It goes up when that takes fewer cutters.
func New(points, dimension int, facets [][]int32) *Lattice {
	facetsOf := transpose(facets, points)
	onBoundary := 0
	for _, list := range facetsOf {
		onBoundary += min(len(list), 1)
	}
	l := &Lattice{dimension: dimension, cutters: len(facets), cuttersOf: facetsOf}
	if onBoundary < len(facets) {
		l.Up, l.cutters, l.cuttersOf = true, points, facets
	}
	if l.cutters <= 64 {
		l.masks = make([]uint64, len(l.cuttersOf))
		for item, cutters := range l.cuttersOf {
			for _, c := range cutters {
				l.masks[item] |= 1 << c
			}
		}
	}
	return l
}

// transpose returns, for each of n values, the indices of the lists that hold it.
func transpose(lists [][]int32, n int) [][]int32 {
	counts, total := make([]int, n), 0
	for _, list := range lists {
		total += len(list)
		for _, x := range list {
			counts[x]++
		}
	}
	store, result := make([]int32, total), make([][]int32, n)
	for x, count := range counts {
		result[x], store = store[:0:count], store[count:]
	}
	for i, list := range lists {
		for _, x := range list {
			result[x] = append(result[x], int32(i))
		}
	}
	return result
}

// A Node stands for a face and the part of the walk below it.
type Node struct {
	items   []int32
	depth   int
	group   group
	lineage *lineage

	// Siblings share closedAt. A cutter is closed when its entry is below position.
	closedAt []int32
	position int32
	open     int // at most this many cutters are open
}

const (
	alwaysClosed = -1
	neverClosed  = 1<<31 - 1
)

// Root returns the node at which the walk starts, which is no proper face. The
// symmetries permute the points and must map facets to facets.
func (l *Lattice) Root(symmetries [][]int32) Node {
	root := Node{
		items:    make([]int32, len(l.cuttersOf)),
		group:    l.onCutters(symmetries),
		closedAt: slices.Repeat([]int32{neverClosed}, l.cutters),
		open:     l.cutters,
	}
	for i := range root.items {
		root.items[i] = int32(i)
	}
	return root
}

// With no more open cutters than this, walking every node below is faster than
// finding their orbits. The checker's walk then visits some of the same faces.
const fewCutters = 9

// children returns the nodes below n that the walk visits. It works on lists, so
// unlike a Walker's bit sets it needs no table of all cutters by all items.
func (l *Lattice) children(n Node) []Node {
	store := make([]int32, 2*l.cutters)
	sizes, closedAt, open, total := store[:l.cutters], store[l.cutters:], 0, 0
	for _, item := range n.items {
		for _, c := range l.cuttersOf[item] {
			sizes[c]++
		}
	}
	isOpenCut := func(c int) bool { return closedAt[c] == neverClosed && sizes[c] > 0 && int(sizes[c]) < len(n.items) }
	for c, size := range sizes {
		if closedAt[c] = alwaysClosed; n.closedAt[c] >= n.position {
			closedAt[c] = neverClosed
		}
		if isOpenCut(c) {
			open, total = open+1, total+int(size)
		}
	}
	if open == 0 {
		return nil
	}
	cuts, store := make([][]int32, l.cutters), make([]int32, total)
	for c, size := range sizes {
		if isOpenCut(c) {
			cuts[c], store = store[:0:size], store[size:]
		}
	}
	for _, item := range n.items {
		for _, c := range l.cuttersOf[item] {
			if cuts[c] != nil {
				cuts[c] = append(cuts[c], item)
			}
		}
	}
	classes := l.openClasses(cuts, sizes, len(n.items))
	orbits := n.group.orbits(classes, l.cutters)
	slices.SortStableFunc(orbits, func(a, b orbit) int { return cmp.Compare(len(a.classes), len(b.classes)) })

	children := make([]Node, len(orbits))
	for k, o := range orbits {
		first := classes[o.classes[0]]
		children[k] = Node{cuts[first[0]], n.depth + 1, nil, n.lineage, closedAt, int32(k), open - len(first)}
		if children[k].open > fewCutters {
			children[k].group = o.stabiliser()
		}
		if len(o.classes) > 1 {
			children[k].lineage = &lineage{n.lineage, make([]int32, len(o.classes))}
			for i, class := range o.classes {
				children[k].lineage.cutters[i] = classes[class][0]
			}
		}
		for _, class := range o.classes {
			for _, c := range classes[class] {
				closedAt[c] = int32(k)
				open--
			}
		}
	}
	return children
}

// openClasses groups the cutters that cut out the same child, for each child that
// lies in no closed cutter. The classes are in order of their least cutters.
func (l *Lattice) openClasses(cuts [][]int32, sizes []int32, items int) [][]int32 {
	var classes [][]int32
next:
	for c, cut := range cuts {
		if cut == nil {
			continue
		}
		var class []int32
		for _, other := range l.cuttersOf[cut[0]] {
			size := int(sizes[other])
			if size < len(cut) || size == items || int(other) != c && !l.holdsAll(other, cut) {
				continue
			}
			if size > len(cut) || cuts[other] == nil || int(other) < c {
				continue next
			}
			class = append(class, other)
		}
		classes = append(classes, class)
	}
	return classes
}

func (l *Lattice) holdsAll(cutter int32, items []int32) bool {
	for _, item := range slices.Backward(items) {
		if l.masks != nil {
			if l.masks[item]>>cutter&1 == 0 {
				return false
			}
		} else if _, held := slices.BinarySearch(l.cuttersOf[item], cutter); !held {
			return false
		}
	}
	return true
}
