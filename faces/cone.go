package faces

import (
	"context"
	"errors"
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/geometry/space"
)

// A cone is the set of vectors on which its inequalities are at least 0 and its
// equations are 0.
type cone struct {
	inequalities []intvec.Vec
	equations    intvec.Echelon
}

// extremeRays returns the cone's extreme rays, modulo any lines in it. By
// polarity they are the facets of the hull of the inequalities, once each is
// scaled to be 1 at an interior vector.
func (c *cone) extremeRays(ctx context.Context) (rays []intvec.Vec, hasLine bool, err error) {
	basis, rows, interior, err := c.relativeInterior(ctx)
	if err != nil || len(rows) == 0 {
		return nil, len(basis) > 0, err
	}
	points := make([]intvec.Vec, len(rows))
	for i, row := range rows {
		points[i] = row.Append(intvec.Dot(row, interior))
	}
	euclidean := intvec.NewForm(nil)
	first, _ := space.Distinct(points, euclidean)
	if len(first) == 1 {
		return []intvec.Vec{expand(interior, basis)}, len(basis) > 1, nil
	}
	polar, err := space.New(ctx, intvec.Select(points, first), euclidean)
	if err != nil {
		return nil, false, err
	}
	facets, err := hull.Facets(ctx, polar.Chart, hull.Options{Limit: maxVertices})
	if errors.Is(err, hull.ErrTooLarge) {
		return nil, false, ErrTooManyVertices
	} else if err != nil {
		return nil, false, err
	}
	for _, f := range facets {
		normal := polar.Lift(f.Plane.Front())
		level := intvec.Value(normal, polar.Points[f.Points[0]])
		rays = append(rays, expand(intvec.Combine(level.Den, normal, level.Num, interior), basis))
	}
	return rays, polar.Dimension()+1 < len(basis), nil
}

// relativeInterior returns a basis of the cone's span and, in its coordinates,
// the inequalities that are not 0 there and a vector on which all are positive.
//
// The point of least length in the hull of the inequalities is such a vector,
// unless it is 0. Then those that sum to it are equations in disguise.
func (c *cone) relativeInterior(ctx context.Context) (basis, rows []intvec.Vec, interior intvec.Vec, err error) {
	for {
		basis, rows = c.equations.Kernel(c.inequalities[0].Len()), nil
		points := []intvec.Vec{intvec.New(make([]intvec.Int, len(basis))).Append(intvec.Of(1))}
		var sources []intvec.Vec
		for _, inequality := range c.inequalities {
			if row := intvec.Apply(basis, inequality); row.Leading() >= 0 {
				rows, sources = append(rows, row), append(sources, inequality)
				points = append(points, row.Append(intvec.Of(1)))
			}
		}
		if len(rows) == 0 {
			return basis, nil, interior, nil
		}
		pair, err := nearest.New(points, intvec.NewForm(nil), nil).Solve(ctx, []int32{0})
		if err != nil {
			return nil, nil, interior, err
		}
		if pair.Value.Sign() > 0 {
			return basis, rows, shorten(pair.Difference.Front(), rows), nil
		}
		for _, term := range pair.Beyond {
			c.equations.Add(sources[term.Point-1])
		}
	}
}

// shorten drops as many low bits of v as leaves every row positive on it, because
// the hull's numbers grow with v.
func shorten(v intvec.Vec, rows []intvec.Vec) intvec.Vec {
	length := 0
	for i := range v.Len() {
		length = max(length, v.At(i).BitLen())
	}
next:
	for kept := 4; kept < length; kept *= 2 {
		unit := intvec.OfBig(new(big.Int).Lsh(big.NewInt(1), uint(length-kept)))
		short := intvec.Build(v.Len(), func(i int) intvec.Int { return v.At(i).Quo(unit) })
		for _, row := range rows {
			if intvec.Dot(row, short).Sign() <= 0 {
				continue next
			}
		}
		return short
	}
	return v
}

// expand returns the vector with the given coordinates in basis.
func expand(coordinates intvec.Vec, basis []intvec.Vec) intvec.Vec {
	return intvec.Build(basis[0].Len(), func(j int) (sum intvec.Int) {
		for k, b := range basis {
			sum = sum.Add(coordinates.At(k).Mul(b.At(j)))
		}
		return sum
	})
}
