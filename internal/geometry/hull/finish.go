package hull

import (
	"context"
	"math"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// finish collects the cells and measures each against all the points, including
// those that were never inserted.
func (b *builder) finish(ctx context.Context, order []int32) ([]Facet, error) {
	const collected = -1
	cells := append(make([]*cell, 0, b.cells), b.latest)
	b.latest.seen = collected
	for i := 0; i < len(cells); i++ {
		for _, n := range cells[i].neighbours {
			if n.seen != collected {
				n.seen, cells = collected, append(cells, n)
			}
		}
	}
	facets := make([]Facet, len(cells))
	err := parallel.Each(ctx, b.jobs, len(cells), 1+(1<<14)/len(order), func() func(int) {
		shadow, values := make([]float64, b.dimension+1), b.filter.columns.NewRow()
		var low []int32
		return func(i int) {
			b.filter.columns.Combine(values, b.filter.approximate(shadow, cells[i].plane))
			low = b.lowest(low[:0], cells[i], values[:len(order)])
			facets[i] = b.measure(cells[i], low, order)
		}
	})
	if err != nil {
		return nil, err
	}
	parallel.Sort(b.jobs, facets, func(f, g Facet) int { return slices.Compare(f.Points, g.Points) })
	return facets, nil
}

// lowest appends every point, other than c's members, that by its approximate
// value could be on c or nearest to it.
func (b *builder) lowest(dst []int32, c *cell, values []float64) []int32 {
	for _, p := range c.members {
		values[p] = math.Inf(1)
	}
	ceiling := math.MaxFloat64
	for p, value := range values {
		if value <= ceiling {
			dst = append(dst, int32(p))
			if value > b.filter.margin {
				ceiling = min(ceiling, value+2*b.filter.margin)
			}
		}
	}
	return slices.DeleteFunc(dst, func(p int32) bool { return values[p] > ceiling })
}

// measure settles the low points exactly, and restores the caller's numbering.
func (b *builder) measure(c *cell, low, order []int32) Facet {
	f := Facet{Plane: c.plane, Points: c.members, Nearest: -1}
	for i, p := range f.Points {
		f.Points[i] = order[p]
	}
	var least intvec.Ratio
	for _, p := range low {
		if len(low) == 1 {
			f.Nearest = order[p] // some point is off the facet, so it is this one
			break
		}
		value := intvec.Value(c.plane, b.points[p])
		if value.Num.Sign() == 0 {
			f.Points = append(f.Points, order[p])
			continue
		}
		side := -1
		if f.Nearest >= 0 {
			side = value.Cmp(least)
		}
		if side < 0 || side == 0 && order[p] < f.Nearest {
			least, f.Nearest = value, order[p]
		}
	}
	slices.Sort(f.Points)
	return f
}
