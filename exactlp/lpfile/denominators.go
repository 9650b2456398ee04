package lpfile

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
)

// maxScaledBits bounds a model once its denominators are cleared.
const maxScaledBits = 1 << 30

// checkDenominators refuses a model that is small as written, but vast to the solver.
// That puts each row, the costs and the bounds over a common denominator, and n
// fractions with unrelated denominators then take n² digits. Decimals cannot do that.
func checkDenominators(ctx context.Context, p exactlp.Problem) error {
	var costs, bounds rational.Vector
	for _, v := range p.Variables {
		costs = append(costs, v.Cost)
		bounds = append(bounds, v.Bounds.Lower, v.Bounds.Upper)
	}
	var groups []rational.Vector
	for _, c := range p.Constraints {
		bounds = append(bounds, c.Bounds.Lower, c.Bounds.Upper)
		row := make(rational.Vector, len(c.Terms))
		for k, term := range c.Terms {
			row[k] = term.Coefficient
		}
		groups = append(groups, row)
	}
	room := maxScaledBits
	for _, group := range append(groups, costs, bounds) {
		group = slices.DeleteFunc(group, func(x *big.Rat) bool { return x == nil || x.Sign() == 0 })
		common := big.NewInt(1)
		var shared big.Int
		for _, x := range group {
			if err := ctx.Err(); err != nil {
				return err
			}
			common.Quo(common, shared.GCD(nil, nil, common, x.Denom()))
			common.Mul(common, x.Denom())
			if common.BitLen() > room/len(group) {
				return tooLarge(maxScaledBits, "bits once each row is over one denominator")
			}
		}
		room -= len(group) * common.BitLen()
	}
	return nil
}
