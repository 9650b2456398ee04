package hull

import (
	"cmp"
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// facetsAmongGiven picks the facets from options.Given. Each valid plane touches the
// polytope in a face, and every facet has a plane among them, so the facets are the
// largest of those faces other than the whole.
//
// It returns nil if there are no planes, or if the points cannot be their vertices: some
// point is beyond a plane, or lies on too few facets.
func facetsAmongGiven(ctx context.Context, points []intvec.Vec, options Options) ([]Facet, error) {
	if len(options.Given) == 0 {
		return nil, nil
	}
	faces := make([]Facet, len(options.Given))
	for i, plane := range options.Given {
		faces[i].Plane = plane.Pack()
	}
	areValid, err := measureAll(ctx, options.Jobs, points, faces)
	if err != nil || !areValid {
		return nil, err
	}
	dimension := points[0].Len() - 1
	faces = slices.DeleteFunc(faces, func(f Facet) bool { return len(f.Points) < dimension || f.Nearest == none })
	facets, err := keepMaximal(ctx, faces)
	if err != nil {
		return nil, err
	}
	facetsAt := make([]int, len(points))
	for _, f := range facets {
		for _, p := range f.Points {
			facetsAt[p]++
		}
	}
	if slices.Min(facetsAt) < dimension {
		return nil, nil
	}
	return facets, nil
}

// keepMaximal returns one of each of the faces that lie in no other.
func keepMaximal(ctx context.Context, faces []Facet) ([]Facet, error) {
	slices.SortFunc(faces, func(f, g Facet) int {
		return cmp.Or(cmp.Compare(len(g.Points), len(f.Points)), byPoints(f, g))
	})
	faces = slices.CompactFunc(faces, func(f, g Facet) bool { return byPoints(f, g) == 0 })
	var maximal []Facet
	larger := 0 // so many of them have more points than the face at hand
	for _, face := range faces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for larger < len(maximal) && len(maximal[larger].Points) > len(face.Points) {
			larger++
		}
		if !slices.ContainsFunc(maximal[:larger], func(f Facet) bool { return HoldsAll(f.Points, face.Points) }) {
			maximal = append(maximal, face)
		}
	}
	return maximal, nil
}

// HoldsAll reports whether a list in increasing order holds all the given points.
func HoldsAll(list, points []int32) bool {
	for _, p := range points {
		if _, found := slices.BinarySearch(list, p); !found {
			return false
		}
	}
	return true
}
