package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Small integers leave nothing to round, so both versions must be exact.
func TestKernelsAndTheirTwinsAreExactOnIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		rows, columns := r.IntN(9), 1+r.IntN(50)
		table, weights := NewTable(rows, columns), make([]float64, rows)
		want := table.NewRow()
		var repeated []int32
		for i := range rows {
			weights[i] = float64(r.IntN(4))
			repeated = append(repeated, slices.Repeat([]int32{int32(i)}, int(weights[i]))...)
			for j := range columns {
				table.Row(i)[j] = float64(r.IntN(2001) - 1000)
				want[j] += weights[i] * table.Row(i)[j]
			}
		}
		for name, run := range map[string]func([]float64){
			"Sum":       func(dst []float64) { table.Sum(dst, repeated) },
			"Combine":   func(dst []float64) { table.Combine(dst, weights) },
			"sumGo":     func(dst []float64) { sumGo(dst, table.cells, repeated) },
			"combineGo": func(dst []float64) { combineGo(dst, table.cells, weights) },
		} {
			got := slices.Repeat([]float64{7}, len(want))
			if run(got); !slices.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", name, got, want)
			}
		}
	}
}
