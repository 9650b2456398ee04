package exactlp_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

func ExampleNearest() {
	pair, err := exactlp.Nearest(context.Background(), exactlp.NearestProblem{
		From: rational.FromInts([][]int64{{0, 0}}),
		To:   rational.FromInts([][]int64{{2, 0}, {0, 1}}),
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(pair.Value, pair.Difference, pair.ToWeights)
	// Output: 4/5 (2/5, 4/5) (1/5, 4/5)
}

// The two hulls may overlap, the metric may be singular, and the linear term may be
// outside its range.
func TestNearestEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for round := range 24 {
			points := reference.Grid(r, 2+r.IntN(5), 1+r.IntN(3), 4)
			distortion.Apply(r, points)
			split, m := 1+r.IntN(len(points)-1), points.Columns()
			p := exactlp.NearestProblem{From: points[:split], To: points[split:], Linear: rational.Zeros(m)}
			if round%2 == 0 {
				root := reference.Grid(r, 1+r.IntN(m), m, 3)
				p.Metric = root.Transpose().Mul(root).Scale(big.NewRat(1, 3))
			}
			if round%3 == 0 {
				p.Linear = reference.Grid(r, 1, m, 9)[0]
			}
			pair, err := exactlp.Nearest(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			d := p.To.Combine(pair.ToWeights).Sub(p.From.Combine(pair.FromWeights))
			value := new(big.Rat).Add(p.Metric.Form(d, d), p.Linear.Dot(d))
			want := reference.Value(points, p.Metric, p.Linear, 1<<split-1)
			negative := slices.ContainsFunc(slices.Concat(pair.FromWeights, pair.ToWeights), func(w *big.Rat) bool { return w.Sign() < 0 })
			if pair.Value.Cmp(want) != 0 || value.Cmp(want) != 0 || !d.Equal(pair.Difference) || negative {
				t.Fatalf("%s: %+v gives %+v, want the value %v", distortion.Name, p, pair, want)
			}
		}
	}
}

func TestNearestRefusesBadProblems(t *testing.T) {
	line := rational.FromInts([][]int64{{0}, {1}})
	for _, p := range []exactlp.NearestProblem{
		{From: line},
		{From: line, To: rational.Identity(2)},
		{From: line, To: line, Metric: rational.FromInts([][]int64{{-1}})},
		{From: line, To: line, Linear: rational.Ints(1, 2)},
	} {
		if _, err := exactlp.Nearest(t.Context(), p); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}
