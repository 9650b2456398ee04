// Package ramble learns about a hull without computing it, by random steps from facet to
// facet in float64.
//
// A [Rambler] proposes thin facets, which have another point close to their hyperplane, and
// [Confirm] turns a proposal into an exact facet. [HasMoreFacets] tells that a hull is too
// large to try.
package ramble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/internal/arith/kernel"
	"example.com/polycond/internal/geometry/space"
)

// A Rambler takes random steps between neighbouring facets, in float64. It only
// proposes, so nothing but the quality of its proposals depends on its tolerances.
//
// Its state is a simplex tableau. With b₁, …, b_d the points that span the present facet
// and o the centroid, each point is written as
//
//	x = Σ λⱼ·bⱼ + h·o,   Σ λⱼ + h = 1.
//
// So h is the height above the facet, and is nowhere negative. A step turns the facet
// about the ridge without bⱼ until it meets another point, which is one pivot.
type Rambler struct {
	coordinates kernel.Table
	points      int
	dimension   int
	random      *rand.Rand

	// Row j holds λⱼ, and the last row h. There is a column for each point, and then one
	// for each unit vector, where h is its own gradient.
	tableau [][]float64
	basis   []int32 // the bⱼ; nil until there is a facet
	age     int     // steps since the tableau was made afresh

	record float64 // the least promise so far
}

// Below these, a height counts as 0, and an entry is too small to pivot on.
const (
	heightTolerance = 1e-11
	pivotTolerance  = 1e-7
)

// New returns a rambler on the hull of a space's points, of which there are at least two.
func New(ctx context.Context, s *space.Space) (*Rambler, error) {
	embedding, err := s.Embed(ctx)
	if err != nil {
		return nil, err
	}
	points, dimension := len(s.Points), s.Dimension()
	r := &Rambler{
		coordinates: embedding.Coordinates,
		points:      points,
		dimension:   dimension,
		random:      rand.New(rand.NewPCG(5, 6)),
		tableau:     make([][]float64, dimension+1),
		record:      math.Inf(1),
	}
	for j := range r.tableau {
		r.tableau[j] = make([]float64, points+dimension)
	}
	return r, nil
}

// StepCost is the number of multiplications in a step.
func (r *Rambler) StepCost() int { return len(r.tableau) * len(r.tableau[0]) }

// Ramble takes the given number of steps, or fewer if ctx ends. It returns the points that
// span the most promising facet, or nil if none was better than those of earlier calls.
func (r *Rambler) Ramble(ctx context.Context, steps int) []int32 {
	var best []int32
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		if !r.step(ctx) {
			steps -= r.dimension // the price of starting afresh
			continue
		}
		if promise := r.promise(); promise < 0.99*r.record {
			r.record = promise
			best = slices.Clone(r.basis)
		}
	}
	return best
}

// step goes to another facet, and reports whether the floats allowed that.
func (r *Rambler) step(ctx context.Context) bool {
	const lifetime = 20 // steps per dimension, after which rounding may have piled up
	if r.basis == nil || r.age > lifetime*r.dimension {
		return r.startAfresh(ctx)
	}
	r.age++
	j := r.random.IntN(r.dimension)
	if r.age%2 == 0 {
		j = r.firstLeaving(j)
	}
	return r.turn(j)
}

// firstLeaving returns the first row, from j round, whose turn leaves the facet, or else j. On a
// facet with many points, most turns only exchange one of them for another.
func (r *Rambler) firstLeaving(j int) int {
	heights := r.tableau[r.dimension]
next:
	for offset := range r.dimension {
		row := (j + offset) % r.dimension
		for p, lambda := range r.tableau[row][:r.points] {
			if heights[p] < heightTolerance && lambda < -pivotTolerance {
				continue next
			}
		}
		return row
	}
	return j
}

// startAfresh finds a random facet. It starts from the plane at infinity, with the unit
// vectors in place of the bⱼ, and turns each of them out of the basis.
func (r *Rambler) startAfresh(ctx context.Context) bool {
	for j, row := range r.tableau[:r.dimension] {
		axis := r.coordinates.Row(j)[:r.points]
		centre := 0.0
		for _, x := range axis {
			centre += x / float64(r.points)
		}
		sign := float64(2*r.random.IntN(2) - 1)
		for p, x := range axis {
			row[p] = sign * (x - centre)
		}
		clear(row[r.points:])
		row[r.points+j] = sign
	}
	heights := r.tableau[r.dimension]
	clear(heights)
	for p := range r.points {
		heights[p] = 1
	}
	r.basis = make([]int32, r.dimension)
	r.age = 0
	for _, j := range r.random.Perm(r.dimension) {
		if ctx.Err() != nil || !r.turn(j) {
			r.basis = nil
			return false
		}
	}
	return true
}

// turn replaces bⱼ by the first point at which h + t·λⱼ reaches 0 as t grows.
func (r *Rambler) turn(j int) bool {
	row, heights := r.tableau[j], r.tableau[r.dimension]
	entering := -1
	least := math.Inf(1)
	for p, lambda := range row[:r.points] {
		if lambda < -pivotTolerance {
			// Among points that tie, the tolerance favours the largest pivot.
			if t := (max(heights[p], 0) + heightTolerance/16) / -lambda; t < least {
				entering = p
				least = t
			}
		}
	}
	if entering < 0 {
		r.basis = nil
		return false
	}
	scale := 1 / row[entering]
	for p := range row {
		row[p] *= scale
	}
	for i, other := range r.tableau {
		if factor := other[entering]; i != j && factor != 0 {
			floats.AddScaled(other, -factor, row)
		}
	}
	r.basis[j] = int32(entering)
	return true
}

// promise estimates how near some face of the present facet is to the other points.
// The lowest point a off the facet is at σ = h/‖∇h‖. Moving the negative terms of
// a ≈ Σ λⱼ·bⱼ to the left, and dividing by the sum Λ of the positive ones, gives
// two convex combinations σ/Λ apart.
func (r *Rambler) promise() float64 {
	heights := r.tableau[r.dimension]
	lowest := -1
	for p, h := range heights[:r.points] {
		if h > heightTolerance && (lowest < 0 || h < heights[lowest]) {
			lowest = p
		}
	}
	if lowest < 0 {
		return math.Inf(1)
	}
	positive := 0.0
	for _, row := range r.tableau[:r.dimension] {
		positive += max(row[lowest], 0)
	}
	gradient := heights[r.points:]
	return heights[lowest] / math.Sqrt(floats.Dot(gradient, gradient)) / max(positive, 1)
}
