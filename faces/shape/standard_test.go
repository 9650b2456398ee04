package shape

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// sumRow is the row for total − Σ x over the variables, times the sign.
func sumRow(n int, sign, total int64, variables ...int) rational.Vector {
	row := rational.Zeros(n + 1)
	row[0].SetInt64(sign * total)
	for _, j := range variables {
		row[1+j].SetInt64(-sign)
	}
	return row
}

func cubeRows(n int, lower, upper int64) (rows rational.Matrix) {
	for j := range n {
		rows = append(rows, sumRow(n, -1, lower, j), sumRow(n, 2, upper, j))
	}
	return rows
}

func assignmentRows(n int) (rows rational.Matrix) {
	for i := range n {
		var row, column []int
		for j := range n {
			row = append(row, i*n+j)
			column = append(column, j*n+i)
		}
		rows = append(rows, sumRow(n*n, 1, 1, row...), sumRow(n*n, -3, 1, column...))
	}
	return rows
}

// Each system is standard or one change away from it.
func TestStandardShapesHaveTheSystemsVertices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	recognised := 0
	const samples = 400
	for range samples {
		system := []rational.Matrix{cubeRows(9, 0, 1+random.Int64N(2)), assignmentRows(3)[random.IntN(3):]}
		if random.IntN(2) == 0 {
			system = []rational.Matrix{cubeRows(4, -1, 2), {sumRow(4, 2, random.Int64N(15)-5, 0, 1, 2, 3)}}
		}
		rows := system[random.IntN(2)]
		switch row := rows[random.IntN(len(rows))]; random.IntN(4) {
		case 0:
			row[random.IntN(len(row))] = big.NewRat(random.Int64N(5)-2, 1)
		case 1:
			copy(row, rows[0])
		}
		s := standardShape(system[0], system[1])
		if s == nil {
			continue
		}
		recognised++
		vertices, err := faces.Vertices(t.Context(), system[0], system[1])
		if err != nil || !Equal(s, &List{rows: vertices}) {
			t.Fatalf("%v is taken for %s, but has the vertices %v (%v)", system, s, vertices, err)
		}
	}
	if recognised < samples/5 || recognised > samples*4/5 {
		t.Errorf("%d of %d are recognised: the samples do not probe both sides", recognised, samples)
	}
}

func TestLargeStandardSystemsNeedNoSearch(t *testing.T) {
	s, err := FromInequalities(t.Context(), cubeRows(400, 0, 1), assignmentRows(20))
	if _, isBirkhoff := s.(*Birkhoff); !isBirkhoff {
		t.Errorf("got %v, %v", s, err)
	}
	s, err = FromInequalities(t.Context(), cubeRows(200, 0, 1), rational.Matrix{sumRow(200, 1, 5, upTo(200)...)})
	want := slices.Concat(slices.Repeat(rational.Ints(1), 5), rational.Zeros(195))
	if p, isPermutations := s.(*Permutations); !isPermutations || !p.Descending().Equal(want) {
		t.Errorf("got %v, %v", s, err)
	}
}
