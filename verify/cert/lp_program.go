package cert

import (
	"cmp"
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

func parseLP(ctx context.Context, c *LPClaim) (*lpProof, error) {
	constant, err := parseNumber("constant", c.Program.Constant)
	if err != nil {
		return nil, err
	}
	p := &lpProof{sense: 1, constant: constant, columns: make([]sparseVector, len(c.Program.Variables))}
	if c.Program.Sense == "maximise" {
		p.sense = -1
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
	return p, p.parseOutcome(c)
}

// parseOutcome reads the numbers that the status uses.
func (p *lpProof) parseOutcome(c *LPClaim) error {
	var optimumErr, primalErr, dualErr, rayErr error
	if c.Status == "optimal" {
		p.optimum, optimumErr = parseNumber("optimum", c.Optimum)
	}
	if c.Status != "infeasible" {
		p.primal, primalErr = parseVector("primal", c.Primal, len(p.columns))
	}
	if c.Status == "unbounded" {
		p.ray, rayErr = parseVector("ray", c.Ray, len(p.columns))
	} else {
		p.dual, dualErr = parseVector("dual", c.Dual, len(p.rows))
	}
	return cmp.Or(optimumErr, primalErr, dualErr, rayErr)
}

func (p *lpProof) addVariable(v LPVariable) error {
	j := len(p.variableBounds)
	name := fmt.Sprintf("variable %d", j+1)
	cost, err := parseNumber(name, v.Cost)
	if err != nil {
		return err
	}
	bounds, err := parseInterval(name, v.Lower, v.Upper)
	if err != nil {
		return err
	}
	p.costs = append(p.costs, sparseEntry{index: j, value: cost})
	p.variableBounds = append(p.variableBounds, bounds)
	return nil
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
		row[k] = sparseEntry{index: j, value: coefficient}
		p.columns[j] = append(p.columns[j], sparseEntry{index: i, value: coefficient})
	}
	bounds, err := parseInterval(name, c.Lower, c.Upper)
	if err != nil {
		return err
	}
	p.rows = append(p.rows, row)
	p.rowBounds = append(p.rowBounds, bounds)
	return nil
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
		if slope.Sign() == 0 {
			continue
		}
		end := box[k].lower
		if slope.Sign() != sense {
			end = box[k].upper
		}
		if end == nil {
			return nil, false
		}
		point = append(point, sparseEntry{index: k, value: end})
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
	sum := new(big.Int)
	denominator := big.NewInt(1)
	var top, bottom, shared big.Int
	for _, e := range v {
		top.Mul(e.value.Num(), x[e.index].Num())
		if top.Sign() == 0 {
			continue
		}
		bottom.Mul(e.value.Denom(), x[e.index].Denom())

		// s/d + t/b = (s·b′ + t·d′)/(d·b′), with b′ and d′ divided by their gcd.
		shared.GCD(nil, nil, denominator, &bottom)
		bottom.Quo(&bottom, &shared)
		top.Mul(&top, shared.Quo(denominator, &shared))
		sum.Mul(sum, &bottom)
		sum.Add(sum, &top)
		denominator.Mul(denominator, &bottom)
	}
	return new(big.Rat).SetFrac(sum, denominator)
}
