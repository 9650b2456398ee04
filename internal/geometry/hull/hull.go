// Package hull computes the facets of a full-dimensional set of rational points.
//
// It is the beneath-beyond method without triangulation. It starts from a simplex and
// inserts one point at a time, removing the facets that the point sees and joining it to
// their horizon. The facet graph is kept up to date, and every point not yet inserted
// waits on one facet that it sees, as in Quickhull. Degenerate input needs no
// perturbation: a point on a facet's hyperplane joins that facet.
//
//	order.go     the order of insertion
//	builder.go   the cells, which are the facets so far, and the first simplex
//	insert.go    one insertion
//	pair.go      the new ridges between simplices, by hashing
//	link.go      the other new ridges, by comparing sets
//	filter.go    signs in float64, under an error bound
//	measure.go   each plane's points, and the nearest point off it
//	given.go     the facets among given planes, with no search
package hull

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// A Facet is a facet of the hull.
type Facet struct {
	Plane   intvec.Packed // primitive; 0 on the facet and positive inside
	Points  []int32       // all the points on it, in increasing order
	Nearest int32         // the first of the points off it that are nearest to its hyperplane
}

// ErrTooLarge reports a hull with more facets than its limit.
var ErrTooLarge = errors.New("the hull grows past the limit")

// Options tune a computation without changing its result.
type Options struct {
	Jobs     int
	Limit    int              // on the number of facets at any stage; 0 for as many as fit in memory
	Progress func(facets int) // optional

	// Given, if set, are the primitive planes of a system whose vertices are the points.
	// The facets are picked from them, unless they visibly belong to other points.
	Given []intvec.Vec
}

// Facets returns the facets of distinct homogeneous points that span their space, of
// dimension at least 1. They come in lexicographic order of their points, which is file
// format: see package workformat.
func Facets(ctx context.Context, points []intvec.Vec, options Options) ([]Facet, error) {
	facets, err := facetsAmongGiven(ctx, points, options)
	if err == nil && facets == nil {
		facets, err = searchForFacets(ctx, points, options)
	}
	if err != nil {
		return nil, err
	}
	parallel.Sort(options.Jobs, facets, byPoints)
	return facets, nil
}

func byPoints(f, g Facet) int { return slices.Compare(f.Points, g.Points) }

func searchForFacets(ctx context.Context, points []intvec.Vec, options Options) ([]Facet, error) {
	order, err := insertionOrder(ctx, points)
	if err != nil {
		return nil, err
	}
	facets, err := build(ctx, intvec.Select(points, order), options)
	if err != nil {
		return nil, err
	}
	// The cells were most of the heap, and are garbage now. Left alone, the collector would
	// let what follows pile up on top of them, until the heap is twice their size.
	const manyFacets = 100_000
	if len(facets) > manyFacets {
		debug.FreeOSMemory()
	}
	for _, f := range facets {
		for i, p := range f.Points {
			f.Points[i] = order[p]
		}
	}
	// Points that were never inserted may lie on a facet too.
	if _, err := measureAll(ctx, options.Jobs, points, facets); err != nil {
		return nil, err
	}
	return facets, nil
}

// Planes is [Facets] for those who need only the planes, in no particular order.
func Planes(ctx context.Context, points []intvec.Vec, options Options) ([]intvec.Vec, error) {
	order, err := insertionOrder(ctx, points)
	if err != nil {
		return nil, err
	}
	facets, err := build(ctx, intvec.Select(points, order), options)
	planes := make([]intvec.Vec, len(facets))
	for i, f := range facets {
		planes[i] = f.Plane.Unpack()
	}
	return planes, err
}
