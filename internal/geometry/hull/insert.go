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
	visible []*cell      // the cells that it is beyond
	values  []intvec.Int // their planes' values at it
	hidden  []*cell      // the cells across the horizon
	horizon []ridge
	around  []*cell // the cells whose plane it is on, and then a new cell for each ridge
}

// A ridge on the horizon lies between a visible cell and a hidden one.
type ridge struct {
	visible  int32 // a position in view.visible
	previous int32 // the hidden cell's ridge before this one
}

// empty keeps the view's storage.
func (v *view) empty() {
	v.visible = v.visible[:0]
	v.values = v.values[:0]
	v.hidden = v.hidden[:0]
	v.horizon = v.horizon[:0]
	v.around = v.around[:0]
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
		if err := b.reassignWaiting(ctx, c, p); err != nil {
			return err
		}
		b.remove(c)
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
			b.assign(q, b.view.around)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		q = next
	}
	return nil
}

// explore fills the view with the old cells. The visible ones are connected, and
// the others border on them.
func (b *builder) explore(ctx context.Context, p int32) error {
	v := &b.view
	b.classify(b.waitsOn[p], p)
	for i := 0; i < len(v.visible); i++ {
		if i%64 == 63 && ctx.Err() != nil {
			return ctx.Err()
		}
		for _, neighbour := range v.visible[i].neighbours {
			if neighbour.seenBy != p {
				b.classify(neighbour, p)
			}
			if neighbour.side > 0 {
				v.horizon = append(v.horizon, ridge{visible: int32(i), previous: neighbour.lastRidge})
				neighbour.lastRidge = int32(len(v.horizon) - 1)
			}
		}
	}
	return nil
}

// classify puts a cell in the view, by the side of it that p is on.
func (b *builder) classify(c *cell, p int32) {
	v := &b.view
	c.seenBy = p
	c.side = int32(b.filter.sign(c, p))
	c.lastRidge = none
	switch {
	case c.side < 0:
		v.visible = append(v.visible, c)
	case c.side == 0:
		v.around = append(v.around, c)
	default:
		v.hidden = append(v.hidden, c)
	}
}

// coverHorizon joins each ridge of the horizon to p, in a new cell called its cone.
func (b *builder) coverHorizon(ctx context.Context, p int32) error {
	v := &b.view
	v.values = slices.Grow(v.values, len(v.visible))[:len(v.visible)]
	err := parallel.For(ctx, b.jobs, len(v.visible), 256, func(i int) {
		v.values[i] = intvec.Dot(v.visible[i].plane, b.points[p])
	})
	if err != nil {
		return err
	}
	old := len(v.around)
	for range v.horizon {
		v.around = append(v.around, b.spareCell())
	}
	cones := v.around[old:]
	b.pairer.start(cones)
	// One goroutine does all the ridges of a hidden cell, so it alone changes that
	// cell's neighbours.
	grain := 1 + 512/b.dimension
	return parallel.For(ctx, b.jobs, len(v.hidden), grain, func(i int) {
		hidden := v.hidden[i]
		value := intvec.Dot(hidden.plane, b.points[p])
		for r := hidden.lastRidge; r != none; r = v.horizon[r].previous {
			b.makeCone(cones[r], v.horizon[r], hidden, value, p)
			b.pairer.offer(r)
		}
	})
}

// makeCone fills in the cone from p over a ridge. If the two old planes are V and H, its
// plane is H(p)·V − V(p)·H. That is 0 on the ridge and at p, and as H(p) > 0 > V(p), it is
// positive inside.
func (b *builder) makeCone(cone *cell, r ridge, hidden *cell, hiddenValue intvec.Int, p int32) {
	visible := b.view.visible[r.visible]
	b.reset(cone, intvec.Combine(hiddenValue, visible.plane, b.view.values[r.visible], hidden.plane))
	cone.members = appendCommon(cone.members, visible.members, hidden.members)
	cone.members = append(cone.members, p)
	cone.neighbours = append(cone.neighbours, hidden)
	hidden.neighbours[slices.Index(hidden.neighbours, visible)] = cone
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
