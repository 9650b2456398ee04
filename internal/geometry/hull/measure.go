package hull

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// Measure finds the points on a plane and the nearest point off it, and reports whether
// the plane is negative at none. The points must span their space.
func Measure(ctx context.Context, points []intvec.Vec, plane intvec.Vec) (f Facet, isValid bool, err error) {
	facets := []Facet{{Plane: plane.Pack()}}
	isValid, err = measureAll(ctx, 1, points, facets)
	return facets[0], isValid && err == nil, err
}

// measureAll completes facets of which the plane and perhaps some points are known. It
// reports whether no plane is negative at any point. Nearest is none for a plane that is
// 0 at them all.
func measureAll(ctx context.Context, jobs int, points []intvec.Vec, facets []Facet) (areValid bool, err error) {
	f := newFilter(points)
	var isViolated atomic.Bool
	grain := 1 + (1<<14)/(len(points)*points[0].Len())
	err = parallel.Each(ctx, jobs, len(facets), grain, func() func(int) {
		r := ruler{filter: f, values: f.columns.NewRow()}
		return func(i int) {
			if !r.measure(&facets[i]) {
				isViolated.Store(true)
			}
		}
	})
	return !isViolated.Load(), err
}

// A ruler is one goroutine's scratch space for measureAll.
type ruler struct {
	*filter
	rounded []float64
	values  []float64
	low     []int32
}

// measure completes a facet, and reports whether its plane is valid.
func (r *ruler) measure(f *Facet) (isValid bool) {
	plane := f.Plane.Unpack()
	low := r.lowPoints(plane, f.Points)
	f.Nearest = none
	if len(low) == 1 && r.values[low[0]] > r.margin {
		f.Nearest = low[0]
		low = nil
	}
	var least intvec.Ratio
	for _, p := range low {
		value := intvec.Value(plane, r.points[p])
		switch sign := value.Num.Sign(); {
		case sign < 0:
			return false
		case sign == 0:
			f.Points = append(f.Points, p)
		case f.Nearest == none || value.Cmp(least) < 0:
			least = value
			f.Nearest = p
		}
	}
	slices.Sort(f.Points)
	return true
}

// lowPoints returns, in order, the points not known to be on a plane that could be on it,
// beyond it, or nearest to it. A rounded value above the margin is surely positive, so no
// point whose value is two more margins above that one can be any of these.
func (r *ruler) lowPoints(plane intvec.Vec, known []int32) []int32 {
	r.rounded = r.round(r.rounded, plane)
	r.columns.Combine(r.values, r.rounded)
	values := r.values[:len(r.points)]
	for _, p := range known {
		values[p] = math.Inf(1)
	}
	low := r.low[:0]
	ceiling := math.MaxFloat64
	for p, value := range values {
		if value > ceiling {
			continue
		}
		low = append(low, int32(p))
		if value > r.margin {
			ceiling = min(ceiling, value+2*r.margin)
		}
	}
	r.low = slices.DeleteFunc(low, func(p int32) bool { return values[p] > ceiling })
	return r.low
}
