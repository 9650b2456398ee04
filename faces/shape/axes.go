package shape

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// An L1Ball is the set Σ |xᵢ|/rᵢ ≤ 1. Its atoms are r₁e₁, −r₁e₁, r₂e₂, −r₂e₂ and so on.
type L1Ball struct {
	radii rational.Vector
}

// NewL1Ball returns the l1 ball with the given positive radii.
func NewL1Ball(radii rational.Vector) (*L1Ball, error) {
	if err := checkVector("radii", radii); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(radii, func(r *big.Rat) bool { return r.Sign() <= 0 }); i >= 0 {
		return nil, fmt.Errorf("radius %d is %.40s, and must be positive", i+1, radii[i].RatString())
	}
	return &L1Ball{radii: radii}, nil
}

// Radii returns the radius along each axis.
func (b *L1Ball) Radii() rational.Vector { return b.radii }

// Coordinates implements [Shape].
func (b *L1Ball) Coordinates() int { return len(b.radii) }

// Count implements [Shape].
func (b *L1Ball) Count() *big.Int { return big.NewInt(int64(2 * len(b.radii))) }

func (b *L1Ball) String() string { return fmt.Sprintf("an l1 ball in R^%d", len(b.radii)) }

func (b *L1Ball) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		n := len(b.radii)
		for i, radius := range b.radii {
			if !yield(onAxis(n, i, radius)) || !yield(onAxis(n, i, new(big.Rat).Neg(radius))) {
				return
			}
		}
	}
}

// A Corner is a simplex with right angles at the origin. Its atoms are the origin,
// and then l₁e₁, l₂e₂ and so on, for its legs l.
type Corner struct {
	legs rational.Vector
}

// NewCorner returns the corner with the given legs, of which none may be 0.
func NewCorner(legs rational.Vector) (*Corner, error) {
	if err := checkVector("legs", legs); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(legs, isZero); i >= 0 {
		return nil, fmt.Errorf("leg %d is 0", i+1)
	}
	return &Corner{legs: legs}, nil
}

// Legs returns the signed length of the edge along each axis.
func (c *Corner) Legs() rational.Vector { return c.legs }

// Coordinates implements [Shape].
func (c *Corner) Coordinates() int { return len(c.legs) }

// Count implements [Shape].
func (c *Corner) Count() *big.Int { return big.NewInt(int64(len(c.legs) + 1)) }

func (c *Corner) String() string { return fmt.Sprintf("a right-angled simplex in R^%d", len(c.legs)) }

func (c *Corner) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		if !yield(origin(len(c.legs))) {
			return
		}
		for i, leg := range c.legs {
			if !yield(onAxis(len(c.legs), i, leg)) {
				return
			}
		}
	}
}

// onAxis returns x·eᵢ in R^n.
func onAxis(n, i int, x *big.Rat) rational.Vector {
	v := origin(n)
	v[i] = x
	return v
}

func isZero(x *big.Rat) bool { return x.Sign() == 0 }
