package lifting

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/polycond/internal/arith/lu"
	"example.com/polycond/rational"
)

// The small prime needs many steps, and offers many false reconstructions.
func TestSolvesAgreeWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	solved := 0
	for trial := range 200 {
		n := 1 + random.IntN(7)
		columns, transposed := make([]Column, n), make(rational.Matrix, n)
		b, rhs := make([]big.Int, n), rational.Zeros(n)
		for j := range n {
			rhs[j].SetInt(b[j].SetInt64(random.Int64N(19) - 9))
			transposed[j] = rational.Zeros(n)
			for i := range n {
				value := big.NewInt(random.Int64() >> random.IntN(64) * (random.Int64N(3) - 1))
				columns[j] = append(columns[j], lu.Entry[*big.Int]{Index: i, Value: value})
				transposed[j][i].SetInt(value)
			}
		}
		system, _ := Factor(t.Context(), columns, []Prime{FirstPrime, 11}[trial%2])
		if rows, _ := system.Defect(); len(rows) > 0 {
			continue
		}
		solved++
		x, _ := system.Solve(t.Context(), b)
		y, _ := system.SolveTransposed(t.Context(), b)
		if !transposed.Combine(fractions(x)).Equal(rhs) || !transposed.MulVec(fractions(y)).Equal(rhs) {
			t.Fatalf("columns %v and right-hand side %v give %v and %v", transposed, rhs, fractions(x), fractions(y))
		}
	}
	if solved < 100 {
		t.Errorf("only %d systems were invertible", solved)
	}
}

func fractions(v Vector) rational.Vector {
	x := rational.Zeros(len(v.Numerators))
	for i := range x {
		x[i].SetFrac(&v.Numerators[i], v.Denominator)
	}
	return x
}

func TestPrimes(t *testing.T) {
	if above := Prime(1<<62 + 1); above.Next() != FirstPrime {
		t.Errorf("the largest prime below 2⁶² is %d, not %d", above.Next(), FirstPrime)
	}
}
