package floatsolver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// flatness is the distance, relative to the polytope's size, within which an atom
// counts as lying on a hyperplane.
const flatness = 1e-9

var errNearlyDegenerate = errors.New("the atoms are too nearly degenerate for float64")

// EstimatePhi estimates the facial distance of the atoms, one per row: the least
// distance from a proper face to the hull of the other atoms.
//
// An atom within 1e-9 of a face, relative to the polytope's size, counts as on it.
// Φ is not continuous, so where that matters the estimate is of a nearby polytope
// and can be far too large. Time and memory grow with the number of faces.
func EstimatePhi(ctx context.Context, atoms *mat.Dense) (float64, error) {
	points, size, err := spanningCoordinates(atoms)
	if err != nil {
		return 0, err
	}
	facets, err := estimateFacets(ctx, points)
	if err != nil {
		return 0, err
	}
	// The faces are the intersections of facets.
	phi := math.Inf(1)
	seen := make(map[string]bool)
	for pending := slices.Clone(facets); len(pending) > 0; pending = pending[1:] {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		var on, off [][]float64
		for i, point := range points {
			if pending[0].Bit(i) == 1 {
				on = append(on, point)
			} else {
				off = append(off, point)
			}
		}
		if on == nil || off == nil {
			return 0, errNearlyDegenerate
		}
		phi = min(phi, hullDistance(on, off, phi))
		for _, facet := range facets {
			face := new(big.Int).And(pending[0], facet)
			key := string(face.Bytes())
			if face.Sign() != 0 && face.Cmp(pending[0]) != 0 && !seen[key] {
				seen[key] = true
				pending = append(pending, face)
			}
		}
	}
	if !finite(phi) {
		return 0, errNearlyDegenerate
	}
	return phi * size, nil
}

// spanningCoordinates returns the atoms in an orthonormal basis of their affine
// hull, divided by size so that they are near 1.
func spanningCoordinates(atoms *mat.Dense) (points [][]float64, size float64, err error) {
	if atoms == nil || atoms.IsEmpty() {
		return nil, 0, errors.New("there are no atoms")
	}
	var centred mat.Dense
	centred.Apply(func(_, j int, x float64) float64 {
		size = max(size, math.Abs(x-atoms.At(0, j)))
		return x - atoms.At(0, j)
	}, atoms)
	if !finite(size) {
		return nil, 0, errors.New("the atoms and their differences must be finite")
	}
	if size == 0 {
		return nil, 0, errors.New("there are fewer than two distinct atoms")
	}
	centred.Apply(func(_, _ int, x float64) float64 { return x / size }, &centred)
	var svd mat.SVD
	if !svd.Factorize(&centred, mat.SVDThinV) { //nolint:misspell // gonum's name
		return nil, 0, errNearlyDegenerate
	}
	var basis, coordinates mat.Dense
	svd.VTo(&basis)
	coordinates.Mul(&centred, &basis)
	n, _ := atoms.Dims()
	for i := range n {
		points = append(points, coordinates.RawRowView(i)[:svd.Rank(flatness)])
	}
	return points, size, nil
}

// hullDistance is Wolfe's method for the distance between two hulls. It returns
// early, with at least cutoff, once the distance is known to be that large.
func hullDistance(from, to [][]float64, cutoff float64) float64 {
	const accuracy = 1e-13
	nearest := floats.SubTo(make([]float64, len(to[0])), to[0], from[0])
	corral := [][]float64{nearest} // the differences that nearest is a mix of
	weights := []float64{1}
	distance := floats.Norm(nearest, 2)
	for {
		byHeight := func(a, b []float64) int { return cmp.Compare(floats.Dot(a, nearest), floats.Dot(b, nearest)) }
		lowest := floats.SubTo(make([]float64, len(nearest)), slices.MinFunc(to, byHeight), slices.MaxFunc(from, byHeight))
		lowerBound := floats.Dot(lowest, nearest) / distance
		if lowerBound >= min(cutoff, distance-accuracy) {
			return distance
		}
		corral, weights = settleCorral(append(corral, lowest), append(weights, 0))
		nearest = make([]float64, len(nearest))
		for k, point := range corral {
			floats.AddScaled(nearest, weights[k], point)
		}
		previous := distance
		distance = floats.Norm(nearest, 2)
		if !(distance < previous) { // only rounding is left
			return previous
		}
	}
}

// settleCorral moves the weights towards the least point of the corral's affine
// hull, and drops points until that is inside the convex hull of the rest.
func settleCorral(corral [][]float64, weights []float64) ([][]float64, []float64) {
	for len(corral) > 1 {
		target, ok := leastAffineWeights(corral)
		if !ok {
			break
		}
		blocking := -1 // the point whose weight reaches 0 first
		length := 1.0
		for k := range corral {
			reach := weights[k] / (weights[k] - target[k])
			if target[k] < 0 && reach < length {
				blocking = k
				length = reach
			}
		}
		if blocking < 0 {
			return corral, target
		}
		floats.Scale(1-length, weights)
		floats.AddScaled(weights, length, target)
		corral = slices.Delete(corral, blocking, blocking+1)
		weights = slices.Delete(weights, blocking, blocking+1)
	}
	return corral, weights
}

// leastAffineWeights solves a least-squares problem in the edges from the first point.
func leastAffineWeights(points [][]float64) (weights []float64, ok bool) {
	base := mat.NewVecDense(len(points[0]), points[0])
	edges := mat.NewDense(base.Len(), len(points)-1, nil)
	edges.Apply(func(i, k int, _ float64) float64 { return points[0][i] - points[k+1][i] }, edges)
	weights = make([]float64, len(points))
	err := mat.NewVecDense(len(points)-1, weights[1:]).SolveVec(edges, base)
	weights[0] = 1 - floats.Sum(weights[1:])
	return weights, err == nil
}
