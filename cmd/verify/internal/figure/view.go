package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A view is a parallel projection.
type view struct{ right, up r3.Vec }

func (v view) project(point r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(point, v.right), Y: r3.Dot(point, v.up)}
}

// hides reports whether both facets at an edge face away from the eye.
func (v view) hides(e edge) bool {
	eye := r3.Cross(v.right, v.up)
	return len(e.inward) > 0 && !slices.ContainsFunc(e.inward, func(normal r3.Vec) bool { return r3.Dot(normal, eye) < 0 })
}

// clearestView looks for a direction from which the segment appears long and in
// front, and from which the atoms fall neither on each other nor on the edges.
func (s *scene) clearestView() (best view) {
	var centre r3.Vec
	for _, point := range s.points {
		centre = r3.Add(centre, r3.Scale(1/float64(len(s.points)), point))
	}
	bestScore := math.Inf(-1)
	for _, elevation := range []float64{20, 32, 50, -20, -32, -50} {
		for azimuth := 3.0; azimuth < 360; azimuth += 7 {
			sinA, cosA := math.Sincos(azimuth * math.Pi / 180)
			sinE, cosE := math.Sincos(elevation * math.Pi / 180)
			v := view{right: r3.Vec{X: -sinA, Y: cosA}, up: r3.Vec{X: -cosA * sinE, Y: -sinA * sinE, Z: cosE}}
			score := 8*s.clearance(v) + r3.Dot(r3.Sub(s.near, centre), r3.Cross(v.right, v.up))/2
			// A segment that is a dot from every side does not count.
			segment := r3.Sub(s.far, s.near)
			if r3.Norm(segment) > 0.005 {
				score += 2 * r3.Norm(v.project(segment)) / r3.Norm(segment)
			}
			if score > bestScore {
				best = v
				bestScore = score
			}
		}
	}
	return best
}

// clearance is the least apparent distance from a vertex to an edge that does not
// end there. It is 0 for a picture too crowded for that to matter.
func (s *scene) clearance(v view) float64 {
	if s.crowded() {
		return 0
	}
	isVertex := make([]bool, len(s.points))
	for _, e := range s.whole.edges {
		isVertex[e.from] = true
		isVertex[e.to] = true
	}
	least := 1.0
	for _, e := range slices.Concat(s.whole.edges, s.others.edges) {
		from := v.project(s.points[e.from])
		along := r3.Sub(v.project(s.points[e.to]), from)
		for i, point := range s.points {
			if isVertex[i] && i != e.from && i != e.to && r3.Norm2(along) > 0 {
				offset := r3.Sub(v.project(point), from)
				t := min(max(r3.Dot(offset, along)/r3.Norm2(along), 0), 1)
				least = min(least, r3.Norm(r3.Sub(offset, r3.Scale(t, along))))
			}
		}
	}
	return least
}
