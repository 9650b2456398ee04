package ramble

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
)

// Confirm returns the facet through as many points as the dimension, if there is one.
// The points must span their space.
func Confirm(ctx context.Context, points []intvec.Vec, through []int32) (f hull.Facet, isFacet bool, err error) {
	plane, exists, err := planeThrough(ctx, intvec.Select(points, through))
	if !exists {
		return hull.Facet{}, false, err
	}
	for _, sign := range []int64{1, -1} {
		f, isFacet, err = hull.Measure(ctx, points, plane.Scale(intvec.Of(sign)))
		if isFacet || err != nil {
			break
		}
	}
	return f, isFacet, err
}

// planeThrough returns the plane through d points of R^d, if they are independent.
func planeThrough(ctx context.Context, points []intvec.Vec) (plane intvec.Vec, exists bool, err error) {
	// A null vector cannot end in 0, so a coordinate that depends on the others must
	// change places with the last.
	n := len(points) + 1
	columns := make([]intvec.Vec, n)
	for j := range columns {
		columns[j] = intvec.Column(points, j)
	}
	independent, err := intvec.SurelyIndependent(ctx, columns, len(points))
	if len(independent) < len(points) {
		return intvec.Vec{}, false, err
	}
	dependent := 0
	for slices.Contains(independent, dependent) {
		dependent++
	}
	exchange := func(v intvec.Vec) intvec.Vec {
		return intvec.Build(n, func(j int) intvec.Int {
			switch j {
			case dependent:
				return v.Last()
			case n - 1:
				return v.At(dependent)
			}
			return v.At(j)
		})
	}
	rows := make([]intvec.Vec, len(points))
	for i, point := range points {
		rows[i] = exchange(point)
	}
	null, exists, err := intvec.NullVector(ctx, rows)
	if !exists {
		return intvec.Vec{}, false, err
	}
	return exchange(null), true, nil
}
