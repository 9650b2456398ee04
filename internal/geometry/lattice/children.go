package lattice

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"example.com/polycond/internal/workformat"
)

// A Node stands for a face and the part of the walk below it.
type Node struct {
	items   []int32 // in increasing order
	path    []int32 // a cutter for each step from the root; the items are those in all of them
	group   group   // the symmetries that the walk below it uses
	lineage *lineage

	// Siblings share closedBy, which gives for each cutter the position of the sibling
	// that closes it. A cutter is closed here if that sibling comes earlier.
	closedBy []int32
	position int32
	open     int // at most this many cutters are open
}

// Entries of closedBy that name no sibling.
const (
	closedAbove = -1
	neverClosed = math.MaxInt32
)

func (n *Node) depth() int { return len(n.path) }

func (n *Node) isClosed(cutter int32) bool { return n.closedBy[cutter] < n.position }

// Root returns the node at which the walk starts, which is no proper face. The
// symmetries permute the points and must map facets to facets.
func (l *Lattice) Root(symmetries [][]int32) Node {
	return Node{
		items:    identity(len(l.cuttersOf)),
		group:    l.onCutters(symmetries),
		closedBy: slices.Repeat([]int32{neverClosed}, l.cutters),
		open:     l.cutters,
	}
}

// children returns the nodes below n that the walk visits: one for each orbit of the
// children that lie in no closed cutter. Their order is file format: see [workformat].
// Their items lie in *storage, which it grows as needed.
//
// If ctx ends, the nodes may lack some of their symmetries and must not be used.
func (l *Lattice) children(ctx context.Context, n Node, storage *[]int32) []Node {
	cuts := l.cutsOf(n, storage)
	if cuts.open == 0 {
		return nil
	}
	classes := l.childClasses(cuts)
	orbits := n.group.orbits(classes, l.cutters)
	slices.SortStableFunc(orbits, func(a, b orbit) int { return cmp.Compare(len(a.classes), len(b.classes)) })

	closedBy := slices.Repeat([]int32{neverClosed}, l.cutters)
	for c := range int32(l.cutters) {
		if n.isClosed(c) {
			closedBy[c] = closedAbove
		}
	}
	open := cuts.open
	children := make([]Node, len(orbits))
	for k, o := range orbits {
		class := classes[o.classes[0]]
		child := Node{
			items:    cuts.items[class[0]],
			path:     append(slices.Clip(n.path), class[0]),
			lineage:  n.lineage.through(o, classes),
			closedBy: closedBy,
			position: int32(k),
			open:     open - len(class),
		}
		if child.open > workformat.FewCutters {
			child.group = o.stabiliser(ctx)
		}
		children[k] = child
		for _, member := range o.classes {
			for _, c := range classes[member] {
				closedBy[c] = child.position
				open--
			}
		}
	}
	return children
}

// A cutList holds a node's intersection with each cutter.
type cutList struct {
	whole int       // the size of the node
	sizes []int32   // for every cutter
	items [][]int32 // for the open cutters that give a cut; nil for the others
	open  int       // the number of those
}

// cutsOf works on lists, so unlike a [Walker] it needs no table of cutters by items.
func (l *Lattice) cutsOf(n Node, storage *[]int32) cutList {
	cuts := cutList{whole: len(n.items), sizes: l.intersectionSizes(n.items)}
	isOpenCut := func(c int) bool {
		return !n.isClosed(int32(c)) && cuts.sizes[c] > 0 && int(cuts.sizes[c]) < cuts.whole
	}
	total := 0
	for c, size := range cuts.sizes {
		if isOpenCut(c) {
			cuts.open++
			total += int(size)
		}
	}
	if cuts.open == 0 {
		return cuts
	}
	cuts.items = make([][]int32, l.cutters)
	*storage = resize(*storage, total)
	store := *storage
	for c, size := range cuts.sizes {
		if isOpenCut(c) {
			cuts.items[c] = store[:0:size]
			store = store[size:]
		}
	}
	l.distribute(n.items, cuts.items)
	return cuts
}

// intersectionSizes returns how many of the items each cutter holds.
func (l *Lattice) intersectionSizes(items []int32) []int32 {
	sizes := make([]int32, l.cutters)
	for _, item := range items {
		if l.masks == nil {
			for _, c := range l.cuttersOf[item] {
				sizes[c]++
			}
			continue
		}
		for mask := l.masks[item]; mask != 0; mask &= mask - 1 {
			sizes[bits.TrailingZeros64(mask)]++
		}
	}
	return sizes
}

// distribute appends each item to the lists of its cutters, except those that are nil.
func (l *Lattice) distribute(items []int32, lists [][]int32) {
	if l.masks == nil {
		for _, item := range items {
			for _, c := range l.cuttersOf[item] {
				if lists[c] != nil {
					lists[c] = append(lists[c], item)
				}
			}
		}
		return
	}
	var wanted uint64
	for c, list := range lists {
		if list != nil {
			wanted |= 1 << c
		}
	}
	for _, item := range items {
		for mask := l.masks[item] & wanted; mask != 0; mask &= mask - 1 {
			c := bits.TrailingZeros64(mask)
			lists[c] = append(lists[c], item)
		}
	}
}

// childClasses returns a class for each child that lies in no closed cutter: the cutters
// that cut it out. The classes are in order of their least cutters.
func (l *Lattice) childClasses(cuts cutList) [][]int32 {
	var classes [][]int32
	for c, cut := range cuts.items {
		if cut == nil {
			continue
		}
		if class := l.classLedBy(int32(c), cuts); class != nil {
			classes = append(classes, class)
		}
	}
	return classes
}

// classLedBy returns the cutters that give the same cut as c. It returns nil if that cut
// is no child, or lies in a closed cutter, or is also given by a cutter before c.
func (l *Lattice) classLedBy(c int32, cuts cutList) []int32 {
	cut := cuts.items[c]
	var class []int32
	// A cutter that holds the cut holds its first item.
	for _, other := range l.cuttersOf[cut[0]] {
		size := int(cuts.sizes[other])
		if size < len(cut) || size == cuts.whole || other != c && !l.holdsAll(other, cut) {
			continue
		}
		isLarger := size > len(cut)
		isClosed := cuts.items[other] == nil
		if isLarger || isClosed || other < c {
			return nil
		}
		class = append(class, other)
	}
	return class
}
