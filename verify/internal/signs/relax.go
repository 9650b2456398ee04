package signs

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// spreadVectors returns unit vectors vᵢ that nearly maximise Σ Gᵢⱼ⟨vᵢ,vⱼ⟩, as a list
// of coordinates: result[c][i] is coordinate c of vᵢ. It turns each in turn to its
// best direction, given the others. About √(2n) coordinates suffice for the optimum.
func spreadVectors(ctx context.Context, gram [][]float64) ([][]float64, error) {
	const (
		mostCoordinates = 20
		mostProducts    = 2e9
		mostSweeps      = 3000
		settled         = 1e-11 // a sweep's relative gain
	)
	n := len(gram)
	random := rand.New(rand.NewPCG(1, 2))
	vectors := make([][]float64, min(int(math.Sqrt(2*float64(n)))+2, mostCoordinates))
	for c := range vectors {
		vectors[c] = make([]float64, n)
	}
	direction := make([]float64, len(vectors))
	for i := range n {
		for c := range direction {
			direction[c] = random.NormFloat64()
		}
		turnTo(vectors, i, direction)
	}
	previous := 0.0
	for range min(mostSweeps, 20+int(mostProducts/float64(n*n*len(vectors)))) {
		value := 0.0
		for i := range n {
			pullOn(direction, gram, vectors, i)
			value += gram[i][i] + turnTo(vectors, i, direction)
		}
		if ctx.Err() != nil || math.Abs(value-previous) <= settled*value {
			break
		}
		previous = value
	}
	return vectors, ctx.Err()
}

// pullOn sets pull to Σ Gᵢⱼvⱼ over j ≠ i.
func pullOn(pull []float64, gram, vectors [][]float64, i int) {
	for c, coordinates := range vectors {
		pull[c] = floats.Dot(gram[i], coordinates) - gram[i][i]*coordinates[i]
	}
}

// turnTo points vᵢ along a direction, unless that is 0, and returns the direction's length.
func turnTo(vectors [][]float64, i int, direction []float64) float64 {
	length := floats.Norm(direction, 2)
	if length > 0 {
		for c, x := range direction {
			vectors[c][i] = x / length
		}
	}
	return length
}

// dualDiagonal returns the D for which diag(D) − G is semidefinite if the vectors are
// optimal: Dᵢ = Gᵢᵢ + ‖Σ Gᵢⱼvⱼ‖, over j ≠ i.
func dualDiagonal(gram, vectors [][]float64) []float64 {
	diagonal := make([]float64, len(gram))
	pull := make([]float64, len(vectors))
	for i := range diagonal {
		pullOn(pull, gram, vectors, i)
		diagonal[i] = gram[i][i] + floats.Norm(pull, 2)
	}
	return diagonal
}

// factorSlack returns R with RᵀR = (1+δ)·diag(D) − G, for about the least δ that allows it.
func factorSlack(ctx context.Context, gram [][]float64, diagonal []float64) (order []int, factor [][]float64, err error) {
	// The floor is for a vector that is 0, or too short for float64 beside the others.
	floor := max(slices.Max(diagonal), 1) * 0x1p-48
	// The search is over log₂δ. At δ = 2n the matrix is diagonally dominant after scaling,
	// since |Gᵢⱼ| ≤ √(DᵢDⱼ), so some attempt succeeds.
	fails := -44
	succeeds := int(math.Log2(float64(len(gram)))) + 4
	for succeeds-fails > 1 && ctx.Err() == nil {
		middle := (fails + succeeds) >> 1
		slack := make([][]float64, len(gram))
		for i, row := range gram {
			slack[i] = floats.ScaleTo(make([]float64, len(row)), -1, row)
			slack[i][i] += (1+math.Ldexp(1, middle))*diagonal[i] + floor
		}
		if triedOrder, triedFactor := factorSorted(slack); triedFactor != nil {
			order = triedOrder
			factor = triedFactor
			succeeds = middle
		} else {
			fails = middle
		}
	}
	return order, factor, ctx.Err()
}

// factorSorted is Cholesky's method from the last row up, with nil for a matrix that is
// not definite. It takes the least pivot first, which leaves the large ones for the
// first rows, where they prune the search most.
func factorSorted(matrix [][]float64) (order []int, factor [][]float64) {
	n := len(matrix)
	order = make([]int, n)
	pivots := make([]float64, n)
	columns := make([][]float64, n) // of R, by sign, from the last row up
	for i := range order {
		order[i] = i
		pivots[i] = matrix[i][i]
	}
	for k := n - 1; k >= 0; k-- {
		least := 0
		for place, i := range order[:k+1] {
			if pivots[i] < pivots[order[least]] {
				least = place
			}
		}
		order[k], order[least] = order[least], order[k]
		chosen := order[k]
		if !(pivots[chosen] > 0) {
			return nil, nil
		}
		root := math.Sqrt(pivots[chosen])
		for _, i := range order[:k] {
			entry := (matrix[chosen][i] - floats.Dot(columns[chosen], columns[i])) / root
			columns[i] = append(columns[i], entry)
			pivots[i] -= entry * entry
		}
		columns[chosen] = append(columns[chosen], root)
	}
	factor = make([][]float64, n)
	for k := range factor {
		for _, i := range order[:k+1] {
			factor[k] = append(factor[k], columns[i][n-1-k])
		}
	}
	return order, factor
}

// roundVectors cuts the vectors by random hyperplanes, as Goemans and Williamson do,
// and returns the best signs that those lead to.
func roundVectors(gram, vectors [][]float64) []float64 {
	const tries = 64
	random := rand.New(rand.NewPCG(3, 4))
	var best []float64
	bestValue := math.Inf(-1)
	for range tries {
		s := make([]float64, len(gram))
		for _, coordinates := range vectors {
			floats.AddScaled(s, random.NormFloat64(), coordinates)
		}
		for i, height := range s {
			s[i] = math.Copysign(1, height)
		}
		if value := climb(gram, s); value > bestValue {
			best = s
			bestValue = value
		}
	}
	return best
}

// climb changes one sign at a time while that raises sᵀGs, and returns the value.
// Changing sᵢ adds 4(Gᵢᵢ − sᵢ(Gs)ᵢ).
func climb(gram [][]float64, s []float64) float64 {
	const mostPasses = 100 // rounding could otherwise go round in circles
	image := make([]float64, len(s))
	for i, row := range gram {
		image[i] = floats.Dot(row, s)
	}
	for range mostPasses {
		changed := false
		for i, row := range gram {
			if row[i]*(1-1e-12) > s[i]*image[i] {
				s[i] = -s[i]
				floats.AddScaled(image, 2*s[i], row)
				changed = true
			}
		}
		if !changed {
			break
		}
	}
	return floats.Dot(s, image)
}
