package faces

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// Errors for systems of inequalities that do not describe a polytope.
var (
	ErrEmpty     = errors.New("the polyhedron is empty")
	ErrUnbounded = errors.New("the polyhedron is unbounded")
)

const maxVertices = 200_000

// ErrTooManyVertices marks a system whose vertices were given up on.
var ErrTooManyVertices = fmt.Errorf("finding the vertices goes past the limit of %d of them", maxVertices)

// Vertices returns the vertices of a polytope in lexicographic order. A row
// (b, a₁, …, aₘ) stands for b + ⟨a,x⟩ ≥ 0 among the inequalities, and for
// b + ⟨a,x⟩ = 0 among the equations, as in cddlib, lrs and polymake.
//
// A few inequalities can have exponentially many vertices, so it gives up with an
// error when it holds more than 200,000 at any stage.
func Vertices(ctx context.Context, inequalities, equations rational.Matrix) (rational.Matrix, error) {
	system := slices.Concat(inequalities, equations)
	if err := system.Validate(); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	n := system.Columns()
	if n < 2 {
		return nil, errors.New("inequalities and equations: there are no variables")
	}

	// The polyhedron is the slice t = 1 of a cone of vectors (x, t) with t ≥ 0.
	c := cone{inequalities: []intvec.Vec{constantLast(rational.Identity(n)[0])}}
	for _, inequality := range inequalities {
		c.inequalities = append(c.inequalities, constantLast(inequality))
	}
	for _, equation := range equations {
		c.equations.Add(constantLast(equation))
	}
	rays, hasLine, err := c.extremeRays(ctx)
	if err != nil {
		return nil, err
	}
	var vertices rational.Matrix
	for _, ray := range rays {
		if ray.Last().Sign() > 0 {
			vertices = append(vertices, ray.Coordinates())
		}
	}
	switch {
	case len(vertices) == 0:
		return nil, ErrEmpty
	case hasLine || len(vertices) < len(rays):
		return nil, ErrUnbounded
	}
	slices.SortFunc(vertices, func(v, w rational.Vector) int { return slices.CompareFunc(v, w, (*big.Rat).Cmp) })
	return vertices, nil
}

// constantLast scales a row to integers and moves its first entry to the end.
func constantLast(row rational.Vector) intvec.Vec {
	return intvec.Point(slices.Concat(row[1:], row[:1])).Front()
}
