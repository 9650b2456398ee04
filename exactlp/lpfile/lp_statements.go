package lpfile

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
)

// readStatements reads constraints or bounds up to the next section.
func (r *lpReader) readStatements(ctx context.Context, read func(context.Context) error) error {
	for !r.statementsEnd() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := read(ctx); err != nil {
			return err
		}
		if err := r.expectStatementEnd(); err != nil {
			return err
		}
	}
	return nil
}

// statementsEnd tells a keyword from the first variable of a constraint, as in "bin + x ≤ 1".
func (r *lpReader) statementsEnd() bool {
	section, length := r.keyword()
	if section == noSection {
		return false
	}
	next := r.after(length)
	return next.atLineEnd() || next.takeSigns() == 0
}

// expectStatementEnd keeps "x ≤ 2 y" from being read as x ≤ 2 and the start of another constraint.
func (r *lpReader) expectStatementEnd() error {
	if strings.HasPrefix(r.rest, "->") || strings.HasPrefix(r.rest, "<->") {
		return notLinear(indicators, "an arrow")
	}
	if r.atLineEnd() {
		return nil
	}
	ahead := r.scanner
	if _, found := ahead.takeLabel(); found {
		return nil
	}
	return r.unexpected("the end of the line, as a right-hand side is one number")
}

func (r *lpReader) readConstraint(ctx context.Context) error {
	if len(r.Problem.Constraints) == maxRows {
		return tooLarge(maxRows, "rows")
	}
	label, _ := r.takeLabel() // nameConstraints replaces an empty one
	if err := checkName(label); err != nil {
		return err
	}
	if strings.HasSuffix(r.word(), "::") || strings.HasPrefix(r.rest, ":") {
		return notLinear(orderedSets, "a constraint with ::")
	}
	var row *sum
	ends, err := r.readEnds(r.constraintHasLeftEnd(), func() (err error) {
		row, err = r.readSum(ctx, inConstraint)
		return err
	})
	if err != nil {
		return err
	}
	var bounds exactlp.Bounds
	for _, e := range ends {
		r.noteIfHuge(e.value)
		if err := setEnds(&bounds, e.relation, e.value); err != nil {
			return err
		}
	}
	constraint := exactlp.Constraint{Name: label, Terms: row.terms, Bounds: shifted(bounds, row.constant)}
	r.Problem.Constraints = append(r.Problem.Constraints, constraint)
	return nil
}

// shifted returns the bounds on a sum, given those on the sum plus a constant.
func shifted(bounds exactlp.Bounds, constant *big.Rat) exactlp.Bounds {
	less := func(end *big.Rat) *big.Rat {
		if end == nil || constant.Sign() == 0 {
			return end
		}
		return new(big.Rat).Sub(end, constant)
	}
	return exactlp.Bounds{Lower: less(bounds.Lower), Upper: less(bounds.Upper)}
}

func (r *lpReader) readBound() error {
	if name := r.name(); name != "" && strings.EqualFold(r.after(len(name)).word(), "free") {
		return r.readFree()
	}
	var j int
	ends, err := r.readEnds(r.afterLeftEnd() != nil, func() (err error) {
		j, err = r.readVariable()
		return err
	})
	if err != nil {
		return err
	}
	return r.stateBounds(j, ends...)
}

func (r *lpReader) readFree() error {
	j, err := r.readVariable()
	if err != nil {
		return err
	}
	r.advance(len(r.word()))
	return r.stateBounds(j, end{atLeast, extended{infinite: -1}}, end{atMost, extended{infinite: 1}})
}

func (r *lpReader) stateBounds(j int, ends ...end) error {
	variable := &r.Problem.Variables[j]
	for _, e := range ends {
		setsLower := e.relation != atMost
		setsUpper := e.relation != atLeast
		if setsLower && r.lowerStated[j] && variable.Bounds.Lower != nil || setsUpper && variable.Bounds.Upper != nil {
			r.note("a bound that is given twice, as for %q, is read as the later one", variable.Name)
		}
		if setsLower {
			r.lowerStated[j] = true
		}
		if err := r.boundVariable(j, e.relation, e.value); err != nil {
			return err
		}
	}
	return nil
}

func (r *lpReader) noteNegativeUppers() {
	for j, v := range r.Problem.Variables {
		if !r.lowerStated[j] && v.Bounds.Upper != nil && v.Bounds.Upper.Sign() < 0 {
			r.note("a variable with a negative upper bound and no lower one, such as %q, keeps its lower bound of 0; write -inf <= to lift it", v.Name)
		}
	}
}

// nameConstraints makes the names distinct, since results are reported by name. A
// constraint with none is called after its place, as in c3.
func (r *lpReader) nameConstraints() {
	constraints := r.Problem.Constraints
	owner := make(map[string]int, len(constraints))
	for i := len(constraints) - 1; i >= 0; i-- {
		owner[constraints[i].Name] = i
	}
	for i := range constraints {
		name := constraints[i].Name
		if name == "" {
			name = fmt.Sprintf("c%d", i+1)
		}
		// No name of the file holds a blank, so this one is free.
		if first, taken := owner[name]; taken && first != i {
			name = fmt.Sprintf("%s (row %d)", name, i+1)
		}
		constraints[i].Name = name
	}
}
