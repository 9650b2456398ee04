package search

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/rational"
)

// A root is the face whose faces are searched.
type root struct {
	points  []int32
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

// holds searches a list that is in increasing order.
func holds(list []int32, x int32) bool {
	_, found := slices.BinarySearch(list, x)
	return found
}

func minOf(v rational.Vector) *big.Rat { return slices.MinFunc(v, (*big.Rat).Cmp) }
func maxOf(v rational.Vector) *big.Rat { return slices.MaxFunc(v, (*big.Rat).Cmp) }

func (s *Search) findRoot(ctx context.Context) (root, error) {
	r := root{points: make([]int32, len(s.space.Points)), space: s.space}
	for p := range r.points {
		r.points[p] = int32(p)
	}
	var err error
	switch {
	case s.query.Linear != nil:
		r.points = s.lowest(intvec.Point(s.query.Linear).Front(), r.points)
	case s.query.Point != nil:
		if r.points, r.weights, err = s.smallestFace(ctx, r.points); err != nil {
			return r, err
		}
	}
	if len(r.points) == len(s.space.Points) {
		return r, nil
	}
	if r.space, err = space.New(ctx, intvec.Select(s.space.Points, r.points), s.space.Form); err != nil {
		return r, err
	}
	if s.query.Linear != nil {
		r.normal = s.space.Normal(intvec.Point(s.query.Linear).Front())
		return r, nil
	}
	// Seen along the root, the root is one point. The shortest way from there to
	// the other points exposes it best.
	seen := make([]intvec.Vec, len(s.space.Points))
	for p, point := range s.space.Points {
		seen[p] = r.space.Reject(point)
	}
	pair, err := nearest.New(seen, s.space.Form, nil).Solve(ctx, r.points)
	r.normal = pair.Difference.Front().Primitive()
	return r, err
}

// lowest returns those of the given points at which a functional is least.
func (s *Search) lowest(functional intvec.Vec, among []int32) []int32 {
	var lowest []int32
	var least intvec.Ratio
	for _, p := range among {
		value := intvec.Value(functional, s.space.Points[p])
		if lowest == nil || value.Cmp(least) < 0 {
			lowest, least = []int32{p}, value
		} else if value.Cmp(least) == 0 {
			lowest = append(lowest, p)
		}
	}
	return lowest
}

// smallestFace returns the smallest face that holds the query's point u, and
// weights for u whose points span that face.
//
// It pushes u a little away from the centre of a simplex that spans the current
// face. If the result stays in the face then u is in its relative interior. If
// not, and the push was small enough, the way back exposes a smaller face with u.
func (s *Search) smallestFace(ctx context.Context, face []int32) ([]int32, []nearest.Term, error) {
	form, u := s.space.Form, intvec.Point(s.query.Point)
	project := func(x intvec.Vec) (nearest.Pair, error) {
		points := append(intvec.Select(s.space.Points, face), x)
		return nearest.New(points, form, nil).Solve(ctx, []int32{int32(len(face))})
	}
	if pair, err := project(u); err != nil {
		return nil, nil, err
	} else if pair.Value.Sign() > 0 {
		return nil, nil, fmt.Errorf("the point %s is not in the polytope: it is at distance %s",
			s.query.Point, rational.SqrtDecimal(pair.Value, 6))
	}
	for push := big.NewRat(1, 1<<10); ; {
		simplex := intvec.Independent(intvec.Select(s.space.Chart, face))
		share := new(big.Rat).Quo(push, big.NewRat(int64(len(simplex)), 1))
		pushed := u
		for _, i := range simplex {
			pushed = intvec.AddPoints(pushed, intvec.RatioOf(share), intvec.Difference(u, s.space.Points[face[i]]))
		}
		pair, err := project(pushed)
		if err != nil {
			return nil, nil, err
		}
		if pair.Value.Sign() == 0 {
			return face, undoPush(face, pair.Beyond, simplex, share, push), nil
		}
		back := form.Apply(pair.Difference.Front())
		if smaller := s.lowest(back, face); intvec.Value(back, u).Cmp(intvec.Value(back, s.space.Points[smaller[0]])) == 0 {
			face = smaller
		} else {
			push.Mul(push, push)
		}
	}
}

// undoPush solves pushed = (1+push)·u − share·Σ simplex for u, given weights for
// the pushed point. Both index into face.
func undoPush(face []int32, pushed []nearest.Term, simplex []int, share, push *big.Rat) []nearest.Term {
	weights := rational.Zeros(len(face))
	for _, term := range pushed {
		weights[term.Point].Set(term.Weight)
	}
	for _, i := range simplex {
		weights[i].Add(weights[i], share)
	}
	total := new(big.Rat).Add(push, big.NewRat(1, 1))
	var terms []nearest.Term
	for i, weight := range weights {
		if weight.Sign() > 0 {
			terms = append(terms, nearest.Term{Point: face[i], Weight: weight.Quo(weight, total)})
		}
	}
	return terms
}

// tilt turns the normal of a facet of the root, on which the point on lies, just
// far enough about that facet to be valid for the whole polytope.
func (s *Search) tilt(normal intvec.Vec, on int32) intvec.Vec {
	points := s.space.Points
	functional, exposing := s.space.Form.Apply(normal), s.space.Form.Apply(s.root.normal)
	level, floor := intvec.Value(functional, points[on]), intvec.Value(exposing, points[on])
	var least *intvec.Ratio
	for _, point := range points {
		if height := intvec.Value(exposing, point).Sub(floor); height.Num.Sign() > 0 {
			slope := intvec.Value(functional, point).Sub(level).Quo(height)
			if least == nil || slope.Cmp(*least) < 0 {
				least = &slope
			}
		}
	}
	return intvec.Combine(least.Den, normal, least.Num, s.root.normal)
}
