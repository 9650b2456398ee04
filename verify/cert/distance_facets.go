package cert

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
)

// A facetList is the proof's facets, once they have passed D6. It keeps only what is
// needed of all of them; [facetList.measure] gives the rest again.
type facetList struct {
	*geometry
	normals     [][]string
	grid        *grid
	positionsOf [][]int32        // where on the root each is tight, in increasing order
	weights     []int64          // see weigh
	indexOf     map[string]int32 // by the key of its positions
}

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
func (g *geometry) checkFacets(ctx context.Context, normals [][]string, jobs int) (*facetList, error) {
	rounded, err := g.newGrid(ctx)
	if err != nil {
		return nil, err
	}
	list := &facetList{
		geometry:    g,
		normals:     normals,
		grid:        rounded,
		positionsOf: make([][]int32, len(normals)),
		weights:     make([]int64, len(normals)),
		indexOf:     make(map[string]int32, len(normals)),
	}
	if err := forEach(ctx, jobs, len(normals), list.checkFacet); err != nil {
		return nil, err
	}
	for i, positions := range list.positionsOf {
		key := keyOf(positions)
		if first, repeated := list.indexOf[key]; repeated {
			return nil, reject("D6", "facets %d and %d cut out the same face", first+1, i+1)
		}
		list.indexOf[key] = int32(i)
	}
	return list, nil
}

// checkFacet checks facet i by itself, and records its positions and its weight.
func (l *facetList) checkFacet(i int) error {
	normal, integral := parseIntegers(l.normals[i])
	if !integral || len(l.normals[i]) != len(l.atoms[0]) {
		entries, err := l.parseDirection(fmt.Sprintf("facet %d", i+1), l.normals[i])
		if err != nil {
			return err
		}
		normal = entries.scaled()
	}
	f := l.measure(normal)
	if len(f.positions) == 0 || len(f.positions) == len(l.root) {
		return reject("D6", "facet %d does not cut out a nonempty proper face of the root", i+1)
	}
	l.positionsOf[i] = f.positions
	l.weights[i] = l.weigh(f)
	return l.spendOn(f)
}

// inequality returns all that is known of facet i.
func (l *facetList) inequality(i int) *inequality {
	normal, integral := parseIntegers(l.normals[i])
	if !integral {
		entries, _ := parseVector("", l.normals[i], len(l.atoms[0])) // checkFacet has parsed it
		normal = entries.scaled()
	}
	return l.measure(normal)
}

// measure finds where a normal's functional is least, and by how much it rises next.
// Only the points that the grid cannot rule out are evaluated exactly.
func (l *facetList) measure(normal scaled) *inequality {
	f := &inequality{normal: normal, functional: l.functional(normal)}
	rough := l.grid.values(f.functional)
	var tight []int32
	f.level, tight = l.leastAmong(l.everyPoint, f.functional, rough)
	f.positions = tight[:0]
	for _, p := range tight {
		rough[p] = aboveTheGrid
		if position, on := l.position(p); on {
			f.positions = append(f.positions, position)
		}
	}
	if len(f.positions) < len(l.root) {
		next, _ := l.leastAmong(l.root, f.functional, rough)
		f.slack = next.minus(f.level)
	}
	return f
}

// leastAmong returns the least value of h on the points, and where it is taken. It
// passes over those whose rough value is aboveTheGrid, which must not be all.
//
// Let p be where h is least, and q any point. With v for the values that the grid rounds,
//
//	rough[p] ≤ v(p) + tolerance ≤ v(q) + tolerance ≤ rough[q] + 2·tolerance.
func (l *facetList) leastAmong(points []int32, h scaled, rough []int64) (least fraction, at []int32) {
	ceiling := int64(aboveTheGrid)
	for _, q := range points {
		ceiling = min(ceiling, rough[q]+2*l.grid.tolerance)
	}
	var scratch dotScratch
	at = make([]int32, 0, l.dimension)
	for _, p := range points {
		if rough[p] > ceiling {
			continue
		}
		value := scratch.dot(h, l.points[p])
		side := -1
		if len(at) > 0 {
			side = value.cmp(least)
		}
		if side < 0 {
			least = fraction{new(big.Int).Set(value.top), value.bottom}
			at = at[:0]
		}
		if side <= 0 {
			at = append(at, p)
		}
	}
	return least, at
}

// permute is condition D8: each symmetry of the root's positions maps the listed facets
// to listed facets. It returns their actions on the list.
func (l *facetList) permute(ctx context.Context, symmetries []permutation) ([]permutation, error) {
	actions := make([]permutation, len(symmetries))
	var moved []int32
	for k, symmetry := range symmetries {
		for i, positions := range l.positionsOf {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			moved = moved[:0]
			for _, position := range positions {
				moved = append(moved, symmetry[position])
			}
			slices.Sort(moved)
			image, listed := l.indexOf[keyOf(moved)]
			if !listed {
				return nil, reject("D8", "generator %d maps facet %d to a face that is not listed", k+1, i+1)
			}
			actions[k] = append(actions[k], image)
		}
	}
	return actions, nil
}

// keyOf encodes a list for use in a map.
func keyOf(list []int32) string {
	key := make([]byte, 0, 4*len(list))
	for _, x := range list {
		key = binary.LittleEndian.AppendUint32(key, uint32(x))
	}
	return string(key)
}
