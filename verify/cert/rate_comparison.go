package cert

import (
	"context"
	"math/big"
)

// The comparison rule. The rows of K are constant on the polytope, so Kd = 0 for every
// difference d of its points, and adding a multiple of KᵀK to M leaves dᵀMd as it is. Bounds
// on the eigenvalues of such a sum thus compare dᵀMd with the Euclidean ‖d‖².

// mostEquationsPerCoordinate is more than any shape needs. It bounds the calls of its oracle.
const mostEquationsPerCoordinate = 3

// checkEquations is condition R12.
func (r *rateCheck) checkEquations(ctx context.Context) error {
	if r.claim.Comparison == nil || r.claim.Comparison.Equations == nil {
		return nil
	}
	texts := r.claim.Comparison.Equations
	m := r.polytope.coordinates
	if r.metric == nil || len(texts) > mostEquationsPerCoordinate*m {
		return reject("R12", "there are more equations than this metric can use")
	}
	rows, err := parseRowsOf("equations", texts, m)
	if err != nil {
		return err
	}
	r.equationGram, err = r.gramOfColumns(ctx, rows)
	if err != nil {
		return err
	}
	return forEach(ctx, r.work.jobs, len(rows), func(i int) error {
		if least, greatest := r.polytope.extent(rows[i]); least.Cmp(greatest) != 0 {
			return reject("R12", "equation %d is not constant on the atoms", i+1)
		}
		return nil
	})
}

// isBelowAlong reports whether bound·I ≼ sign·M + KᵀK, for a sign of 1 or −1.
func (r *rateCheck) isBelowAlong(bound *big.Rat, sign int64) bool {
	factor := big.NewRat(sign, 1)
	if r.metric == nil {
		return bound.Cmp(factor) <= 0
	}
	sum := r.metric.times(factor)
	if r.equationGram != nil {
		sum = sum.plusMatrix(big.NewRat(1, 1), r.equationGram)
	}
	return sum.dominates(identityMatrix(len(sum)).times(bound))
}

// checkStretchedDiameter is the form of condition R7 that needs no list of atoms.
func (r *rateCheck) checkStretchedDiameter(ctx context.Context) error {
	greatest, err := parseNumber("greatest", r.claim.Comparison.Greatest)
	if err != nil {
		return err
	}
	if greatest.Sign() < 0 || !r.isBelowAlong(new(big.Rat).Neg(greatest), -1) {
		return reject("R7", "greatest does not bound the metric along the polytope")
	}
	euclidean, err := r.polytope.set.diameterSquared(ctx, r.work.jobs)
	if err != nil {
		return err
	}
	if productOf(greatest, euclidean).Cmp(r.diameter) > 0 {
		return reject("R7", "diameter_squared is less than greatest times the shape's squared diameter")
	}
	return nil
}

// checkComparison is condition R13: the distance is at most λ·Φ².
func (r *rateCheck) checkComparison(ctx context.Context) error {
	least, err := parseNumber("least", r.claim.Comparison.Least)
	if err != nil {
		return err
	}
	proved := new(big.Rat)
	switch {
	case least.Sign() < 0 || least.Sign() > 0 && !r.isBelowAlong(least, 1):
		return reject("R13", "least does not bound the metric along the polytope")
	case least.Sign() == 0 && r.certificate.Rule != nil:
		return reject("R13", "where least is 0 a rule has no use")
	case least.Sign() > 0:
		phi, err := checkRule(ctx, r.polytope.set, nil, r.certificate.Rule, r.work)
		if err != nil {
			return err
		}
		proved.Mul(least, phi.lowerSquared())
	}
	if r.distance.Cmp(proved) > 0 {
		return reject("R13", "distance_squared is more than least times what the rule proves of Φ²")
	}
	return nil
}
