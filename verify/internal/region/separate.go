package region

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/enclosure"
)

// mostSeparated limits the coordinates of a polytope whose facets are known only through
// its oracle. Each point costs about their fourth power.
const mostSeparated = 40

// separationMembership lets floats propose a hyperplane between the point and the atoms,
// and the exact oracle confirm it.
func separationMembership(s shape.Shape, p enclosure.Precision) membership {
	if s.Coordinates() > mostSeparated {
		return membership{exclude: excludeNothing, partial: true}
	}
	exact := &Region{precision: p, oracle: shape.Oracle(s), reach: rangesOf(s, p).Abs()}
	oracle := shape.FloatOracle(s)
	return membership{exclude: func(point enclosure.Vector) string {
		centre := point.Estimate()
		normal := separatingNormal(oracle, centre)
		if normal == nil {
			return ""
		}
		cost := make(enclosure.Vector, len(normal))
		for j, c := range normal {
			cost[j] = enclosure.Float(c)
		}
		least, _ := exact.Least(cost)
		if distance := least.Sub(cost.Dot(point)); distance.Positive() {
			return "it is at least " + distance.Lower().Text(3) + " from every mix of the atoms"
		}
		return ""
	}}
}

// separatingNormal returns a unit vector c with ⟨c, a − point⟩ > 0 for all atoms a, or nil
// if it finds none. It is Wolfe's method for the nearest point of the polytope.
func separatingNormal(oracle func([]float64) []float64, point []float64) []float64 {
	const negligible = 1e-12
	towardsBest := func(cost []float64) []float64 {
		return floats.SubTo(make([]float64, len(point)), oracle(cost), point)
	}
	nearest := towardsBest(make([]float64, len(point)))
	first := floats.Norm(nearest, 2)
	mix := corral{points: [][]float64{nearest}, weights: []float64{1}}
	for distance := first; distance > negligible*first; {
		best := towardsBest(nearest)
		if floats.Dot(nearest, best) > distance*distance/2 {
			return floats.ScaleTo(nearest, 1/distance, nearest)
		}
		mix.admit(best)
		nearest = mix.point()
		shorter := floats.Norm(nearest, 2)
		if !(shorter < distance) {
			break // only rounding is left
		}
		distance = shorter
	}
	return nil
}

// A corral is a convex combination that is the least point of its points' affine hull.
type corral struct {
	points  [][]float64
	weights []float64
}

func (c *corral) point() []float64 {
	sum := make([]float64, len(c.points[0]))
	for k, point := range c.points {
		floats.AddScaled(sum, c.weights[k], point)
	}
	return sum
}

// admit adds a point, and moves towards the new least point. A weight that reaches 0 on
// the way is dropped.
func (c *corral) admit(point []float64) {
	c.points = append(c.points, point)
	c.weights = append(c.weights, 0)
	for len(c.points) > 1 {
		target, solved := c.affineLeast()
		if !solved {
			return
		}
		dropped := -1
		fraction := 1.0
		for k, weight := range c.weights {
			if weight+fraction*(target[k]-weight) < 0 {
				dropped = k
				fraction = weight / (weight - target[k])
			}
		}
		for k := range c.weights {
			c.weights[k] += fraction * (target[k] - c.weights[k])
		}
		if dropped < 0 {
			return
		}
		c.points = slices.Delete(c.points, dropped, dropped+1)
		c.weights = slices.Delete(c.weights, dropped, dropped+1)
	}
}

// affineLeast minimises ‖p₀ − Σ wₖ(p₀ − pₖ)‖ over the weights after the first.
func (c *corral) affineLeast() (weights []float64, solved bool) {
	base := c.points[0]
	others := c.points[1:]
	edges := mat.NewDense(len(others), len(base), nil)
	for k, point := range others {
		floats.SubTo(edges.RawRowView(k), base, point)
	}
	weights = make([]float64, len(c.points))
	err := mat.NewVecDense(len(others), weights[1:]).SolveVec(edges.T(), mat.NewVecDense(len(base), base))
	weights[0] = 1 - floats.Sum(weights[1:])
	return weights, err == nil
}
