package shape

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// A Product is the shape whose atoms are one atom of each factor, side by side. They
// are in the factors' orders, the last factor changing fastest. The product that
// [FromInequalities] makes has its atoms in lexicographic order.
type Product struct {
	factors     []Shape
	axes        [][]int // for each factor, where its coordinates go
	coordinates int
	count       *big.Int

	// The system whose vertices the atoms are, if they came from one.
	inequalities, equations rational.Matrix
}

// NewProduct returns the product of one or more factors, with their coordinates in order.
func NewProduct(factors ...Shape) (*Product, error) {
	if len(factors) == 0 || slices.Contains(factors, nil) {
		return nil, errors.New("a product needs at least one factor, and none may be nil")
	}
	total := 0
	for _, factor := range factors {
		total += factor.Coordinates()
	}
	if err := checkCoordinates(total); err != nil {
		return nil, err
	}
	rest := upTo(total)
	axes := make([][]int, len(factors))
	for i, factor := range factors {
		axes[i] = rest[:factor.Coordinates()]
		rest = rest[factor.Coordinates():]
	}
	return newProduct(factors, axes), nil
}

// NewProductOn is [NewProduct] with the coordinates interleaved: those of factors[i]
// go to the places axes[i]. Each place from 0 on must be named once.
func NewProductOn(factors []Shape, axes [][]int) (*Product, error) {
	inOrder, err := NewProduct(factors...)
	if err != nil {
		return nil, err
	}
	sameLengths := slices.EqualFunc(axes, inOrder.axes, func(a, b []int) bool { return len(a) == len(b) })
	places := slices.Concat(axes...)
	slices.Sort(places)
	if !sameLengths || !slices.Equal(places, upTo(inOrder.coordinates)) {
		return nil, errors.New("the axes do not give each coordinate of each factor a place of its own")
	}
	return newProduct(factors, axes), nil
}

func newProduct(factors []Shape, axes [][]int) *Product {
	p := &Product{factors: factors, axes: axes, count: big.NewInt(1)}
	for _, factor := range factors {
		p.coordinates += factor.Coordinates()
		if count := factor.Count(); count == nil || p.count == nil {
			p.count = nil
		} else {
			p.count.Mul(p.count, count)
		}
	}
	return p
}

// Factors returns the factors.
func (p *Product) Factors() []Shape { return p.factors }

// Axes returns, for each factor, the places of its coordinates, from 0.
func (p *Product) Axes() [][]int { return p.axes }

// Coordinates implements [Shape].
func (p *Product) Coordinates() int { return p.coordinates }

// Count implements [Shape].
func (p *Product) Count() *big.Int { return p.count }

func (p *Product) String() string {
	if len(p.factors) == 1 {
		return p.factors[0].String()
	}
	return fmt.Sprintf("a product of %d polytopes in R^%d", len(p.factors), p.coordinates)
}

func (p *Product) atoms() iter.Seq[rational.Vector] {
	lists := make([]rational.Matrix, len(p.factors))
	sizes := make([]int, len(p.factors))
	for i, factor := range p.factors {
		lists[i] = slices.Collect(factor.atoms())
		sizes[i] = len(lists[i])
	}
	var atoms rational.Matrix
	for choice := range tuples(sizes) {
		atom := make(rational.Vector, p.coordinates)
		for i, index := range choice {
			scatter(atom, p.axes[i], lists[i][index])
		}
		atoms = append(atoms, atom)
	}
	if p.inequalities != nil || p.equations != nil {
		slices.SortFunc(atoms, compareVectors)
	}
	return slices.Values(atoms)
}

func compareVectors(v, w rational.Vector) int { return slices.CompareFunc(v, w, (*big.Rat).Cmp) }

// gather returns the entries of v at the given places.
func gather[T any](v []T, places []int) []T {
	entries := make([]T, len(places))
	for i, place := range places {
		entries[i] = v[place]
	}
	return entries
}

// scatter puts the entries into v at the given places.
func scatter[T any](v []T, places []int, entries []T) {
	for i, place := range places {
		v[place] = entries[i]
	}
}
