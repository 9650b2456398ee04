package symmetry

import "math"

// EstimateOrder estimates in how many ways the result of [Generators] permutes some of the
// n points, which it must map to one another.
//
// The generators come from the bottom of a chain of stabilisers upwards, so the order is a
// product of the factors by which they enlarge one orbit. This takes the greatest factor
// each time, which can only overestimate.
func EstimateOrder(n int, generators [][]int32, points []int32) float64 {
	order := 1.0
	o := newOrbits(n)
	before := o.sizes()
	for _, generator := range generators {
		o.join(generator)
		after := o.sizes()
		growth := 1.0
		for _, p := range points {
			growth = max(growth, after[p]/before[p])
		}
		order = min(order*growth, math.MaxFloat64)
		before = after
	}
	return order
}

// sizes returns the size of each point's orbit.
func (o orbits) sizes() []float64 {
	counts := make([]float64, len(o))
	for p := range o {
		counts[o.least(int32(p))]++
	}
	sizes := make([]float64, len(o))
	for p := range sizes {
		sizes[p] = counts[o.least(int32(p))]
	}
	return sizes
}
