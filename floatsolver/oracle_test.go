package floatsolver

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// unitCube is the oracle of [0,1]^m.
var unitCube = OracleFunc(func(cost []float64) []float64 {
	corner := make([]float64, len(cost))
	for i, c := range cost {
		if c < 0 {
			corner[i] = 1
		}
	}
	return corner
})

func randomMatrix(random *rand.Rand, rows, columns int) *mat.Dense {
	return atomsFrom(rows, columns, func(_, _ int) float64 { return random.NormFloat64() })
}

func TestAnOracleTakesTheStepsOfItsList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	f := LeastSquares{X: randomMatrix(random, 8, 5), Y: randomMatrix(random, 1, 8).RawRowView(0)}
	corners := atomsFrom(32, 5, func(i, j int) float64 { return float64(i >> j & 1) })
	for method := range Method(len(methodNames)) {
		settings := Settings{Method: method, Step: LipschitzStep{L: 40}, Iterations: 12}
		listed, err := Minimise(t.Context(), Problem{Atoms: corners, Objective: f}, settings)
		if err != nil {
			t.Fatal(err)
		}
		got, err := MinimiseOver(t.Context(), f, unitCube, make([]float64, 5), settings)
		if err != nil || !floats.EqualApprox(got.Point, listed.Point, 1e-12) || len(got.Active) != len(listed.Active) {
			t.Errorf("%v: got %+v, %v; the list gives %+v", method, got, err, listed)
		}
	}
}

func TestBlendedStepsStayAmongTheActiveAtoms(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	problem := Problem{Atoms: randomMatrix(random, 30, 6), Objective: LeastSquares{X: randomMatrix(random, 9, 6), Y: make([]float64, 9)}}
	var before []float64
	pairwiseSteps := 0
	record := func(it *Iterate) error {
		if it.Kind == PairwiseStep {
			pairwiseSteps++
			for i, weight := range it.Weights {
				if weight > 0 && before[i] == 0 {
					t.Errorf("pairwise step %d brings in atom %d", it.Steps, i)
				}
			}
		}
		before = slices.Clone(it.Weights)
		return nil
	}
	last, err := Minimise(t.Context(), problem, Settings{Method: Blended, Iterations: 5000, Record: record})
	if err != nil || last.Value > 1e-20 || pairwiseSteps == 0 {
		t.Errorf("%d pairwise steps led to %+v, %v", pairwiseSteps, last, err)
	}
}

// After a correction the gradient is the same on all active atoms. The quadratics are
// singular, and the optimum is inside the polytope or on its surface.
func TestCorrectionsAreComplete(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 5))
		x := randomMatrix(random, 3+int(seed%9), 7)
		samples, _ := x.Dims()
		labels := slices.Repeat([]float64{1, -1}, samples)[:samples]
		var f Objective = LeastSquares{X: x, Y: labels, B: randomMatrix(random, 1, 7).RawRowView(0)}
		switch seed % 3 {
		case 1:
			f = LeastSquares{X: x, Y: labels}
		case 2:
			f = Logistic{X: x, Y: labels, Ridge: float64(seed % 2)}
		}
		gradient := make([]float64, 7)
		record := func(it *Iterate) error {
			f.Evaluate(it.Point, gradient)
			for _, held := range it.Active {
				slope := floats.Dot(gradient, held.Atom) - floats.Dot(gradient, it.Point)
				if math.Abs(slope) > 1e-10 {
					t.Errorf("seed %d, step %d: the slope towards an active atom is %g", seed, it.Steps, slope)
				}
			}
			return nil
		}
		settings := Settings{Method: FullyCorrective, Step: CompositeStep{E: x, L: 9}, Iterations: 100, Record: record}
		last, err := Minimise(t.Context(), Problem{Atoms: randomMatrix(random, 25, 7), Objective: f}, settings)
		if err != nil || !last.Converged || last.Gap > 1e-10 {
			t.Errorf("seed %d: ended at %+v, %v", seed, last, err)
		}
	}
}

func TestBadOraclesAreErrors(t *testing.T) {
	tooShort := OracleFunc(func([]float64) []float64 { return []float64{1} })
	for want, c := range map[string]struct {
		oracle   Oracle
		start    []float64
		settings Settings
	}{
		"no oracle":          {nil, []float64{0, 0}, Settings{}},
		"the start is empty": {unitCube, nil, Settings{}},
		"Start must be 0":    {unitCube, []float64{0, 0}, Settings{Start: 1}},
		"gave 1 coordinates": {tooShort, []float64{0, 0}, Settings{}},
		"expected 3×3":       {unitCube, []float64{0, 0, 0}, Settings{}},
	} {
		_, err := MinimiseOver(t.Context(), halfSquaredNorm(), c.oracle, c.start, c.settings)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
