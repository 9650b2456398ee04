package main

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// leastHeight looks for an atom that is very near a facet's plane without lying in it,
// as the corners of a split face are. Floats choose the pair, and its distance is exact.
//
// This is only for advice, so of very many facets it takes an even sample. The longest
// side of the atoms' bounding box stands in for the diameter.
func leastHeight(atoms rational.Matrix, facets []faces.Facet) measurement {
	const mostProducts, mostFacets = 20_000_000, 20_000
	sample := min(mostFacets, 1+mostProducts/(len(atoms)*atoms.Columns()))
	stride := 1 + len(facets)/sample

	points := make([][]float64, len(atoms))
	for i, atom := range atoms {
		points[i] = atom.Floats()
	}
	var nearFacet faces.Facet
	var nearAtom rational.Vector
	least := math.Inf(1)
	for k := 0; k < len(facets); k += stride {
		i, height := lowestAbove(facets[k], points)
		if height < least {
			least = height
			nearFacet = facets[k]
			nearAtom = atoms[i]
		}
	}
	if nearAtom == nil { // the floats overflowed
		return measurement{}
	}
	// The squared height is (⟨n,a⟩ − offset)² / ⟨n,n⟩.
	squared := nearFacet.Normal.Dot(nearAtom)
	squared.Sub(squared, nearFacet.Offset)
	squared.Mul(squared, squared)
	squared.Quo(squared, nearFacet.Normal.Dot(nearFacet.Normal))
	side := longestSide(atoms)
	return measurement{squared: squared, diameterSquared: side.Mul(side, side)}
}

// lowestAbove returns the point off a facet that seems nearest to its plane, and how near.
func lowestAbove(facet faces.Facet, points [][]float64) (lowest int, height float64) {
	normal := unitFloats(facet.Normal)
	level := floats.Dot(normal, points[facet.Atoms[0]])
	height = math.Inf(1)
	for i, point := range points {
		above := floats.Dot(normal, point) - level
		if above < height && !slices.Contains(facet.Atoms, i) {
			lowest = i
			height = above
		}
	}
	return lowest, height
}

// unitFloats returns the direction of an integer vector, whose entries may be past the range of floats.
func unitFloats(integers rational.Vector) []float64 {
	bits := 0
	for _, x := range integers {
		bits = max(bits, x.Num().BitLen())
	}
	unit := make([]float64, len(integers))
	for j, x := range integers {
		scaled := new(big.Float).SetInt(x.Num())
		unit[j], _ = scaled.SetMantExp(scaled, -bits).Float64() // the accuracy does not matter
	}
	floats.Scale(1/floats.Norm(unit, 2), unit)
	return unit
}

func longestSide(atoms rational.Matrix) *big.Rat {
	longest := new(big.Rat)
	for _, column := range atoms.Transpose() {
		side := new(big.Rat).Sub(slices.MaxFunc(column, (*big.Rat).Cmp), slices.MinFunc(column, (*big.Rat).Cmp))
		if side.Cmp(longest) > 0 {
			longest = side
		}
	}
	return longest
}
