package cert

import (
	"context"
	"fmt"
	"math/big"
)

// An LPClaim is the part of a certificate that belongs to [KindLP]: a linear
// program, its outcome, and the vectors that prove it. docs/certificate-lp.md
// specifies it.
type LPClaim struct {
	Status  string    `json:"status,omitempty"` // "optimal", "infeasible" or "unbounded"
	Optimum string    `json:"optimum,omitempty"`
	Program LPProgram `json:"program,omitzero"`

	Primal []string `json:"primal,omitempty"` // a feasible point, by variable
	Dual   []string `json:"dual,omitempty"`   // multipliers, by constraint
	Ray    []string `json:"ray,omitempty"`    // an improving direction, by variable
}

// An LPProgram is a linear program. An empty bound is infinite, and names are
// only labels.
type LPProgram struct {
	Sense       string         `json:"sense"` // "minimise" or "maximise"
	Constant    string         `json:"constant"`
	Variables   []LPVariable   `json:"variables"`
	Constraints []LPConstraint `json:"constraints"`
}

// An LPVariable is one unknown of an [LPProgram].
type LPVariable struct {
	Name  string `json:"name,omitempty"`
	Cost  string `json:"cost"`
	Lower string `json:"lower,omitempty"`
	Upper string `json:"upper,omitempty"`
}

// An LPConstraint bounds the sum of Coefficients[k] times variable Variables[k].
// Variables are numbered from 1.
type LPConstraint struct {
	Name         string   `json:"name,omitempty"`
	Variables    []int    `json:"variables"`
	Coefficients []string `json:"coefficients"`
	Lower        string   `json:"lower,omitempty"`
	Upper        string   `json:"upper,omitempty"`
}

// An lpCondition is one numbered condition on a parsed certificate.
type lpCondition func(*lpProof, context.Context) error

var lpConditions = map[string][]lpCondition{
	"optimal":    {(*lpProof).checkFeasible, (*lpProof).checkAttained, (*lpProof).checkDualBound},
	"infeasible": {(*lpProof).checkContradiction},
	"unbounded":  {(*lpProof).checkFeasible, (*lpProof).checkRayFeasible, (*lpProof).checkRayImproves},
}

func checkLP(ctx context.Context, c *Certificate) (Claim, error) {
	claim := c.LPClaim
	if err := checkLPFields(claim); err != nil {
		return Claim{}, err
	}
	proof, err := parseLP(ctx, claim)
	if err != nil {
		return Claim{}, err
	}
	for _, condition := range lpConditions[claim.Status] {
		if err := condition(proof, ctx); err != nil {
			return Claim{}, err
		}
	}
	outcome := "is " + claim.Status
	if claim.Status == "optimal" {
		outcome = "has minimum " + claim.Optimum
		if proof.sense < 0 {
			outcome = "has maximum " + claim.Optimum
		}
	}
	return Claim{Statement: fmt.Sprintf("the linear program (variables: %d, constraints: %d) %s",
		len(proof.variableBounds), len(proof.rows), outcome)}, nil
}

// checkLPFields is condition L1: the status and sense are known, and there is no
// field that the status does not use.
func checkLPFields(c *LPClaim) error {
	switch {
	case c == nil || lpConditions[c.Status] == nil:
		return reject("L1", `the status is not "optimal", "infeasible" or "unbounded"`)
	case c.Program.Sense != "minimise" && c.Program.Sense != "maximise":
		return reject("L1", `the sense is not "minimise" or "maximise"`)
	case c.Optimum != "" && c.Status != "optimal",
		len(c.Primal) > 0 && c.Status == "infeasible",
		len(c.Dual) > 0 && c.Status == "unbounded",
		len(c.Ray) > 0 && c.Status != "unbounded":
		return reject("L1", "there is a field that the status %q does not use", c.Status)
	}
	return nil
}

// checkTerms is condition L2: a constraint's variables exist and increase.
func checkTerms(number int, c LPConstraint, variables int) error {
	previous := 0
	for _, variable := range c.Variables {
		if variable <= previous || variable > variables {
			return reject("L2", "the variables of constraint %d are not increasing numbers from 1 to %d", number, variables)
		}
		previous = variable
	}
	return nil
}

// checkFeasible is condition L3: the primal point satisfies every bound.
func (p *lpProof) checkFeasible(ctx context.Context) error {
	place, err := p.firstOutside(ctx, p.primal, func(i interval) interval { return i })
	if place != "" {
		return reject("L3", "the primal point is outside the bounds of %s", place)
	}
	return err
}

// checkAttained is condition L4: the primal point has the claimed value.
func (p *lpProof) checkAttained(context.Context) error {
	if !p.isOptimum(p.costs.dot(p.primal)) {
		return reject("L4", "the objective at the primal point is not the claimed optimum")
	}
	return nil
}

// checkDualBound is condition L5: the multipliers show that no point is better.
func (p *lpProof) checkDualBound(ctx context.Context) error {
	bound, err := p.dualBound(ctx, p.costs, p.sense)
	if err == nil && (bound == nil || !p.isOptimum(bound)) {
		return reject("L5", "the bound that the dual vector gives is not the claimed optimum")
	}
	return err
}

// isOptimum reports whether a value of cᵀx gives the claimed optimum.
func (p *lpProof) isOptimum(value *big.Rat) bool {
	return new(big.Rat).Add(value, p.constant).Cmp(p.optimum) == 0
}

// checkContradiction is condition L6: some bounds cross, or the multipliers show
// that 0 > 0 at every feasible point.
func (p *lpProof) checkContradiction(ctx context.Context) error {
	if anyEmpty(p.variableBounds) || anyEmpty(p.rowBounds) {
		return nil
	}
	bound, err := p.dualBound(ctx, nil, 1)
	if err == nil && (bound == nil || bound.Sign() <= 0) {
		return reject("L6", "the dual vector gives no contradiction")
	}
	return err
}

// checkRayFeasible is condition L7: the ray never moves towards a finite bound.
func (p *lpProof) checkRayFeasible(ctx context.Context) error {
	place, err := p.firstOutside(ctx, p.ray, interval.directions)
	if place != "" {
		return reject("L7", "the ray leaves the bounds of %s", place)
	}
	return err
}

// checkRayImproves is condition L8.
func (p *lpProof) checkRayImproves(context.Context) error {
	if p.costs.dot(p.ray).Sign() != -p.sense {
		return reject("L8", "the objective does not improve along the ray")
	}
	return nil
}

// firstOutside names the first variable or constraint whose value at x is outside
// allowed(its bounds), and returns "" if there is none.
func (p *lpProof) firstOutside(ctx context.Context, x vector, allowed func(interval) interval) (string, error) {
	for j, bounds := range p.variableBounds {
		if !allowed(bounds).holds(x[j]) {
			return fmt.Sprintf("variable %d", j+1), nil
		}
	}
	for i, row := range p.rows {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		if !allowed(p.rowBounds[i]).holds(row.dot(x)) {
			return fmt.Sprintf("constraint %d", i+1), nil
		}
	}
	return "", nil
}

// dualBound bounds cᵀx = yᵀ(Ax) + (c − Aᵀy)ᵀx term by term: from below when sense
// is 1, and from above when it is −1. It returns nil if the bound is infinite.
func (p *lpProof) dualBound(ctx context.Context, costs sparseVector, sense int) (*big.Rat, error) {
	reduced := zeros(len(p.variableBounds))
	for _, cost := range costs {
		reduced[cost.index].Set(cost.value)
	}
	for j, column := range p.columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reduced[j].Sub(reduced[j], column.dot(p.dual))
	}
	rowEnds, rowsFinite := extremes(p.rowBounds, p.dual, sense)
	variableEnds, variablesFinite := extremes(p.variableBounds, reduced, sense)
	if !rowsFinite || !variablesFinite {
		return nil, nil
	}
	return new(big.Rat).Add(rowEnds.dot(p.dual), variableEnds.dot(reduced)), nil
}
