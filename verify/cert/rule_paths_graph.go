package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A pathSet has as its atoms the paths from the source to the sink of a graph, as 0/1
// vectors in the order of the edges. Nodes and edges are numbered from 0.
type pathSet struct {
	edges        []arc
	nodes        int
	source, sink int
	used         []int // the edges that are on some path, by increasing tail
}

type arc struct {
	tail, head int
}

// parsePaths is condition Paths1: every edge leads to a higher node, so that there is no
// cycle, and some path leads from the source to a higher sink.
func parsePaths(s *Shape) (atomSet, error) {
	if len(s.Edges) > maxCoordinates {
		return nil, errTooManyCoordinates
	}
	highest := 2 * len(s.Edges)
	leadsUp := func(from, to int) bool { return 1 <= from && from < to && to <= highest }
	if !leadsUp(s.Source, s.Sink) {
		return nil, reject("Paths1", "the source and the sink are not two increasing nodes from 1 to %d", highest)
	}
	p := &pathSet{nodes: s.Sink, source: s.Source - 1, sink: s.Sink - 1}
	for i, ends := range s.Edges {
		if len(ends) != 2 || !leadsUp(ends[0], ends[1]) {
			return nil, reject("Paths1", "edge %d is not two increasing nodes from 1 to %d", i+1, highest)
		}
		p.edges = append(p.edges, arc{tail: ends[0] - 1, head: ends[1] - 1})
		p.nodes = max(p.nodes, ends[1])
	}
	p.findUsed()
	if len(p.used) == 0 {
		return nil, reject("Paths1", "no path leads from the source to the sink")
	}
	return p, nil
}

// findUsed goes forwards for what the source reaches, and then backwards from the sink.
func (p *pathSet) findUsed() {
	leaving := make([][]int, p.nodes)
	for i, e := range p.edges {
		leaving[e.tail] = append(leaving[e.tail], i)
	}
	reached := map[int]bool{p.source: true}
	var forwards []int
	for node, edges := range leaving {
		if reached[node] {
			for _, i := range edges {
				reached[p.edges[i].head] = true
			}
			forwards = append(forwards, edges...)
		}
	}
	leadsToSink := map[int]bool{p.sink: true}
	for _, i := range slices.Backward(forwards) {
		if e := p.edges[i]; leadsToSink[e.head] {
			leadsToSink[e.tail] = true
			p.used = append(p.used, i)
		}
	}
	slices.Reverse(p.used)
}

func (p *pathSet) String() string {
	return fmt.Sprintf("a path polytope in R^%d", len(p.edges))
}

func (p *pathSet) coordinates() int { return len(p.edges) }

func (p *pathSet) count() int64 {
	ways := make([]int64, p.nodes)
	ways[p.source] = 1
	for _, i := range p.used {
		e := p.edges[i]
		ways[e.head] = min(ways[e.head]+ways[e.tail], manyAtoms)
	}
	return ways[p.sink]
}

func (p *pathSet) has(x vector) bool {
	var path []int
	for i, entry := range x {
		if entry.Cmp(big.NewRat(1, 1)) == 0 {
			path = append(path, i)
		} else if entry.Sign() != 0 {
			return false
		}
	}
	slices.SortFunc(path, func(i, j int) int { return p.edges[i].tail - p.edges[j].tail })
	return p.isPath(path)
}

// isPath reports whether the edges exist and lead, in turn, from the source to the sink.
func (p *pathSet) isPath(edges []int) bool {
	node := p.source
	for _, i := range edges {
		if i < 0 || i >= len(p.edges) || p.edges[i].tail != node {
			return false
		}
		node = p.edges[i].head
	}
	return node == p.sink
}

func (p *pathSet) lowest(cost vector) *big.Rat {
	cheapest := make(vector, p.nodes)
	cheapest[p.source] = new(big.Rat)
	for _, i := range p.used {
		e := p.edges[i]
		through := new(big.Rat).Add(cheapest[e.tail], cost[i])
		if cheapest[e.head] == nil || through.Cmp(cheapest[e.head]) < 0 {
			cheapest[e.head] = through
		}
	}
	return cheapest[p.sink]
}

// diameterSquared is twice the edges of the longest path: two paths differ in no more.
func (p *pathSet) diameterSquared(context.Context, int) (*big.Rat, error) {
	minusTwos := slices.Repeat(vector{big.NewRat(-2, 1)}, len(p.edges))
	return new(big.Rat).Neg(p.lowest(minusTwos)), nil
}
