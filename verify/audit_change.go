package verify

import (
	"slices"

	"example.com/polycond/internal/arith/enclosure"
)

// A change is what one step did: to the weights if both rows give them, or else to the
// coordinates.
type change struct {
	inWeights    bool
	start, shift enclosure.Vector
	atomEntry    func(atom, i int) enclosure.Interval

	gained, lost int // the entries that rose most and that fell most
}

func (in *inspection) changeBetween(x, next *enclosedIterate) *change {
	c := &change{start: x.point, shift: next.point.Sub(x.point)}
	if in.atoms != nil {
		c.atomEntry = in.atoms.At
	}
	if x.weights != nil && next.weights != nil {
		c.inWeights = true
		c.start = x.weights
		// Rounding may have touched any weight, even a 0.
		c.shift = next.weights.Sub(x.weights).Widen(slices.Repeat(enclosure.Vector{in.floor.weight}, len(x.weights)))
		c.atomEntry = unitVectorEntry
	}
	for i, shift := range c.shift {
		if c.shift[c.gained].Lower().Below(shift.Lower()) {
			c.gained = i
		}
		if shift.Upper().Below(c.shift[c.lost].Upper()) {
			c.lost = i
		}
	}
	return c
}

func unitVectorEntry(atom, i int) enclosure.Interval {
	if atom == i {
		return enclosure.Int(1)
	}
	return enclosure.Int(0)
}

// isVisible reports whether the digits show that anything moved.
func (c *change) isVisible() bool { return c.shift[c.gained].Positive() || c.shift[c.lost].Negative() }

// suggestedMoves returns the moves that the largest changes in weight point to.
func (c *change) suggestedMoves() []move {
	if !c.inWeights {
		return nil
	}
	return []move{{to: c.gained, from: noAtom}, {to: noAtom, from: c.lost}, {to: c.gained, from: c.lost}}
}

// fitsMove reports whether the change could be a step of this move, of a length up to limit.
func (c *change) fitsMove(m move, limit enclosure.Interval) bool {
	end := func(atom, i int) enclosure.Interval {
		if atom == noAtom {
			return c.start[i]
		}
		return c.atomEntry(atom, i)
	}
	return c.fits(func(i int) enclosure.Interval { return end(m.to, i).Sub(end(m.from, i)) }, limit)
}

// fits reports whether the shift could be γv for some γ from 0 to limit.
func (c *change) fits(v func(i int) enclosure.Interval, limit enclosure.Interval) bool {
	gamma := enclosure.Between(enclosure.Int(0), limit)
	narrow := func(i int) (isPossible bool) {
		entry := v(i)
		if entry.HoldsZero() {
			return gamma.Mul(entry).Overlaps(c.shift[i])
		}
		gamma, isPossible = gamma.Meet(c.shift[i].Quo(entry))
		return isPossible
	}
	// The largest shifts dispose of most wrong moves, and pin γ down for the other entries.
	if !narrow(c.gained) || !narrow(c.lost) {
		return false
	}
	for i := range c.shift {
		if !narrow(i) {
			return false
		}
	}
	return true
}
