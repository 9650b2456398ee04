package shape

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// An Edge leads from one node of a graph to another.
type Edge[Node comparable] struct {
	From, To Node
}

// Paths is the shape whose atoms are the paths from a source to a sink in an acyclic
// graph, as 0/1 vectors in the order of the edges. The atoms are in depth-first
// order: at each node the earlier edge comes first.
type Paths struct {
	edges        []Edge[int] // with the nodes numbered so that every edge leads up
	nodes        int
	source, sink int

	used  []int // the edges that are on some path, by increasing From
	count *big.Int
}

// NewPaths returns the paths of a graph. Edges may be parallel, and one that is on no
// path is a coordinate that is always 0.
func NewPaths[Node comparable](edges []Edge[Node], source, sink Node) (*Paths, error) {
	if err := checkCoordinates(len(edges)); err != nil {
		return nil, fmt.Errorf("edges: %w", err)
	}
	if source == sink {
		return nil, errors.New("the source and the sink are the same node")
	}
	number, err := numberUpwards(edges)
	if err != nil {
		return nil, err
	}
	if _, known := number[source]; !known {
		return nil, fmt.Errorf("the source, %.40v, is on no edge", fmt.Sprint(source))
	}
	if _, known := number[sink]; !known {
		return nil, fmt.Errorf("the sink, %.40v, is on no edge", fmt.Sprint(sink))
	}
	p := &Paths{nodes: len(number), source: number[source], sink: number[sink]}
	for _, e := range edges {
		p.edges = append(p.edges, Edge[int]{From: number[e.From], To: number[e.To]})
	}
	p.findUsedEdges()
	if len(p.used) == 0 {
		return nil, fmt.Errorf("no path leads from the source, %.40v, to the sink, %.40v", fmt.Sprint(source), fmt.Sprint(sink))
	}
	p.count = p.countPaths()
	return p, nil
}

// numberUpwards numbers the nodes from 0 so that every edge leads up, by Kahn's
// method. The numbers depend on the order of the edges, and not on the nodes' names.
func numberUpwards[Node comparable](edges []Edge[Node]) (map[Node]int, error) {
	waitingFor := make(map[Node]int) // edges from nodes that have no number yet
	successors := make(map[Node][]Node)
	for _, e := range edges {
		waitingFor[e.To]++
		successors[e.From] = append(successors[e.From], e.To)
	}
	number := make(map[Node]int)
	var queue []Node
	admit := func(node Node) {
		if _, admitted := number[node]; !admitted && waitingFor[node] == 0 {
			number[node] = len(queue)
			queue = append(queue, node)
		}
	}
	for _, e := range edges {
		admit(e.From)
	}
	for i := 0; i < len(queue); i++ {
		for _, next := range successors[queue[i]] {
			waitingFor[next]--
			admit(next)
		}
	}
	return number, findCycle(edges, number)
}

// findCycle names an edge on a cycle, if some node got no number. Each such node has
// an edge from another, so following those backwards must come round.
func findCycle[Node comparable](edges []Edge[Node], number map[Node]int) error {
	edgeInto := make(map[Node]int)
	var node Node
	for i, e := range edges {
		if _, numbered := number[e.From]; !numbered {
			edgeInto[e.To] = i
			node = e.From
		}
	}
	if len(edgeInto) == 0 {
		return nil
	}
	for range edges {
		node = edges[edgeInto[node]].From
	}
	i := edgeInto[node]
	return fmt.Errorf("the graph has a cycle, through edge %d (from %.40v to %.40v)",
		i+1, fmt.Sprint(edges[i].From), fmt.Sprint(edges[i].To))
}

func (p *Paths) findUsedEdges() {
	order := upTo(len(p.edges))
	slices.SortStableFunc(order, func(i, j int) int { return p.edges[i].From - p.edges[j].From })
	afterSource := make([]bool, p.nodes)
	afterSource[p.source] = true
	for _, i := range order {
		e := p.edges[i]
		afterSource[e.To] = afterSource[e.To] || afterSource[e.From]
	}
	beforeSink := make([]bool, p.nodes)
	beforeSink[p.sink] = true
	for _, i := range slices.Backward(order) {
		e := p.edges[i]
		beforeSink[e.From] = beforeSink[e.From] || beforeSink[e.To]
	}
	p.used = slices.DeleteFunc(order, func(i int) bool { return !afterSource[p.edges[i].From] || !beforeSink[p.edges[i].To] })
}

func (p *Paths) countPaths() *big.Int {
	pathsTo := make([]big.Int, p.nodes)
	pathsTo[p.source].SetInt64(1)
	behind := 0 // the counts below this node are spent, and may be long
	for _, i := range p.used {
		e := p.edges[i]
		for ; behind < e.From; behind++ {
			pathsTo[behind] = big.Int{}
		}
		pathsTo[e.To].Add(&pathsTo[e.To], &pathsTo[e.From])
	}
	return &pathsTo[p.sink]
}

// Graph returns the edges in their given order, with the nodes numbered afresh from
// 0 so that every edge leads up.
func (p *Paths) Graph() (edges []Edge[int], source, sink int) { return p.edges, p.source, p.sink }

// UsedEdges returns the indices of the edges that are on some path. Each comes after
// all those that can precede it on a path.
func (p *Paths) UsedEdges() []int { return p.used }

// Coordinates implements [Shape].
func (p *Paths) Coordinates() int { return len(p.edges) }

// Count implements [Shape].
func (p *Paths) Count() *big.Int { return p.count }

func (p *Paths) String() string {
	return fmt.Sprintf("a path polytope in R^%d", len(p.edges))
}

func (p *Paths) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		leaving := make([][]int, p.nodes)
		for _, i := range p.used {
			leaving[p.edges[i].From] = append(leaving[p.edges[i].From], i)
		}
		zero := rationals.zero
		one := rationals.one
		path := origin(len(p.edges))
		var continueFrom func(node int) (more bool)
		continueFrom = func(node int) bool {
			if node == p.sink {
				return yield(slices.Clone(path))
			}
			for _, i := range leaving[node] {
				path[i] = one
				if !continueFrom(p.edges[i].To) {
					return false
				}
				path[i] = zero
			}
			return true
		}
		continueFrom(p.source)
	}
}

// cheapestPath returns the edges of a path of least total cost.
func cheapestPath[T any](a arithmetic[T], p *Paths, cost []T) []int {
	const none = -1
	distance := a.zeros(p.nodes)
	lastEdge := slices.Repeat([]int{none}, p.nodes)
	for _, i := range p.used {
		e := p.edges[i]
		through := a.add(distance[e.From], cost[i])
		if lastEdge[e.To] == none || a.compare(through, distance[e.To]) < 0 {
			distance[e.To] = through
			lastEdge[e.To] = i
		}
	}
	var path []int
	for node := p.sink; node != p.source; node = p.edges[lastEdge[node]].From {
		path = append(path, lastEdge[node])
	}
	return path
}
