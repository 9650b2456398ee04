package cert

import (
	"context"
	"fmt"
)

// An inequality says that the functional N·normal is at least level on every point.
type inequality struct {
	normal, functional scaled
	level              fraction
	positions          []int32  // where on the root it is tight, in increasing order
	slack              fraction // the least positive rise above level on the root
}

// checkFacets is condition D6. The level of each listed normal is its least value,
// so it holds by construction; it must be tight on a proper part of the root, and
// no two on the same part.
func (g *geometry) checkFacets(ctx context.Context, normals [][]string, jobs int) ([]inequality, error) {
	if int64(len(normals))*int64(len(g.points)) > maxIncidences {
		return nil, fmt.Errorf("%w of %d for points times facets", ErrTooLarge, int64(maxIncidences))
	}
	facets, grid := make([]inequality, len(normals)), g.newGrid()
	err := forEach(ctx, jobs, len(facets), func(i int) error {
		normal, err := g.parseDirection(fmt.Sprintf("facet %d", i+1), normals[i])
		if err != nil {
			return err
		}
		if facets[i] = g.measure(normal, grid); len(facets[i].positions) == 0 || len(facets[i].positions) == len(g.root) {
			return reject("D6", "facet %d does not cut out a nonempty proper face of the root", i+1)
		}
		return g.spendOn(facets[i])
	})
	if err != nil {
		return nil, err
	}
	seen := make(map[string]int, len(facets))
	for i, f := range facets {
		key := keyOf(f.positions)
		if first, repeated := seen[key]; repeated {
			return nil, reject("D6", "facets %d and %d cut out the same face", first+1, i+1)
		}
		seen[key] = i
	}
	return facets, nil
}

// keyOf encodes a list for use in a map.
func keyOf(list []int32) string {
	key := make([]byte, 0, 4*len(list))
	for _, x := range list {
		key = append(key, byte(x), byte(x>>8), byte(x>>16), byte(x>>24))
	}
	return string(key)
}

// measure finds where a normal is least, and by how much it rises next. Only the
// points that the grid cannot rule out are evaluated exactly.
func (g *geometry) measure(normal vector, grid *grid) inequality {
	f := inequality{normal: normal.scaled()}
	if f.functional = f.normal; g.n != nil {
		f.functional = g.functional(normal)
	}
	rough := grid.values(f.functional)
	var tight []int32
	f.level, tight = g.leastAmong(grid.all, f.functional, rough, grid.tolerance)
	for _, p := range tight {
		if position, on := g.position(p); on {
			f.positions = append(f.positions, position)
		}
		rough[p] = excluded
	}
	if len(f.positions) < len(g.root) {
		next, _ := g.leastAmong(g.root, f.functional, rough, grid.tolerance)
		f.slack = next.minus(f.level)
	}
	return f
}

// excluded is a rough value far above all real ones, which are below 2⁶¹.
const excluded = 1 << 62

// leastAmong returns the least value of h on the points, and where it is taken.
func (g *geometry) leastAmong(points []int32, h scaled, rough []int64, tolerance int64) (least fraction, at []int32) {
	ceiling := int64(excluded)
	for _, p := range points {
		ceiling = min(ceiling, rough[p]+2*tolerance)
	}
	for _, p := range points {
		if rough[p] > ceiling {
			continue
		}
		if value := h.dot(g.points[p]); at == nil || value.cmp(least) < 0 {
			least, at = value, append(at[:0], p)
		} else if value.cmp(least) == 0 {
			at = append(at, p)
		}
	}
	return least, at
}
