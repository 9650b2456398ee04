package cert

import (
	"context"
	"fmt"
	"math/big"
)

// checkPhi checks a certificate of kind phi or bounds.
func checkPhi(ctx context.Context, c *Certificate, work workload) (Claim, error) {
	lower, upper, err := parseClaimedBounds(c)
	if err != nil {
		return Claim{}, err
	}
	claim := distanceClaim{lower: lower, upper: upper}
	if c.Metric != nil {
		claim.metric, err = parseMatrix("metric", c.Metric)
		if err != nil {
			return Claim{}, err
		}
	}
	prove := provePhiByWalk
	if c.Rule != nil || c.Shape != nil {
		prove = provePhiByRule
	}
	subject, err := prove(ctx, c, claim, work)
	if err != nil {
		return Claim{}, err
	}
	return Claim{Statement: phiStatement(c, subject)}, nil
}

func parseClaimedBounds(c *Certificate) (lower, upper *big.Rat, err error) {
	if c.Kind == KindPhi {
		// G1 has left at most one of the two.
		value, err := parseNumber("the claim", c.PhiSquared+c.LocalPhiSquared)
		return value, value, err
	}
	lower, err = parseNumber("lower_squared", c.LowerSquared)
	if err != nil {
		return nil, nil, err
	}
	upper, err = parseNumber("upper_squared", c.UpperSquared)
	return lower, upper, err
}

// provePhiByWalk completes the claim with the listed atoms and the point, and checks it.
// It returns a name for the atoms.
func provePhiByWalk(ctx context.Context, c *Certificate, claim distanceClaim, work workload) (subject string, err error) {
	claim.atoms, err = parseMatrix("atoms", c.Atoms)
	if err != nil {
		return "", err
	}
	coordinates := len(claim.atoms[0])
	if c.Point != nil {
		claim.point, err = parseVector("point", c.Point, coordinates)
		if err != nil {
			return "", err
		}
	}
	subject = fmt.Sprintf("%d atoms in R^%d", len(claim.atoms), coordinates)
	return subject, checkDistance(ctx, claim, c.Proof, work)
}

// provePhiByRule is provePhiByWalk for a certificate with a rule.
func provePhiByRule(ctx context.Context, c *Certificate, claim distanceClaim, work workload) (subject string, err error) {
	if c.Proof != nil || c.Point != nil {
		return "", reject("G1", "a proof or a point has no place beside a shape or a rule")
	}
	set, err := parseAtoms(c)
	if err != nil {
		return "", err
	}
	proved, err := checkRule(ctx, set, claim.metric, c.Rule, work)
	if err != nil {
		return "", err
	}
	return set.String(), proved.checkClaim(claim.lower, claim.upper)
}

func phiStatement(c *Certificate, subject string) string {
	quantity := "Φ²"
	if c.Point != nil {
		quantity = "the squared localised bound (Theorem 3)"
		subject += " at the stated point"
	}
	if c.Metric != nil {
		subject += " in the stated metric"
	}
	if c.Kind == KindBounds {
		return fmt.Sprintf("%s ≤ %s ≤ %s for %s", c.LowerSquared, quantity, c.UpperSquared, subject)
	}
	return fmt.Sprintf("%s = %s for %s", quantity, c.PhiSquared+c.LocalPhiSquared, subject)
}
