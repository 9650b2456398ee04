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
// point is beyond a plane or lies on too few facets, or a simplex lacks a neighbour. A missing
// facet can still escape that, if none of its neighbours is a simplex.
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
	if slices.Min(facetsAt) < dimension || hasOpenRidge(ctx, facets, len(points), dimension) {
		return nil, ctx.Err()
	}
	return facets, nil
}

// hasOpenRidge reports whether some ridge of a facet that is a simplex lies in no other facet.
// Simplices find each other by the keys of their ridges, as in the pairer. It also returns true
// if ctx ends.
func hasOpenRidge(ctx context.Context, facets []Facet, points, dimension int) bool {
	keys := randomKeys(points)
	type ridge struct{ facet, omitted int }
	unpaired := make(map[uint64]ridge)
	var others []Facet
	for i, f := range facets {
		if len(f.Points) > dimension {
			others = append(others, f)
			continue
		}
		wholeKey := keyOf(f.Points, keys)
		for k, p := range f.Points {
			key := wholeKey ^ keys[p]
			if _, isWaiting := unpaired[key]; isWaiting {
				delete(unpaired, key)
			} else {
				unpaired[key] = ridge{facet: i, omitted: k}
			}
		}
	}
	for _, r := range unpaired {
		members := facets[r.facet].Points
		holdsRidge := func(f Facet) bool {
			return HoldsAll(f.Points, members[:r.omitted]) && HoldsAll(f.Points, members[r.omitted+1:])
		}
		if ctx.Err() != nil || !slices.ContainsFunc(others, holdsRidge) {
			return true
		}
	}
	return false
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
