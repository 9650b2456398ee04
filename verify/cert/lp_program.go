package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// An lpProof is an [LPClaim] with its numbers parsed.
type lpProof struct {
	sense                     int // 1 to minimise, −1 to maximise
	constant                  *big.Rat
	costs                     sparseVector
	rows, columns             []sparseVector // one matrix, both ways
	variableBounds, rowBounds []interval

	optimum           *big.Rat
	primal, dual, ray vector
}

func parseLP(ctx context.Context, c *LPClaim) (p *lpProof, err error) {
	n, m := len(c.Program.Variables), len(c.Program.Constraints)
	p = &lpProof{sense: 1, columns: make([]sparseVector, n)}
	if c.Program.Sense == "maximise" {
		p.sense = -1
	}
	if p.constant, err = parseNumber("constant", c.Program.Constant); err != nil {
		return nil, err
	}
	for _, variable := range c.Program.Variables {
		if err := p.addVariable(variable); err != nil {
			return nil, err
		}
	}
	for _, constraint := range c.Program.Constraints {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := p.addConstraint(constraint); err != nil {
			return nil, err
		}
	}
	if c.Status == "optimal" {
		p.optimum, err = parseNumber("optimum", c.Optimum)
	}
	if err == nil && c.Status != "infeasible" {
		p.primal, err = parseVector("primal", c.Primal, n)
	}
	if err == nil && c.Status != "unbounded" {
		p.dual, err = parseVector("dual", c.Dual, m)
	}
	if err == nil && c.Status == "unbounded" {
		p.ray, err = parseVector("ray", c.Ray, n)
	}
	return p, err
}

func (p *lpProof) addVariable(v LPVariable) error {
	j := len(p.variableBounds)
	name := fmt.Sprintf("variable %d", j+1)
	cost, err := parseNumber(name, v.Cost)
	if err != nil {
		return err
	}
	bounds, err := parseInterval(name, v.Lower, v.Upper)
	p.costs, p.variableBounds = append(p.costs, sparseEntry{j, cost}), append(p.variableBounds, bounds)
	return err
}

func (p *lpProof) addConstraint(c LPConstraint) error {
	i := len(p.rows)
	if err := checkTerms(i+1, c, len(p.columns)); err != nil {
		return err
	}
	name := fmt.Sprintf("constraint %d", i+1)
	coefficients, err := parseVector(name, c.Coefficients, len(c.Variables))
	if err != nil {
		return err
	}
	row := make(sparseVector, len(coefficients))
	for k, coefficient := range coefficients {
		j := c.Variables[k] - 1
		row[k], p.columns[j] = sparseEntry{j, coefficient}, append(p.columns[j], sparseEntry{i, coefficient})
	}
	bounds, err := parseInterval(name, c.Lower, c.Upper)
	p.rows, p.rowBounds = append(p.rows, row), append(p.rowBounds, bounds)
	return err
}

// An interval is closed, and a nil end is infinite.
type interval struct{ lower, upper *big.Rat }

func parseInterval(name, lower, upper string) (i interval, err error) {
	if lower != "" {
		i.lower, err = parseNumber(name, lower)
	}
	if err == nil && upper != "" {
		i.upper, err = parseNumber(name, upper)
	}
	return i, err
}

func (i interval) holds(x *big.Rat) bool {
	return (i.lower == nil || i.lower.Cmp(x) <= 0) && (i.upper == nil || x.Cmp(i.upper) <= 0)
}

// directions returns the velocities at which a point stays in i for ever.
func (i interval) directions() (cone interval) {
	if i.lower != nil {
		cone.lower = new(big.Rat)
	}
	if i.upper != nil {
		cone.upper = new(big.Rat)
	}
	return cone
}

func anyEmpty(intervals []interval) bool {
	return slices.ContainsFunc(intervals, func(i interval) bool { return i.lower != nil && !i.holds(i.lower) })
}

// extremes returns a point of the box at which sense·⟨slopes,·⟩ is least, leaving
// out the coordinates that do not matter.
func extremes(box []interval, slopes vector, sense int) (point sparseVector, finite bool) {
	for k, slope := range slopes {
		end := box[k].lower
		if slope.Sign() == 0 {
			continue
		} else if slope.Sign() != sense {
			end = box[k].upper
		}
		if end == nil {
			return nil, false
		}
		point = append(point, sparseEntry{k, end})
	}
	return point, true
}

type (
	sparseVector []sparseEntry
	sparseEntry  struct {
		index int
		value *big.Rat
	}
)

// dot adds over the least common denominator and reduces once. The entries of a
// vertex share most of a long denominator, so this is far cheaper than big.Rat.
func (v sparseVector) dot(x vector) *big.Rat {
	sum, denominator := new(big.Int), big.NewInt(1)
	var top, bottom, shared big.Int
	for _, e := range v {
		if top.Mul(e.value.Num(), x[e.index].Num()).Sign() == 0 {
			continue
		}
		bottom.Mul(e.value.Denom(), x[e.index].Denom())
		shared.GCD(nil, nil, denominator, &bottom)
		bottom.Quo(&bottom, &shared)
		top.Mul(&top, shared.Quo(denominator, &shared))
		sum.Mul(sum, &bottom).Add(sum, &top)
		denominator.Mul(denominator, &bottom)
	}
	return new(big.Rat).SetFrac(sum, denominator)
}
