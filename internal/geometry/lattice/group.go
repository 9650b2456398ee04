package lattice

import (
	"encoding/binary"
	"slices"
)

// A permutation maps cutter c to p[c].
type permutation []int32

// A group is given by generators, none of them the identity.
type group []permutation

// onCutters turns symmetries of the points into permutations of the cutters.
func (l *Lattice) onCutters(symmetries [][]int32) group {
	var g group
	if l.Up || len(symmetries) == 0 {
		for _, s := range symmetries {
			if permutation(s).firstMoved(0) < len(s) {
				g = append(g, s)
			}
		}
		return g
	}
	facets := transpose(l.cuttersOf, l.cutters)
	set := make([]uint64, (len(l.cuttersOf)+63)/64)
	key := func(facet []int32, image func(int32) int32) string {
		clear(set)
		for _, p := range facet {
			set[image(p)>>6] |= 1 << (image(p) & 63)
		}
		text, _ := binary.Append(nil, binary.LittleEndian, set)
		return string(text)
	}
	index := make(map[string]int32, len(facets))
	for f, facet := range facets {
		index[key(facet, func(p int32) int32 { return p })] = int32(f)
	}
	for _, s := range symmetries {
		p := make(permutation, len(facets))
		for f, facet := range facets {
			p[f] = index[key(facet, func(p int32) int32 { return s[p] })]
		}
		if p.firstMoved(0) < len(p) {
			g = append(g, p)
		}
	}
	return g
}

func (p permutation) firstMoved(from int) int {
	for from < len(p) && int(p[from]) == from {
		from++
	}
	return from
}

func (p permutation) inverse() permutation {
	inverse := make(permutation, len(p))
	for c, image := range p {
		inverse[image] = int32(c)
	}
	return inverse
}

// then replaces p by p followed by q.
func (p permutation) then(q permutation) permutation {
	for c, image := range p {
		p[c] = q[image]
	}
	return p
}

// An orbit is a set of children that the group maps to one another. A child is
// named by the index of its class of cutters.
type orbit struct {
	classes []int // the first is the least
	group   group
	steps   []int // steps[i·len(group)+k] is the position of group[k]'s image of classes[i]
}

// orbits partitions classes, which the group must permute.
func (g group) orbits(classes [][]int32, cutters int) []orbit {
	classOf, position := make([]int, cutters), slices.Repeat([]int{-1}, len(classes))
	for k, class := range classes {
		for _, c := range class {
			classOf[c] = k
		}
	}
	var orbits []orbit
	for k := range classes {
		if position[k] >= 0 {
			continue
		}
		o := orbit{classes: []int{k}, group: g}
		position[k] = 0
		for i := 0; i < len(o.classes); i++ {
			for _, p := range g {
				image := classOf[p[classes[o.classes[i]][0]]]
				if position[image] < 0 {
					position[image], o.classes = len(o.classes), append(o.classes, image)
				}
				o.steps = append(o.steps, position[image])
			}
		}
		orbits = append(orbits, o)
	}
	return orbits
}

// stabiliser returns the subgroup that fixes the orbit's first child, by
// Schreier's lemma: go out to each child, take one step, and come back.
func (o orbit) stabiliser() group {
	if len(o.classes) == 1 {
		return o.group
	}
	out, back := make([]permutation, len(o.classes)), make([]permutation, len(o.classes))
	out[0] = make(permutation, len(o.group[0]))
	for c := range out[0] {
		out[0][c] = int32(c)
	}
	back[0] = out[0]
	var kept sieve
	loop := make(permutation, len(out[0]))
	for at, to := range o.steps {
		copy(loop, out[at/len(o.group)])
		loop.then(o.group[at%len(o.group)])
		if out[to] == nil {
			out[to], back[to] = slices.Clone(loop), loop.inverse()
		} else {
			kept.add(loop.then(back[to]))
		}
	}
	return kept.group
}

// A sieve is Sims's filter. It keeps at most one generator for each first moved
// cutter and its image, without changing the group generated.
type sieve struct {
	group    group
	inverses map[[2]int32]permutation
}

// add overwrites p.
func (s *sieve) add(p permutation) {
	for c := p.firstMoved(0); c < len(p); c = p.firstMoved(c) {
		key := [2]int32{int32(c), p[c]}
		inverse, taken := s.inverses[key]
		if !taken {
			if s.inverses == nil {
				s.inverses = make(map[[2]int32]permutation)
			}
			s.inverses[key], s.group = p.inverse(), append(s.group, slices.Clone(p))
			return
		}
		p.then(inverse)
	}
}
