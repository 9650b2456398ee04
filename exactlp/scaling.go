package exactlp

import (
	"math"
	"math/big"
	"slices"
)

const (
	scalingPasses = 4
	// Larger bounds and costs are clipped. Floats could not tell them apart from
	// infinite ones beside data near 1, and their squares must not overflow.
	largestFloat = 1e30
)

// balancedUnits is geometric scaling: in turn, it centres the binary exponents of
// each row and each column on zero. A row's unit is its logical variable's.
func balancedUnits(f *standardForm) []int {
	units := make([]int, len(f.columns))
	rowUnits := units[f.variables:]
	for range scalingPasses {
		rows := make([]exponentRange, f.rows)
		for j, column := range f.columns[:f.variables] {
			for _, e := range column {
				rows[e.Index].include(e.Value.BitLen() - 1 + units[j])
			}
		}
		for i, row := range rows {
			rowUnits[i] = row.middle()
		}
		for j, column := range f.columns[:f.variables] {
			var exponents exponentRange
			for _, e := range column {
				exponents.include(e.Value.BitLen() - 1 - rowUnits[e.Index])
			}
			units[j] = -exponents.middle()
		}
	}
	return units
}

type exponentRange struct {
	least, most int
	occupied    bool
}

func (r *exponentRange) include(exponent int) {
	if !r.occupied {
		*r = exponentRange{least: exponent, most: exponent, occupied: true}
	}
	r.least = min(r.least, exponent)
	r.most = max(r.most, exponent)
}

func (r exponentRange) middle() int { return (r.least + r.most) / 2 }

func medianOf(values []int) int {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// A wideFloat is mantissa·2^exponent, with the mantissa zero or near ±1.
type wideFloat struct {
	mantissa float64
	exponent int
}

func wideFloatOf(x *big.Int) wideFloat {
	dropped := max(x.BitLen()-62, 0) // so that the rest fits an int64
	if dropped > 0 {
		x = new(big.Int).Rsh(x, uint(dropped))
	}
	mantissa, exponent := math.Frexp(float64(x.Int64()))
	return wideFloat{mantissa, exponent + dropped}
}

func (w wideFloat) over(x *big.Int) wideFloat {
	divisor := wideFloatOf(x)
	return wideFloat{w.mantissa / divisor.mantissa, w.exponent - divisor.exponent}
}

// times returns w·2^exponent.
func (w wideFloat) times(exponent int) wideFloat { return wideFloat{w.mantissa, w.exponent + exponent} }

func (w wideFloat) float() float64 {
	return max(-largestFloat, min(math.Ldexp(w.mantissa, w.exponent), largestFloat))
}
