package faces

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// Errors for systems of inequalities that do not describe a polytope.
var (
	ErrEmpty     = errors.New("the polyhedron is empty")
	ErrUnbounded = errors.New("the polyhedron is unbounded")
)

// Limits on the vertices held at any stage.
const (
	maxVertices = 200_000
	maxEntries  = 1 << 23 // vertices times dimension
)

// ErrTooManyVertices marks a system whose vertices were given up on.
var ErrTooManyVertices = fmt.Errorf("finding the vertices goes past the limit of %d of them", maxVertices)

// Vertices returns the vertices of a polytope in lexicographic order. A row
// (b, a₁, …, aₘ) stands for b + ⟨a,x⟩ ≥ 0 among the inequalities, and for
// b + ⟨a,x⟩ = 0 among the equations, as in cddlib, lrs and polymake.
//
// A system that is empty or unbounded is found by a linear program, before any vertex.
// A few inequalities can have exponentially many vertices, so it gives up with
// [ErrTooManyVertices] when it holds more than 200,000 at any stage, or in a dimension d
// above 41 more than 2²³/d.
func Vertices(ctx context.Context, inequalities, equations rational.Matrix) (rational.Matrix, error) {
	rows := slices.Concat(inequalities, equations)
	if err := rows.Validate(); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	if rows.Columns() < 2 {
		return nil, errors.New("inequalities and equations: there are no variables")
	}
	s := system{
		inequalities: intvec.Planes(inequalities),
		equations:    intvec.Planes(equations),
		variables:    rows.Columns() - 1,
	}
	if err := s.refuseEmptyOrRay(ctx); err != nil {
		return nil, err
	}
	c, err := newCone(ctx, s)
	if err != nil {
		return nil, err
	}
	points, err := c.extremeRays(ctx)
	if err != nil {
		return nil, err
	}
	return sortedCoordinates(ctx, points)
}

// sortedCoordinates returns distinct homogeneous points as rows, in lexicographic order.
func sortedCoordinates(ctx context.Context, points []intvec.Vec) (rational.Matrix, error) {
	const allCores = 0
	parallel.Sort(allCores, points, intvec.ComparePoints)
	rows := make(rational.Matrix, len(points))
	err := parallel.For(ctx, allCores, len(points), 16, func(i int) { rows[i] = points[i].Coordinates() })
	if err != nil {
		return nil, err
	}
	return rows, nil
}
