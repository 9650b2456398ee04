package figure

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// A Polytope is a list of atoms that span at most three dimensions.
type Polytope struct {
	frame  *frame
	chart  rational.Matrix
	points []r3.Vec
}

// NewPolytope prepares to draw valid atoms as they are in the metric, which may be
// nil. It fails if they span more than three dimensions.
func NewPolytope(atoms, metric rational.Matrix) (*Polytope, error) {
	f, err := newFrame(atoms, metric)
	if err != nil {
		return nil, err
	}
	p := &Polytope{frame: f}
	for i, atom := range atoms {
		p.chart = append(p.chart, f.chart(atom))
		p.points = append(p.points, f.place(p.chart[i]))
	}
	return p, nil
}

// Plot shows the polytope, one of its faces, the hull of the other atoms, and the
// segment from near, in the face, to far, in that hull.
func (p *Polytope) Plot(ctx context.Context, title string, face []int, near, far rational.Vector) (*plot.Plot, error) {
	s := &scene{points: p.points, near: p.frame.place(p.frame.chart(near)), far: p.frame.place(p.frame.chart(far))}
	var all, others []int
	for i := range p.points {
		all = append(all, i)
		if !slices.Contains(face, i) {
			others = append(others, i)
		}
	}
	for _, part := range []struct {
		body  *body
		atoms []int
	}{{&s.whole, all}, {&s.face, face}, {&s.others, others}} {
		var err error
		*part.body, err = p.hull(ctx, part.atoms)
		if err != nil {
			return nil, err
		}
	}
	s.view = view{right: r3.Vec{X: 1}, up: r3.Vec{Y: 1}}
	if len(p.frame.axes) == 3 {
		s.view = s.clearestView()
	}
	return s.plot(title), nil
}

// A body is the hull of some atoms.
type body struct {
	atoms []int
	edges []edge
}

func (b body) solid() bool { return len(b.edges) > 0 && len(b.edges[0].inward) > 0 }

type edge struct {
	from, to int
	inward   []r3.Vec // the normals of the two facets that meet there, if the body is solid
}

// hull finds the edges of the hull of some atoms, exactly.
func (p *Polytope) hull(ctx context.Context, atoms []int) (body, error) {
	b := body{atoms: atoms}
	chart := p.chart.Rows(atoms)
	if !slices.ContainsFunc(chart, func(point rational.Vector) bool { return !point.Equal(chart[0]) }) {
		return b, nil
	}
	hull, err := faces.New(ctx, chart)
	if err != nil {
		return b, err
	}
	vertices := hull.Vertices()
	corners := func(on []int) (found []int) {
		for _, i := range on {
			if _, isVertex := slices.BinarySearch(vertices, i); isVertex {
				found = append(found, atoms[i])
			}
		}
		return found
	}
	if hull.Dimension() == 1 {
		b.edges = []edge{{from: atoms[vertices[0]], to: atoms[vertices[1]]}}
		return b, nil
	}
	facets := hull.Facets()
	facetsAt := make(map[int][]int) // by corner
	for k, facet := range facets {
		for _, corner := range corners(facet.Atoms) {
			facetsAt[corner] = append(facetsAt[corner], k)
		}
	}
	for face := range hull.Faces() {
		if face.Dimension != 1 {
			continue
		}
		ends := corners(face.Atoms)
		e := edge{from: ends[0], to: ends[1]}
		for _, k := range facetsAt[e.from] {
			if hull.Dimension() == 3 && slices.Contains(facetsAt[e.to], k) {
				e.inward = append(e.inward, p.frame.direction(facets[k].Normal))
			}
		}
		b.edges = append(b.edges, e)
	}
	return b, nil
}
