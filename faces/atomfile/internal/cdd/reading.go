package cdd

import (
	"fmt"
	"slices"
)

// A reading is the directives that a program heeds, in order.
type reading []directive

// on returns the directives on a topic that no later one has replaced.
func (r reading) on(t topic) reading {
	var inForce reading
	for _, d := range r {
		switch {
		case d.topic != t || d.unreadable:
		case d.adds:
			inForce = append(inForce, d)
		default:
			inForce = reading{d}
		}
	}
	return inForce
}

// An effect is what the directives in force on one topic amount to.
type effect struct {
	isV           bool
	isNonnegative bool
	linearRows    []int // sorted
}

// effect leaves out the rows that a matrix with the given number of them lacks. Only
// prose names such, as statements have been checked.
func (r reading) effect(rows int) effect {
	var e effect
	for _, d := range r {
		e.isV = d.isV
		e.isNonnegative = d.topic == nonnegative
		e.linearRows = append(e.linearRows, d.rows...)
	}
	e.linearRows = slices.DeleteFunc(e.linearRows, func(row int) bool { return row < 1 || row > rows })
	slices.Sort(e.linearRows)
	e.linearRows = slices.Compact(e.linearRows)
	return e
}

func (e effect) equal(other effect) bool {
	return e.isV == other.isV && e.isNonnegative == other.isNonnegative && slices.Equal(e.linearRows, other.linearRows)
}

// describe completes "it finds …".
func (e effect) describe(t topic) string {
	const mostShown = 5
	switch {
	case t == representation && e.isV:
		return "points"
	case t == representation:
		return "inequalities"
	case t == nonnegative && e.isNonnegative:
		return "the bounds x ≥ 0"
	case t == nonnegative:
		return "no bounds on x"
	case len(e.linearRows) == 0:
		return "no linearity"
	case len(e.linearRows) > mostShown:
		return fmt.Sprintf("linearity in %d rows", len(e.linearRows))
	}
	return fmt.Sprint("linearity in the rows ", e.linearRows)
}

func (r reading) areStatements() bool {
	return !slices.ContainsFunc(r, func(d directive) bool { return !d.isStatement })
}
