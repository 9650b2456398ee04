package cert

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"sync"
)

// This file is condition D9: the list has every facet of the root.
//
// It works in a pointed cone that some items generate, in which some faces are listed as
// sets of items. Either the items are the root's points and the listed faces are the
// proof's facets, or the other way round. The rank of a face is its dimension as a cone.
//
// Each step rests on this. Let L be a list of proper faces of a cone X, and let the pivot
// be any item of X. Call the maximal members of L that miss the pivot its targets. Suppose
// that there is a target, and that each target C is a facet of X and is surrounded: every
// facet of C is C's intersection with a member of L that has an item outside C. Then L has
// every facet of X.
//
// For a ridge lies in just two facets, so L has every neighbour of a target. The facets
// that miss the pivot are connected through ridges, so they are all targets. And every
// other facet is a neighbour of one of them.
//
// To see that C is surrounded, take the same step with C and those intersections. The
// recursion ends at simplices, and most faces are never met, since they hold a pivot.
// docs/certificate.md has the full proof, as the induction step of its lemma.

// A listedFace is a face of the cone.
type listedFace struct {
	items bitSet
	size  int32 // of items
	index int32 // in the incidence, for the faces that come from there
}

// checkComplete is condition D9. A shard checks its share of the targets.
func (g *geometry) checkComplete(ctx context.Context, lists *incidence, work workload) error {
	if g.dimension == 0 {
		return nil
	}
	// Faces with few items are the nearest to being simplices.
	itemsOf, facesOf, symmetries := lists.positionsOf, lists.facetsOf, lists.onFacets
	facesAreFacets := lists.countOnBoundary() <= len(lists.positionsOf)
	if !facesAreFacets {
		itemsOf, facesOf, symmetries = lists.facetsOf, lists.positionsOf, lists.onPositions
	}
	faces, items := listFaces(itemsOf, facesOf, g.dimension)
	targets := chooseTargets(faces, items, orbitLabels(symmetries, len(itemsOf)))
	if len(targets) == 0 {
		return reject("D9", "the list of facets is incomplete")
	}

	const piecesPerShard = 64
	pieces := min(piecesPerShard*work.shard.Count, len(targets))
	surrounders := sync.Pool{New: func() any { return newSurrounder(ctx, g.dimension) }}
	return forEach(ctx, work.jobs, pieces, func(i int) error {
		if i%work.shard.Count != work.shard.Index {
			return nil
		}
		piece := targets[i*len(targets)/pieces : (i+1)*len(targets)/pieces]
		s := surrounders.Get().(*surrounder)
		defer surrounders.Put(s)
		err := s.checkEach(piece, faces, g.dimension)
		if !errors.Is(err, errNotSurrounded) {
			return err
		}
		positions := []int32{s.culprit}
		if facesAreFacets {
			positions = itemsOf[s.culprit]
		}
		return reject("D9", "the list of facets is incomplete around the atoms %s", g.describe(g.at(positions)))
	})
}

// listFaces returns the faces that have enough items to be of the given rank, and the
// number of items that lie in any face. It renumbers these, those in the most faces
// first. The first item of a face is then an extreme ray, which makes a good pivot.
func listFaces(itemsOf, facesOf [][]int32, rank int) (faces []listedFace, items int) {
	order := slices.DeleteFunc(upTo(len(facesOf)), func(item int32) bool { return len(facesOf[item]) == 0 })
	slices.SortStableFunc(order, func(a, b int32) int { return len(facesOf[b]) - len(facesOf[a]) })
	numberOf := make([]int, len(facesOf))
	for number, item := range order {
		numberOf[item] = number
	}
	faces = make([]listedFace, 0, len(itemsOf))
	for index, own := range itemsOf {
		if len(own) < rank {
			continue
		}
		face := listedFace{items: make(bitSet, wordsFor(len(order))), size: int32(len(own)), index: int32(index)}
		for _, item := range own {
			face.items.add(numberOf[item])
		}
		faces = append(faces, face)
	}
	return faces, len(order)
}

// chooseTargets returns one face of each orbit that has a face without the pivot. The
// pivot is outside a largest face, so at least one of them is maximal. Faces that are
// alike are next to each other.
func chooseTargets(faces []listedFace, items int, orbitOf []int32) []listedFace {
	if len(faces) == 0 {
		return nil
	}
	largest := slices.MaxFunc(faces, func(a, b listedFace) int { return cmp.Compare(a.size, b.size) })
	if int(largest.size) == items {
		return nil // no item lies in every facet of a cone
	}
	pivot := 0
	for largest.items.has(pivot) {
		pivot++
	}
	var targets []listedFace
	chosen := make([]bool, len(orbitOf))
	for _, face := range faces {
		if orbit := orbitOf[face.index]; !face.items.has(pivot) && !chosen[orbit] {
			chosen[orbit] = true
			targets = append(targets, face)
		}
	}
	slices.SortFunc(targets, func(a, b listedFace) int {
		return cmp.Or(a.items.compare(b.items), cmp.Compare(a.index, b.index))
	})
	return targets
}

var errNotSurrounded = errors.New("a face is not surrounded")

// A surrounder is one goroutine's state in showing that faces are surrounded.
type surrounder struct {
	ctx     context.Context
	byRank  []cutStore     // for the face of each rank that is being checked
	spare   [][]listedFace // memory for checkEach's shortened lists
	culprit int32          // after a failure, the index of the outermost face

	proved      map[string]bool // lists that have all the facets of their union
	provedBytes int
}

func newSurrounder(ctx context.Context, rank int) *surrounder {
	return &surrounder{ctx: ctx, byRank: make([]cutStore, rank+1), proved: make(map[string]bool)}
}

// A cutStore is the memory for one face's intersections with others.
type cutStore struct {
	cuts, targets []listedFace
	words         []uint64
}

// checkEach calls check for each target. It halves the targets again and again, and
// drops the members of the list that share too few items with a whole half to cut out a
// facet of any face in it.
func (s *surrounder) checkEach(targets, list []listedFace, rank int) error {
	const few = 4
	if len(targets) <= few {
		for _, target := range targets {
			if err := s.check(target, list, rank); err != nil {
				s.culprit = target.index
				return err
			}
		}
		return nil
	}
	union := make(bitSet, len(targets[0].items))
	for _, target := range targets {
		for i, x := range target.items {
			union[i] |= x
		}
	}
	near := s.borrowList()
	defer func() { s.spare = append(s.spare, near) }()
	for _, other := range list {
		if union.countCommon(other.items) >= rank-1 {
			near = append(near, other)
		}
	}
	half := len(targets) / 2
	if err := s.checkEach(targets[:half], near, rank); err != nil {
		return err
	}
	return s.checkEach(targets[half:], near, rank)
}

func (s *surrounder) borrowList() []listedFace {
	if len(s.spare) == 0 {
		return nil
	}
	last := len(s.spare) - 1
	list := s.spare[last]
	s.spare = s.spare[:last]
	return list[:0]
}

// check shows that a face, whose rank is known to be at most the given one, has that
// rank and is surrounded in the list. It passes over a face that is not maximal there.
func (s *surrounder) check(face listedFace, list []listedFace, rank int) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	store := &s.byRank[rank]
	if !store.intersect(face, list, rank) {
		return nil
	}
	children := keepMaximal(store.cuts)
	if int(face.size) == rank {
		// Each cut lacks exactly one item. If every item is lacked by one, then every
		// subset is a face: this is a simplex, and the cuts are its facets.
		if len(children) < rank {
			return errNotSurrounded
		}
		return nil
	}

	pivot := face.items.first()
	store.targets = store.targets[:0]
	for _, child := range children {
		if !child.items.has(pivot) {
			store.targets = append(store.targets, child)
		}
	}
	if len(store.targets) == 0 {
		return errNotSurrounded
	}
	const nearlySimplex = 4 // with fewer items to spare, a proof is cheaper than a record of it
	if int(face.size)-rank < nearlySimplex {
		return s.checkEach(store.targets, children, rank-1)
	}
	return s.checkOnce(face, store.targets, children, rank)
}

// checkOnce is checkEach for the targets of a face, unless that has passed before with
// the same children. Many paths can lead to one face.
func (s *surrounder) checkOnce(face listedFace, targets, children []listedFace, rank int) error {
	key := binary.LittleEndian.AppendUint64(nil, uint64(rank))
	for _, member := range append([]listedFace{face}, children...) {
		for _, x := range member.items {
			key = binary.LittleEndian.AppendUint64(key, x)
		}
	}
	if s.proved[string(key)] {
		return nil
	}
	if err := s.checkEach(targets, children, rank-1); err != nil {
		return err
	}
	s.provedBytes += len(key)
	if s.provedBytes > maxRememberedBytes {
		clear(s.proved)
		s.provedBytes = len(key)
	}
	s.proved[string(key)] = true
	return nil
}

// intersect sets the cuts to the face's intersections with those members of the list
// that have an item outside it, leaving out any that is too small to be a facet of it.
// It reports whether the face is maximal in the list.
func (c *cutStore) intersect(face listedFace, list []listedFace, rank int) bool {
	c.cuts = c.cuts[:0]
	c.words = c.words[:0]
	for _, other := range list {
		common := int32(face.items.countCommon(other.items))
		if int(common) < rank-1 || common == other.size {
			continue
		}
		if common == face.size {
			return false
		}
		start := len(c.words)
		for i, x := range face.items {
			c.words = append(c.words, x&other.items[i])
		}
		c.cuts = append(c.cuts, listedFace{items: c.words[start:], size: common})
	}
	return true
}

// keepMaximal overwrites cuts with the maximal ones, each once and largest first.
func keepMaximal(cuts []listedFace) []listedFace {
	slices.SortFunc(cuts, func(a, b listedFace) int {
		if a.size != b.size {
			return int(b.size - a.size)
		}
		return a.items.compare(b.items)
	})
	kept := cuts[:0]
	larger := 0 // how many of those kept are larger than this cut
	for _, cut := range cuts {
		if len(kept) > 0 {
			last := kept[len(kept)-1]
			if last.size > cut.size {
				larger = len(kept)
			} else if slices.Equal(last.items, cut.items) {
				continue
			}
		}
		holds := func(other listedFace) bool { return cut.items.isWithin(other.items) }
		if !slices.ContainsFunc(kept[:larger], holds) {
			kept = append(kept, cut)
		}
	}
	return kept
}
