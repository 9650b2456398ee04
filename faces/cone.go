package faces

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/ramble"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// A cone holds the homogeneous points (x, t) of a system, so its extreme rays are the
// system's vertices. It has coordinates in which it is full-dimensional, with t last.
type cone struct {
	basis []intvec.Vec // of its span, one for each coordinate; nil if it spans everything
	rows  []intvec.Vec // the inequalities that are not 0 on all of it
	inner intvec.Vec   // every row is positive here, and so is t
}

// newCone needs a system that is not empty.
func newCone(ctx context.Context, s system) (*cone, error) {
	inner, err := s.innerPoint(ctx)
	if err != nil {
		return nil, err
	}
	c := &cone{inner: inner}
	equations := slices.Clone(s.equations)
	for _, inequality := range s.inequalities {
		if intvec.Dot(inequality, inner).Sign() == 0 {
			equations = append(equations, inequality)
		} else {
			c.rows = append(c.rows, inequality)
		}
	}
	if len(equations) > 0 {
		if err := c.restrictTo(ctx, equations); err != nil {
			return nil, err
		}
	}
	c.shortenInner()
	return c, nil
}

// restrictTo takes the free variables of some equations as the coordinates.
func (c *cone) restrictTo(ctx context.Context, equations []intvec.Vec) error {
	span, err := intvec.Span(ctx, equations)
	if err != nil {
		return err
	}
	c.basis = span.Kernel(c.inner.Len())
	for i, row := range c.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.rows[i] = intvec.Apply(c.basis, row).Primitive()
	}
	// Each vector of the basis is alone in using its free column.
	var coordinates rational.Vector
	for k, column := range span.FreeColumns(c.inner.Len()) {
		coordinates = append(coordinates, intvec.Ratio{Num: c.inner.At(column), Den: c.basis[k].At(column)}.Rat())
	}
	c.inner = intvec.Point(coordinates).Front()
	return nil
}

// shortenInner drops as many low bits as leaves the point inner, because the hull's
// numbers grow with it.
func (c *cone) shortenInner() {
	length := c.inner.Longest()
	for kept := 2; kept < length; kept += 1 + kept/2 {
		short := c.inner.Shorten(kept)
		isOutside := func(row intvec.Vec) bool { return intvec.Dot(row, short).Sign() <= 0 }
		if short.Last().Sign() > 0 && !slices.ContainsFunc(c.rows, isOutside) {
			c.inner = short
			return
		}
	}
}

// extremeRays returns the system's vertices, as homogeneous points. The system must have
// no ray, but may have a line.
//
// By polarity the rays are the facets of the hull of the rows, once each row is scaled to be 1
// at the inner point. The scaled rows lie in a hyperplane, so their last entries can be left
// out: row r becomes the homogeneous point (r₁, …, r_d, ⟨r, inner⟩). A plane (y, s) has there
// the value ⟨r, (y, 0) + s·inner⟩, which names its ray.
func (c *cone) extremeRays(ctx context.Context) ([]intvec.Vec, error) {
	dimension := c.inner.Len() - 1
	if dimension == 0 {
		return []intvec.Vec{c.expand(c.inner)}, nil
	}
	basis, err := intvec.Basis(ctx, c.rows, dimension+1)
	if err != nil {
		return nil, err
	}
	if len(basis) <= dimension {
		return nil, ErrUnbounded
	}
	points := make([]intvec.Vec, len(c.rows))
	for i, row := range c.rows {
		points[i] = row.Front().Append(intvec.Dot(row, c.inner)).Primitive()
	}
	distinct, _ := space.Distinct(points, intvec.NewForm(nil))
	rays, err := limitedPlanes(ctx, intvec.Select(points, distinct))
	if err != nil {
		return nil, err
	}
	const allCores = 0
	err = parallel.For(ctx, allCores, len(rays), 16, func(i int) {
		y, s := rays[i].Front(), rays[i].Last()
		rays[i] = c.expand(intvec.Combine(intvec.Of(1), y.Append(intvec.Int{}), s.Neg(), c.inner))
	})
	return rays, err
}

// limitedPlanes returns the planes of the facets of points that span their space, or
// [ErrTooManyVertices]. The exact hull can take minutes to reach the limit, where floats
// see in a second or two that it will.
func limitedPlanes(ctx context.Context, points []intvec.Vec) ([]intvec.Vec, error) {
	dimension := points[0].Len() - 1
	limit := min(maxVertices, maxEntries/dimension)
	tooMany := ErrTooManyVertices
	if limit < maxVertices {
		tooMany = fmt.Errorf("%w, which in dimension %d is lowered to %d", ErrTooManyVertices, dimension, limit)
	}
	isHopeless, err := ramble.HasMoreFacets(ctx, points, limit)
	if err != nil {
		return nil, err
	}
	if isHopeless {
		return nil, tooMany
	}
	planes, err := hull.Planes(ctx, points, hull.Options{Limit: limit})
	if errors.Is(err, hull.ErrTooLarge) {
		return nil, tooMany
	}
	return planes, err
}

// expand returns the point (x, t) that has the given coordinates.
func (c *cone) expand(coordinates intvec.Vec) intvec.Vec {
	if c.basis == nil {
		return coordinates
	}
	entries := make([]intvec.Int, c.basis[0].Len())
	for k, b := range c.basis {
		factor := coordinates.At(k)
		for j := 0; j < len(entries) && factor.Sign() != 0; j++ {
			entries[j] = entries[j].Add(factor.Mul(b.At(j)))
		}
	}
	return intvec.New(entries)
}
