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
	visible  int32
	previous int32 // the hidden cell's ridge before this one, or −1
}

// reset keeps the storage, but no pointer that would keep removed cells alive.
func (v *view) reset() {
	clear(v.visible)
	clear(v.values)
	clear(v.hidden)
	clear(v.around)
	*v = view{v.visible[:0], v.values[:0], v.hidden[:0], v.horizon[:0], v.around[:0]}
}

func (b *builder) insert(ctx context.Context, p int32) error {
	v := &b.view
	defer v.reset()
	b.explore(p)
	if b.cells += len(v.horizon) - len(v.visible); b.cells > b.limit {
		return fmt.Errorf("%w of %d facets in dimension %d", ErrTooLarge, b.limit, b.dimension)
	}
	for _, c := range v.around {
		c.members = append(c.members, p)
		c.neighbours = slices.DeleteFunc(c.neighbours, func(n *cell) bool { return n.seen == p && n.side < 0 })
	}
	if err := b.coverHorizon(ctx, p); err != nil {
		return err
	}
	if err := b.linker.link(ctx, b.jobs, v.around, p); err != nil {
		return err
	}
	// A point that saw a removed cell and is beneath all those around p is inside.
	for _, c := range v.visible {
		for _, q := range c.waiting {
			if q != p {
				b.assign(q, v.around)
			}
		}
	}
	b.sees[p], b.latest = nil, v.around[0]
	return ctx.Err()
}

// explore fills the view with the old cells. The visible ones are connected, and
// the others border on them.
func (b *builder) explore(p int32) {
	v, first := &b.view, b.sees[p]
	first.seen, first.side = p, -1
	v.visible = append(v.visible, first)
	for i := 0; i < len(v.visible); i++ {
		for _, n := range v.visible[i].neighbours {
			if n.seen != p {
				n.seen, n.side, n.lastRidge = p, int8(b.filter.sign(n, p)), -1
				switch n.side {
				case -1:
					v.visible = append(v.visible, n)
				case 0:
					v.around = append(v.around, n)
				default:
					v.hidden = append(v.hidden, n)
				}
			}
			if n.side > 0 {
				v.horizon = append(v.horizon, ridge{int32(i), n.lastRidge})
				n.lastRidge = int32(len(v.horizon) - 1)
			}
		}
	}
}

// coverHorizon joins each ridge of the horizon to p. One goroutine does all the
// ridges of a hidden cell, so it alone changes that cell's neighbours.
func (b *builder) coverHorizon(ctx context.Context, p int32) error {
	v := &b.view
	v.values = append(v.values, make([]intvec.Int, len(v.visible))...)
	if err := parallel.For(ctx, b.jobs, len(v.visible), 256, func(i int) {
		v.values[i] = intvec.Dot(v.visible[i].plane, b.points[p])
	}); err != nil {
		return err
	}
	v.around = append(v.around, make([]*cell, len(v.horizon))...)
	cones := v.around[len(v.around)-len(v.horizon):]
	b.pairer.start(cones)
	return parallel.For(ctx, b.jobs, len(v.hidden), 64, func(i int) {
		hidden := v.hidden[i]
		value := intvec.Dot(hidden.plane, b.points[p])
		for r := hidden.lastRidge; r >= 0; r = v.horizon[r].previous {
			visible := v.visible[v.horizon[r].visible]
			plane := intvec.Combine(value, visible.plane, v.values[v.horizon[r].visible], hidden.plane)
			cones[r] = &cell{
				plane:      plane,
				shadow:     b.filter.shadow(plane),
				members:    append(intersect(make([]int32, 0, b.dimension), visible.members, hidden.members), p),
				neighbours: append(make([]*cell, 0, max(b.dimension, min(len(visible.neighbours), 4*b.dimension))), hidden),
			}
			hidden.neighbours[slices.Index(hidden.neighbours, visible)] = cones[r]
			b.pairer.offer(r)
		}
	})
}

// intersect appends the common entries of two increasing lists to dst.
func intersect(dst, a, b []int32) []int32 {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			dst = append(dst, a[i])
			i, j = i+1, j+1
		}
	}
	return dst
}
