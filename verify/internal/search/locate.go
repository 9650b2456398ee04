package search

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/rational"
)

// smallestFace returns the smallest face, within the given one, that holds the query's
// point u. It also returns weights for u whose points span that face.
//
// It pushes u a little away from the centre of a simplex that spans the current
// face. If the result stays in the face then u is in its relative interior. If
// not, and the push was small enough, the way back exposes a smaller face with u.
func (s *Search) smallestFace(ctx context.Context, face []int32) ([]int32, []nearest.Term, error) {
	u := intvec.Point(s.query.Point)
	pair, err := s.project(ctx, u, face)
	if err != nil {
		return nil, nil, err
	}
	if pair.Value.Sign() > 0 {
		distance := rational.SqrtDecimal(pair.Value, 6)
		return nil, nil, fmt.Errorf("the point %s is not in the polytope: it is at distance %s", s.query.Point, distance)
	}
	p := push{size: big.NewRat(1, 1<<10)}
	for {
		p.simplex, err = intvec.Basis(ctx, intvec.Select(s.space.Chart, face), s.space.Dimension()+1)
		if err != nil {
			return nil, nil, err
		}
		pair, err := s.project(ctx, p.apply(u, intvec.Select(s.space.Points, face)), face)
		if err != nil {
			return nil, nil, err
		}
		if pair.Value.Sign() == 0 {
			return face, p.undo(pair.Beyond, face), nil
		}
		back := s.space.Form.Apply(pair.Difference.Front())
		exposed := lowest(back, s.space.Points, face)
		if intvec.Value(back, u).Cmp(intvec.Value(back, s.space.Points[exposed[0]])) == 0 {
			face = exposed
		} else {
			p.size.Mul(p.size, p.size)
		}
	}
}

// project returns the way from x to the nearest point of a face. The terms Beyond give
// that point, by positions in the face.
func (s *Search) project(ctx context.Context, x intvec.Vec, face []int32) (nearest.Pair, error) {
	points := append(intvec.Select(s.space.Points, face), x)
	return nearest.New(points, s.space.Form, nil).Solve(ctx, []int32{int32(len(face))})
}

// A push takes u to (1 + size)·u − size·(the centre of a simplex).
type push struct {
	size    *big.Rat
	simplex []int // positions in a face
}

// share returns size over the number of the simplex's points.
func (p push) share() *big.Rat {
	return new(big.Rat).Quo(p.size, big.NewRat(int64(len(p.simplex)), 1))
}

func (p push) apply(u intvec.Vec, face []intvec.Vec) intvec.Vec {
	share := intvec.RatioOf(p.share())
	pushed := u
	for _, i := range p.simplex {
		pushed = intvec.AddPoints(pushed, share, intvec.Difference(u, face[i]))
	}
	return pushed
}

// undo turns weights for the pushed point, by positions in the face, into weights for u.
func (p push) undo(pushed []nearest.Term, face []int32) []nearest.Term {
	weights := rational.Zeros(len(face))
	for _, term := range pushed {
		weights[term.Point].Set(term.Weight)
	}
	share := p.share()
	for _, i := range p.simplex {
		weights[i].Add(weights[i], share)
	}
	total := new(big.Rat).Add(p.size, big.NewRat(1, 1))
	var terms []nearest.Term
	for i, weight := range weights {
		if weight.Sign() > 0 {
			terms = append(terms, nearest.Term{Point: face[i], Weight: weight.Quo(weight, total)})
		}
	}
	return terms
}
