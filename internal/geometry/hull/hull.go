// Package hull computes the facets of a full-dimensional set of rational points.
//
// It is the beneath-beyond method without triangulation. The facet graph is kept
// up to date, and every point not yet inserted waits on one facet that it sees,
// as in Quickhull. Degenerate input needs no perturbation: a point on a facet's
// hyperplane joins that facet.
package hull

import (
	"context"
	"errors"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A Facet is a facet of the hull.
type Facet struct {
	Plane   intvec.Vec // normal, then constant term: 0 on the facet and positive inside
	Points  []int32    // all the points on it, in increasing order
	Nearest int32      // the first of the points off it that are nearest to its hyperplane
}

// ErrTooLarge reports a hull with more facets than its limit.
var ErrTooLarge = errors.New("the hull grows past the limit")

// Options tune a computation without changing its result.
type Options struct {
	Jobs     int
	Limit    int              // on the number of facets at any stage; 0 for as many as fit in memory
	Progress func(facets int) // optional
}

// maxIncidences bounds facets times dimension, which takes several gigabytes. A hull
// that passes it would most likely go on to exhaust the machine's memory.
const maxIncidences = 1 << 27

// A cell is a facet of the hull of the points inserted so far.
type cell struct {
	plane      intvec.Vec
	shadow     []float64 // see filter
	members    []int32   // the inserted points on it, in order of insertion
	neighbours []*cell
	waiting    []int32 // points that see it

	// The linker keeps the first inSet members as a bit set, where it needs one.
	set          []uint64
	inSet, index int32

	// The rest describes the point being inserted, if seen is that point.
	seen      int32
	side      int8  // the sign of the plane there
	lastRidge int32 // its last on the horizon, or −1
}

// A builder numbers the points in their order of insertion.
type builder struct {
	points       []intvec.Vec
	dimension    int
	filter       *filter
	sees         []*cell // for each point, a cell that it is beyond; nil once it is inside
	latest       *cell
	cells, limit int
	view         view
	pairer       pairer
	linker       linker
	jobs         int
}

// Facets returns the facets of distinct homogeneous points that span their space,
// of dimension at least 1, in lexicographic order of their points.
func Facets(ctx context.Context, points []intvec.Vec, options Options) ([]Facet, error) {
	order, err := insertionOrder(ctx, points)
	if err != nil {
		return nil, err
	}
	b := &builder{
		points:    intvec.Select(points, order),
		dimension: points[0].Len() - 1,
		sees:      make([]*cell, len(points)),
		jobs:      options.Jobs,
	}
	if b.limit = maxIncidences / b.dimension; options.Limit > 0 {
		b.limit = min(b.limit, options.Limit)
	}
	b.filter, b.pairer, b.linker = newFilter(b.points), newPairer(len(points), b.dimension), newLinker(len(points), b.dimension)
	if err := b.startWithSimplex(ctx); err != nil {
		return nil, err
	}
	for p := range b.points {
		if b.sees[p] == nil {
			continue
		}
		if err := b.insert(ctx, int32(p)); err != nil {
			return nil, err
		}
		if options.Progress != nil {
			options.Progress(b.cells)
		}
	}
	return b.finish(ctx, order)
}

// startWithSimplex builds the hull of the first dimension+1 points. Reducing
// [points | I] to [I | inverse] gives all its planes at once.
func (b *builder) startWithSimplex(ctx context.Context) error {
	n := b.dimension + 1
	var system intvec.Echelon
	for j := range n {
		if err := ctx.Err(); err != nil {
			return err
		}
		entries := make([]intvec.Int, 2*n)
		for i := range n {
			entries[i] = b.points[i].At(j)
		}
		entries[n+j] = intvec.Of(1)
		system.Add(intvec.New(entries))
	}
	cells := make([]*cell, n)
	for k, row := range system.Rows {
		plane := intvec.Build(n, func(j int) intvec.Int { return row.At(n + j) }).Primitive()
		cells[k] = &cell{plane: plane, shadow: b.filter.shadow(plane)}
		for i := range n {
			if i != system.Pivots[k] {
				cells[k].members = append(cells[k].members, int32(i))
			}
		}
	}
	for k, c := range cells {
		c.neighbours = slices.Delete(slices.Clone(cells), k, k+1)
	}
	for p := n; p < len(b.points); p++ {
		b.assign(int32(p), cells)
	}
	b.latest, b.cells = cells[0], n
	return nil
}

// assign lets p wait on the first of the cells that it is beyond.
func (b *builder) assign(p int32, cells []*cell) {
	b.sees[p] = nil
	for _, c := range cells {
		if b.filter.sign(c, p) < 0 {
			b.sees[p], c.waiting = c, append(c.waiting, p)
			return
		}
	}
}
