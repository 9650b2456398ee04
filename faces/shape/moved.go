package shape

import (
	"errors"
	"fmt"
	"iter"
	"math/big"

	"example.com/polycond/rational"
)

// Moved is the shape whose atoms are scale·a + offset for the atoms a of another, in
// the same order.
type Moved struct {
	original Shape
	scale    *big.Rat
	offset   rational.Vector
}

// NewMoved scales a shape by a number other than 0, and then adds the offset. A nil
// offset is 0.
func NewMoved(original Shape, scale *big.Rat, offset rational.Vector) (*Moved, error) {
	if original == nil {
		return nil, errors.New("there is no shape")
	}
	if scale == nil || isZero(scale) {
		return nil, errors.New("the scale is 0, which leaves a single point")
	}
	if offset != nil {
		if err := offset.Validate(original.Coordinates()); err != nil {
			return nil, fmt.Errorf("the offset %w", err)
		}
	}
	return &Moved{original: original, scale: scale, offset: offset}, nil
}

// Original returns the shape before it was moved.
func (m *Moved) Original() Shape { return m.original }

// Scale returns the factor.
func (m *Moved) Scale() *big.Rat { return m.scale }

// Offset returns the translation, or nil if there is none.
func (m *Moved) Offset() rational.Vector { return m.offset }

// Apply returns where a point of the original goes.
func (m *Moved) Apply(x rational.Vector) rational.Vector {
	image := make(rational.Vector, len(x))
	for i, entry := range x {
		image[i] = entry // most entries of most atoms are 0, and can stay shared
		if !isZero(entry) {
			image[i] = new(big.Rat).Mul(m.scale, entry)
		}
		if m.offset != nil {
			image[i] = new(big.Rat).Add(image[i], m.offset[i])
		}
	}
	return image
}

// Coordinates implements [Shape].
func (m *Moved) Coordinates() int { return m.original.Coordinates() }

// Count implements [Shape].
func (m *Moved) Count() *big.Int { return m.original.Count() }

func (m *Moved) String() string { return m.original.String() }

func (m *Moved) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		for atom := range m.original.atoms() {
			if !yield(m.Apply(atom)) {
				return
			}
		}
	}
}
