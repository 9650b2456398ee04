package shape

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// Equal reports whether two shapes can be shown to have the same atoms, in any order.
//
// It is never true in error. It is complete when either shape can be listed and the
// other's atoms can be counted. Otherwise the two must fall into the same factors,
// each of which can be listed or is described in the same way.
func Equal(a, b Shape) bool {
	if a.Coordinates() != b.Coordinates() {
		return false
	}
	if slices.EqualFunc(piecesOf(a), piecesOf(b), piece.equal) {
		return true
	}
	return equalLists(a, b) || equalLists(b, a)
}

// equalLists goes through the first shape's atoms, if they are few, and finds them in the second.
func equalLists(listed, other Shape) bool {
	if CheckListable(listed) != nil {
		return false
	}
	count := distinctCount(other)
	if count == nil || count.Cmp(distinctCount(listed)) != 0 {
		return false
	}
	isAtom := Membership(other)
	for atom := range listed.atoms() {
		if !isAtom(atom) {
			return false
		}
	}
	return true
}

// distinctCount is Count without the repeats that a list may have.
func distinctCount(s Shape) *big.Int {
	count := big.NewInt(1)
	for _, p := range piecesOf(s) {
		own := p.Count()
		if list, isList := p.original.(*List); isList {
			own = big.NewInt(int64(len(keysOf(list.rows))))
		}
		if own == nil {
			return nil
		}
		count.Mul(count, own)
	}
	return count
}

// A piece is a factor that is neither a product, a box nor moved, with the moves that
// were applied to it. Its offset is never nil.
type piece struct {
	*Moved
	axes []int
}

// piecesOf returns the pieces by their first axes.
func piecesOf(s Shape) []piece {
	n := s.Coordinates()
	pieces := piece{Moved: &Moved{original: s, scale: rationals.one, offset: origin(n)}, axes: upTo(n)}.split()
	slices.SortFunc(pieces, func(p, q piece) int { return cmp.Compare(p.axes[0], q.axes[0]) })
	return pieces
}

func (p piece) split() []piece {
	var pieces []piece
	addFactor := func(factor Shape, places []int) {
		moved := &Moved{original: factor, scale: p.scale, offset: gather(p.offset, places)}
		pieces = append(pieces, piece{Moved: moved, axes: gather(p.axes, places)}.split()...)
	}
	switch s := p.original.(type) {
	case *Product:
		for i, factor := range s.factors {
			addFactor(factor, s.axes[i])
		}
	case *Box:
		for i := range s.lower {
			addFactor(&List{rows: rational.Matrix{{s.lower[i]}, {s.upper[i]}}}, []int{i})
		}
	case *Moved:
		both := &Moved{original: s.original, scale: rationals.mul(p.scale, s.scale), offset: p.offset}
		if s.offset != nil {
			both.offset = p.Apply(s.offset)
		}
		return piece{Moved: both, axes: p.axes}.split()
	default:
		return []piece{p}
	}
	return pieces
}

func (p piece) equal(q piece) bool {
	if !slices.Equal(p.axes, q.axes) {
		return false
	}
	return p.offset.Equal(q.offset) && describedAlike(p.Moved, q.Moved) || equalLists(p.Moved, q.Moved)
}

// describedAlike compares two shapes of one type, with their scales.
func describedAlike(a, b *Moved) bool {
	sameScale := a.scale.Cmp(b.scale) == 0
	switch s := a.original.(type) {
	case *L1Ball:
		t, sameType := b.original.(*L1Ball)
		return sameType && s.radii.Scale(a.scale).Equal(t.radii.Scale(b.scale))
	case *Corner:
		t, sameType := b.original.(*Corner)
		return sameType && s.legs.Scale(a.scale).Equal(t.legs.Scale(b.scale))
	case *Permutations:
		t, sameType := b.original.(*Permutations)
		return sameType && s.signs == t.signs && s.Descending().Scale(a.scale).Equal(t.Descending().Scale(b.scale))
	case *Birkhoff:
		_, sameType := b.original.(*Birkhoff)
		return sameType && sameScale
	case *SpanningTrees:
		_, sameType := b.original.(*SpanningTrees)
		return sameType && sameScale
	case *Paths:
		t, sameType := b.original.(*Paths)
		return sameType && sameScale && s.source == t.source && s.sink == t.sink && slices.Equal(s.edges, t.edges)
	}
	return false
}
