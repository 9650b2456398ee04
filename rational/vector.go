package rational

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Vector is a point or a direction with rational coordinates.
type Vector []*big.Rat

// Ints returns the vector with the given integer coordinates.
func Ints(coordinates ...int64) Vector {
	v := make(Vector, len(coordinates))
	for i, x := range coordinates {
		v[i] = new(big.Rat).SetInt64(x)
	}
	return v
}

// Zeros returns the origin of R^n. Its entries are distinct and the caller's to set.
func Zeros(n int) Vector {
	return Ints(make([]int64, n)...)
}

// ParseVector reads each coordinate with [Parse].
func ParseVector(coordinates ...string) (Vector, error) {
	v := make(Vector, len(coordinates))
	for i, text := range coordinates {
		x, err := Parse(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", i+1, err)
		}
		v[i] = x
	}
	return v, nil
}

// Validate reports an error unless v has n entries and none is nil.
func (v Vector) Validate(n int) error {
	if len(v) != n {
		return fmt.Errorf("has %d entries, expected %d", len(v), n)
	}
	if i := slices.Index(v, nil); i >= 0 {
		return fmt.Errorf("has no value in entry %d", i+1)
	}
	return nil
}

// Add returns v + w.
func (v Vector) Add(w Vector) Vector {
	sum := make(Vector, len(v))
	for i := range v {
		sum[i] = new(big.Rat).Add(v[i], w[i])
	}
	return sum
}

// Sub returns v − w.
func (v Vector) Sub(w Vector) Vector {
	difference := make(Vector, len(v))
	for i := range v {
		difference[i] = new(big.Rat).Sub(v[i], w[i])
	}
	return difference
}

// Scale returns t·v.
func (v Vector) Scale(t *big.Rat) Vector {
	scaled := make(Vector, len(v))
	for i := range v {
		scaled[i] = new(big.Rat).Mul(v[i], t)
	}
	return scaled
}

// addScaled returns v + t·w.
func (v Vector) addScaled(t *big.Rat, w Vector) Vector {
	sum := slices.Clone(v)
	for i, x := range w {
		if x.Sign() != 0 {
			term := new(big.Rat).Mul(t, x)
			sum[i] = term.Add(term, v[i])
		}
	}
	return sum
}

// Dot returns ⟨v,w⟩.
func (v Vector) Dot(w Vector) *big.Rat {
	sum := new(big.Rat)
	term := new(big.Rat)
	for i := range v {
		if v[i].Sign() != 0 && w[i].Sign() != 0 {
			sum.Add(sum, term.Mul(v[i], w[i]))
		}
	}
	return sum
}

// IsZero reports whether every entry is 0.
func (v Vector) IsZero() bool {
	return !slices.ContainsFunc(v, func(x *big.Rat) bool { return x.Sign() != 0 })
}

// Equal reports whether v and w have the same length and entries.
func (v Vector) Equal(w Vector) bool {
	return slices.EqualFunc(v, w, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// Floats returns the nearest float64 to each entry, ±Inf where it is out of range.
func (v Vector) Floats() []float64 {
	floats := make([]float64, len(v))
	for i, x := range v {
		floats[i], _ = x.Float64() // the second result only says whether it is exact
	}
	return floats
}

// Strings returns the entries in lowest terms, such as "2" and "-1/3".
func (v Vector) Strings() []string {
	texts := make([]string, len(v))
	for i, x := range v {
		texts[i] = x.RatString()
	}
	return texts
}

// String formats v as "(2, -1/3)".
func (v Vector) String() string {
	return "(" + strings.Join(v.Strings(), ", ") + ")"
}
