package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/geometry/space"
)

// A root is the face whose faces are searched. Its facets and its lattice number its
// points afresh, by position.
type root struct {
	points  []int32 // in increasing order
	space   *space.Space
	normal  intvec.Vec     // exposes it; empty for the whole polytope
	weights []nearest.Term // give the query's point, and span the root
}

func (r root) isWhole() bool { return r.normal.Len() == 0 }

// at returns the root's points at the given positions, in increasing order.
func (r root) at(positions []int32) []int32 {
	points := make([]int32, len(positions))
	for i, position := range positions {
		points[i] = r.points[position]
	}
	slices.Sort(points)
	return points
}

// positionsOf undoes at. For a point off the root it gives a position that holds another.
func (r root) positionsOf(points []int32) []int32 {
	positions := make([]int32, len(points))
	for i, p := range points {
		position, _ := slices.BinarySearch(r.points, p)
		positions[i] = int32(position)
	}
	return positions
}

// holds searches a list that is in increasing order.
func holds(list []int32, x int32) bool {
	_, found := slices.BinarySearch(list, x)
	return found
}

func (s *Search) findRoot(ctx context.Context) (root, error) {
	r := root{points: make([]int32, len(s.space.Points)), space: s.space}
	for p := range r.points {
		r.points[p] = int32(p)
	}
	var err error
	switch {
	case s.query.Linear != nil:
		r.points = lowest(intvec.Point(s.query.Linear).Front(), s.space.Points, r.points)
	case s.query.Point != nil:
		r.points, r.weights, err = s.smallestFace(ctx, r.points)
	}
	if err != nil || len(r.points) == len(s.space.Points) {
		return r, err
	}
	r.space, err = space.New(ctx, intvec.Select(s.space.Points, r.points), s.space.Form)
	if err != nil {
		return r, err
	}
	r.normal, err = s.exposeRoot(ctx, r)
	return r, err
}

// exposeRoot returns a normal for a root that is a proper face.
func (s *Search) exposeRoot(ctx context.Context, r root) (intvec.Vec, error) {
	if s.query.Linear != nil {
		return s.space.Normal(ctx, intvec.Point(s.query.Linear).Front())
	}
	// Seen along the root, the root is one point. The shortest way from there to
	// the other points exposes it best.
	seen := make([]intvec.Vec, len(s.space.Points))
	for p, point := range s.space.Points {
		if err := ctx.Err(); err != nil {
			return intvec.Vec{}, err
		}
		seen[p] = r.space.Reject(point)
	}
	pair, err := nearest.New(seen, s.space.Form, nil).Solve(ctx, r.points)
	return pair.Difference.Front().Primitive(), err
}

// lowest returns those among the points at which a functional is least.
func lowest(functional intvec.Vec, points []intvec.Vec, among []int32) []int32 {
	var found []int32
	var least intvec.Ratio
	for _, p := range among {
		value := intvec.Value(functional, points[p])
		switch {
		case found == nil || value.Cmp(least) < 0:
			found = []int32{p}
			least = value
		case value.Cmp(least) == 0:
			found = append(found, p)
		}
	}
	return found
}

// tilt takes a normal that is least, among the points of a proper face, at the point on.
// It adds the least multiple, of either sign, of a normal that exposes that face which
// makes this so among all the points.
func (s *Search) tilt(normal, exposing intvec.Vec, on int32) intvec.Vec {
	points := s.space.Points
	functional := s.space.Form.Apply(normal)
	level := intvec.Value(functional, points[on])
	upward := s.space.Form.Apply(exposing)
	floor := intvec.Value(upward, points[on])
	var least *intvec.Ratio // of the functional's rise for each unit of height above the face
	for _, point := range points {
		height := intvec.Value(upward, point).Sub(floor)
		if height.Num.Sign() == 0 {
			continue
		}
		slope := intvec.Value(functional, point).Sub(level).Quo(height)
		if least == nil || slope.Cmp(*least) < 0 {
			least = &slope
		}
	}
	return intvec.Combine(least.Den, normal, least.Num, exposing)
}

// plus returns a positive multiple of the sum of two vectors.
func plus(v, w intvec.Vec) intvec.Vec { return intvec.Combine(intvec.Of(1), v, intvec.Of(-1), w) }
