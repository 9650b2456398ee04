package lpfile

import "errors"

// valueLength returns the length of the unsigned value that stands at s, or 0.
func valueLength(s *scanner) int {
	if name := s.name(); isInfinity(name) {
		return len(name)
	}
	return len(s.unsigned())
}

// afterValue returns the scanner past the value that stands at s, or nil if none does.
func afterValue(s scanner) *scanner {
	s.takeSigns()
	length := valueLength(&s)
	if length == 0 {
		return nil
	}
	return s.after(length)
}

// afterLeftEnd returns the scanner past "value relation", or nil if they do not stand here.
func (r *lpReader) afterLeftEnd() *scanner {
	ahead := afterValue(r.scanner)
	if ahead == nil {
		return nil
	}
	_, length := ahead.relation()
	if length == 0 {
		return nil
	}
	return ahead.after(length)
}

// constraintHasLeftEnd tells "0 <= x" and "0 <= 0 <= 4" from "0 <= 4", which is how
// JuMP writes a constraint with no terms.
func (r *lpReader) constraintHasLeftEnd() bool {
	middle := r.afterLeftEnd()
	if middle == nil {
		return false
	}
	end := afterValue(*middle)
	return end == nil || !end.atLineEnd()
}

// An end is a relation with its value, as seen from the variable or the sum.
type end struct {
	relation relation
	value    extended
}

// readLeftEnd reads "value relation".
func (r *lpReader) readLeftEnd() (end, error) {
	value, err := r.readValue()
	if err != nil {
		return end{}, err
	}
	relation, length := r.relation()
	r.advance(length)
	return end{relation.mirrored(), value}, nil
}

// readRightEnd reads "relation value".
func (r *lpReader) readRightEnd() (end, error) {
	relation, length := r.relation()
	if length == 0 {
		return end{}, r.unexpected("<=, >= or =")
	}
	r.advance(length)
	value, err := r.readValue()
	return end{relation, value}, err
}

func (r *lpReader) readValue() (extended, error) {
	negative := r.takeSigns() < 0
	if name := r.name(); isInfinity(name) {
		r.advance(len(name))
		if negative {
			return extended{infinite: -1}, nil
		}
		return extended{infinite: 1}, nil
	}
	if r.unsigned() == "" {
		return extended{}, r.unexpected("a number, as variables stand on the left")
	}
	x, err := r.readCoefficient(negative)
	return extended{finite: x}, err
}

// readEnds reads the relations round a sum or a variable, which readMiddle reads.
func (r *lpReader) readEnds(hasLeft bool, readMiddle func() error) ([]end, error) {
	var ends []end
	if hasLeft {
		left, err := r.readLeftEnd()
		if err != nil {
			return nil, err
		}
		ends = append(ends, left)
	}
	if err := readMiddle(); err != nil {
		return nil, err
	}
	if _, length := r.relation(); hasLeft && length == 0 {
		return ends, nil
	}
	right, err := r.readRightEnd()
	if err != nil {
		return nil, err
	}
	if hasLeft && (right.relation == equalTo || right.relation != ends[0].relation.mirrored()) {
		return nil, errNoRange
	}
	return append(ends, right), nil
}

var errNoRange = errors.New("two relations must point the same way, as in 1 <= x <= 2")
