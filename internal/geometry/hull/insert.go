package hull

import (
	"context"
	"fmt"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// A view is the hull as the point being inserted sees it.
type view struct {
	visible []sighting // the cells that it is beyond
	hidden  []sighting // the cells across the horizon
	horizon []ridge
	around  []*cell // the cells whose plane it is on, and then a new cell for each ridge

	probes   []probe    // for the first cells around, made as they are needed
	frontier []sighting // the cells that explore is about to classify
}

// A sighting is a cell with its plane's value at the point being inserted.
type sighting struct {
	*cell
	value intvec.Int
}

// A ridge on the horizon lies between a visible cell and a hidden one.
type ridge struct {
	visible  int32 // a position in view.visible
	previous int32 // the hidden cell's ridge before this one
}

// empty keeps the view's storage, but none of the numbers in it.
func (v *view) empty() {
	clear(v.visible)
	clear(v.hidden)
	clear(v.probes)
	v.visible = v.visible[:0]
	v.hidden = v.hidden[:0]
	v.horizon = v.horizon[:0]
	v.around = v.around[:0]
	v.probes = v.probes[:0]
}

// insert adds a point that is beyond some cell.
func (b *builder) insert(ctx context.Context, p int32) error {
	v := &b.view
	v.empty()
	if err := b.explore(ctx, p); err != nil {
		return err
	}
	b.cells += len(v.horizon) - len(v.visible)
	if b.cells > b.limit {
		return fmt.Errorf("%w of %d facets in dimension %d", ErrTooLarge, b.limit, b.dimension)
	}
	isVisible := func(c *cell) bool { return c.seenBy == p && c.side < 0 }
	for _, c := range v.around {
		c.members = append(c.members, p)
		c.neighbours = slices.DeleteFunc(c.neighbours, isVisible)
	}
	if err := b.coverHorizon(ctx, p); err != nil {
		return err
	}
	if err := b.linker.link(ctx, b.jobs, v.around, p); err != nil {
		return err
	}
	for _, c := range v.visible {
		if err := b.reassignWaiting(ctx, c.cell, p); err != nil {
			return err
		}
		b.remove(c.cell)
	}
	b.waitsOn[p] = nil
	b.anyCell = v.around[0]
	return ctx.Err()
}

// reassignWaiting moves on the points that wait on a cell which p removes. One that
// is beyond none of the cells around p is now inside the hull.
func (b *builder) reassignWaiting(ctx context.Context, c *cell, p int32) error {
	for q := c.waiting; q != none; {
		next := b.nextWaiting[q]
		if q != p {
			b.assign(q)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		q = next
	}
	return nil
}

// explore fills the view with the old cells. The visible ones are connected, and the others
// border on them. It goes outwards in rings, so that many cells are evaluated at once.
func (b *builder) explore(ctx context.Context, p int32) error {
	v := &b.view
	v.meet(b.waitsOn[p], p)
	evaluate := func(i int) { v.frontier[i].value = intvec.DotPacked(v.frontier[i].plane, b.points[p]) }
	for len(v.frontier) > 0 {
		if err := parallel.For(ctx, b.jobs, len(v.frontier), b.grain(), evaluate); err != nil {
			return err
		}
		known := len(v.visible)
		v.classifyFrontier()
		for _, c := range v.visible[known:] {
			for _, neighbour := range c.neighbours {
				v.meet(neighbour, p)
			}
		}
	}
	v.findHorizon()
	return nil
}

// grain is a number of cells that is worth handing to a goroutine.
func (b *builder) grain() int { return 1 + 1024/b.dimension }

// meet adds a cell to the frontier, unless p has seen it.
func (v *view) meet(c *cell, p int32) {
	if c.seenBy != p {
		c.seenBy = p
		v.frontier = append(v.frontier, sighting{cell: c})
	}
}

// classifyFrontier sorts the frontier's cells into the view, by the side that the point is on.
func (v *view) classifyFrontier() {
	for _, c := range v.frontier {
		c.side = int32(c.value.Sign())
		c.lastRidge = none
		switch {
		case c.side < 0:
			v.visible = append(v.visible, c)
		case c.side == 0:
			v.around = append(v.around, c.cell)
		default:
			v.hidden = append(v.hidden, c)
		}
	}
	v.frontier = v.frontier[:0]
}

func (v *view) findHorizon() {
	for i, c := range v.visible {
		for _, neighbour := range c.neighbours {
			if neighbour.side > 0 {
				v.horizon = append(v.horizon, ridge{visible: int32(i), previous: neighbour.lastRidge})
				neighbour.lastRidge = int32(len(v.horizon) - 1)
			}
		}
	}
}

// coverHorizon joins each ridge of the horizon to p, in a new cell called its cone.
func (b *builder) coverHorizon(ctx context.Context, p int32) error {
	v := &b.view
	old := len(v.around)
	for range v.horizon {
		v.around = append(v.around, b.spareCell())
	}
	cones := v.around[old:]
	b.pairer.start(cones)
	// One goroutine does all the ridges of a hidden cell, so it alone changes that
	// cell's neighbours.
	return parallel.For(ctx, b.jobs, len(v.hidden), b.grain(), func(i int) {
		hidden := v.hidden[i]
		for r := hidden.lastRidge; r != none; r = v.horizon[r].previous {
			b.makeCone(cones[r], v.visible[v.horizon[r].visible], hidden, p)
			b.pairer.offer(r)
		}
	})
}

// makeCone fills in the cone from p over the ridge of two cells. If their planes are V and H,
// its plane is H(p)·V − V(p)·H. That is 0 on the ridge and at p, and as H(p) > 0 > V(p), it is
// positive inside.
func (b *builder) makeCone(cone *cell, visible, hidden sighting, p int32) {
	b.reset(cone, intvec.CombinePacked(hidden.value, visible.plane, visible.value, hidden.plane))
	cone.members = appendCommon(cone.members, visible.members, hidden.members)
	cone.members = append(cone.members, p)
	cone.neighbours = append(cone.neighbours, hidden.cell)
	hidden.neighbours[slices.Index(hidden.neighbours, visible.cell)] = cone
}

// appendCommon appends the common entries of two increasing lists to dst.
func appendCommon(dst, a, b []int32) []int32 {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			dst = append(dst, a[i])
			i++
			j++
		}
	}
	return dst
}
