package hull

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// maxIncidences bounds facets times dimension, which takes several gigabytes. A hull
// that passes it would most likely go on to exhaust the machine's memory.
const maxIncidences = 1 << 27

// none stands for no point, ridge or cell.
const none = -1

// A cell is a facet of the hull of the points inserted so far.
type cell struct {
	plane      intvec.Packed
	members    []int32 // the inserted points on it, in order of insertion
	neighbours []*cell
	waiting    int32 // the first of the points that wait on it; builder.nextWaiting has the rest

	// These describe it as the point being inserted sees it, if seenBy is that point.
	seenBy    int32
	side      int32 // the sign of the plane there
	lastRidge int32 // its last on the horizon

	index int32      // among the cells that the linker compares
	set   *memberSet // kept by the linker, if there are many members
}

// A builder numbers the points in their order of insertion.
type builder struct {
	points    []intvec.Vec
	dimension int
	jobs      int
	limit     int // on cells

	cells   int
	anyCell *cell
	removed []*cell // their storage serves for new ones

	waitsOn     []*cell // for each point, a cell that it is beyond; nil once it is inside
	nextWaiting []int32 // for each point, the next that waits on the same cell

	filter *filter
	view   view
	pairer pairer
	linker linker
}

// build inserts points, of which the first make a simplex. It returns the facets with
// their planes and the inserted points on them.
func build(ctx context.Context, points []intvec.Vec, options Options) ([]Facet, error) {
	dimension := points[0].Len() - 1
	b := &builder{
		points:      points,
		dimension:   dimension,
		jobs:        options.Jobs,
		limit:       maxIncidences / dimension,
		waitsOn:     make([]*cell, len(points)),
		nextWaiting: make([]int32, len(points)),
		filter:      newFilter(points),
		pairer:      newPairer(len(points), dimension),
		linker:      newLinker(len(points), dimension),
	}
	if options.Limit > 0 {
		b.limit = min(b.limit, options.Limit)
	}
	if err := b.startWithSimplex(ctx); err != nil {
		return nil, err
	}
	for p := range int32(len(points)) {
		if b.waitsOn[p] == nil {
			continue
		}
		if err := b.insert(ctx, p); err != nil {
			return nil, err
		}
		if options.Progress != nil {
			options.Progress(b.cells)
		}
	}
	return collect(b.anyCell, b.cells), nil
}

// startWithSimplex builds the hull of the first dimension+1 points. With those as the
// columns of X, reducing [X | I] to [I | X⁻¹] gives all its planes at once: row i of the
// inverse is 1 at point i and 0 at the others.
func (b *builder) startWithSimplex(ctx context.Context) error {
	n := b.dimension + 1
	var system intvec.Echelon
	for j := range n {
		entries := make([]intvec.Int, 2*n)
		for i := range n {
			entries[i] = b.points[i].At(j)
		}
		entries[n+j] = intvec.Of(1)
		if _, err := system.Extend(ctx, intvec.New(entries)); err != nil {
			return err
		}
	}
	cells := make([]*cell, n)
	for k, row := range system.Rows {
		c := new(cell)
		b.reset(c, intvec.Build(n, func(j int) intvec.Int { return row.At(n + j) }).Primitive().Pack())
		for p := range n {
			if p != system.Pivots[k] {
				c.members = append(c.members, int32(p))
			}
		}
		cells[k] = c
	}
	for k, c := range cells {
		c.neighbours = slices.Concat(cells[:k], cells[k+1:])
	}
	b.view.around = cells
	for p := n; p < len(b.points); p++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.assign(int32(p))
	}
	b.anyCell = cells[0]
	b.cells = n
	return nil
}

// reset makes c a cell with the given plane and nothing else, keeping its storage.
func (b *builder) reset(c *cell, plane intvec.Packed) {
	*c = cell{
		plane:      plane,
		members:    slices.Grow(c.members[:0], b.dimension),
		neighbours: slices.Grow(c.neighbours[:0], b.dimension),
		waiting:    none,
		seenBy:     none,
	}
}

// spareCell returns a cell to be reset.
func (b *builder) spareCell() *cell {
	if len(b.removed) == 0 {
		return new(cell)
	}
	last := len(b.removed) - 1
	c := b.removed[last]
	b.removed = b.removed[:last]
	return c
}

// remove keeps a cell's storage, unless it has far outgrown that of a new cell.
func (b *builder) remove(c *cell) {
	c.plane = ""
	if cap(c.neighbours) > 4*b.dimension {
		c.neighbours = nil
	}
	b.removed = append(b.removed, c)
}

// assign lets p wait on the first of the view's cells around that it is beyond, if there is one.
func (b *builder) assign(p int32) {
	v := &b.view
	b.waitsOn[p] = nil
	for i, c := range v.around {
		if i == len(v.probes) {
			v.probes = append(v.probes, b.filter.newProbe(c.plane.Unpack()))
		}
		if b.filter.sign(&v.probes[i], p) < 0 {
			b.waitsOn[p] = c
			b.nextWaiting[p] = c.waiting
			c.waiting = p
			return
		}
	}
}

// collect goes through the graph of count cells from one of them.
func collect(first *cell, count int) []Facet {
	const collected = -2 // in place of a point
	first.seenBy = collected
	cells := append(make([]*cell, 0, count), first)
	for i := 0; i < len(cells); i++ {
		for _, neighbour := range cells[i].neighbours {
			if neighbour.seenBy != collected {
				neighbour.seenBy = collected
				cells = append(cells, neighbour)
			}
		}
	}
	facets := make([]Facet, len(cells))
	for i, c := range cells {
		facets[i] = Facet{Plane: c.plane, Points: c.members}
	}
	return facets
}
