package cert

import (
	"context"
	"math/big"
)

// A bracket holds least ≤ 1/Φ² ≤ most. Rules work with 1/Φ² because it adds over a
// product, and is 0 for a single atom. A nil most is no bound.
type bracket struct {
	least, most *big.Rat
}

func exactBracket(value *big.Rat) bracket { return bracket{least: value, most: value} }

// bracketOf converts lower ≤ Φ² ≤ upper, for a positive upper.
func bracketOf(lower, upper *big.Rat) bracket {
	b := bracket{least: new(big.Rat).Inv(upper)}
	if lower.Sign() > 0 {
		b.most = new(big.Rat).Inv(lower)
	}
	return b
}

// times scales both ends by a positive number.
func (b bracket) times(t *big.Rat) bracket {
	scaled := bracket{least: new(big.Rat).Mul(b.least, t)}
	if b.most != nil {
		scaled.most = new(big.Rat).Mul(b.most, t)
	}
	return scaled
}

// lowerSquared returns the proved lower bound on Φ². It is 0 for a single atom, which
// has no Φ.
func (b bracket) lowerSquared() *big.Rat {
	if b.most == nil || b.most.Sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).Inv(b.most)
}

// checkClaim is condition Rule2: the bracket implies lower ≤ Φ² ≤ upper.
func (b bracket) checkClaim(lower, upper *big.Rat) error {
	if b.least.Sign() == 0 {
		return reject("Rule2", "there are fewer than two distinct atoms")
	}
	if lower.Cmp(b.lowerSquared()) > 0 {
		return reject("Rule2", "the rule proves a lower bound of only %.80s", b.lowerSquared().RatString())
	}
	if proved := new(big.Rat).Inv(b.least); upper.Cmp(proved) < 0 {
		return reject("Rule2", "the rule proves an upper bound of only %.80s", proved.RatString())
	}
	return nil
}

// checkRule returns what a rule proves of a set of atoms. The metric may be nil, and
// only a simplex may have another.
//
// Condition Rule1 is that the rule is one for this type of set, and has only its own keys.
func checkRule(ctx context.Context, set atomSet, metric matrix, proof *RuleProof, work workload) (bracket, error) {
	if proof == nil {
		return bracket{}, reject("Rule1", "there is no rule")
	}
	if stray := strayKey(proof.Name, []ownedKey{
		{"a metric", metric != nil, []string{"simplex", "regular_simplex"}},
		{"lower_squared", proof.LowerSquared != "", []string{"walk", "simplex"}},
		{"upper_squared or walk", proof.UpperSquared != "" || proof.Walk != nil, []string{"walk"}},
		{"shape", proof.Shape != nil, []string{"same"}},
		{"parts", proof.Parts != nil, []string{"product", "moved", "same"}},
		{"simplex", proof.Simplex != nil, []string{"simplex"}},
		{"paths", proof.Paths != nil, []string{"paths"}},
	}); stray != "" {
		return bracket{}, reject("Rule1", "%s has no place in the rule %.40q", stray, proof.Name)
	}
	if ctx.Err() != nil {
		return bracket{}, ctx.Err()
	}
	switch name := proof.Name; {
	case name == "point" && set.count() == 1:
		return exactBracket(new(big.Rat)), nil
	case name == "same":
		return checkSame(ctx, set, proof, work)
	}
	if list, isList := set.(*atomList); isList {
		switch proof.Name {
		case "walk":
			return list.checkWalk(ctx, proof, work)
		case "simplex":
			return checkSimplex(ctx, list.distinct, metric, proof, work.jobs)
		case "regular_simplex":
			return checkRegularSimplex(ctx, list.distinct, metric, work.jobs)
		}
	}
	if described, isDescribed := set.(ruledSet); isDescribed && described.ruleName() == proof.Name {
		return described.applyRule(ctx, proof, work)
	}
	return bracket{}, reject("Rule1", "the rule %.40q is not one for %s", proof.Name, set)
}

// A ruledSet is a type of shape that has a rule of its own name.
type ruledSet interface {
	atomSet
	ruleName() string
	applyRule(ctx context.Context, proof *RuleProof, work workload) (bracket, error)
}

var _ = []ruledSet{box{}, l1Ball{}, corner{}, permutationSet{}, birkhoff{}, &pathSet{}, productSet{}, movedSet{}}

// checkOnlyPart checks the one part of a rule that hands on to another.
func checkOnlyPart(ctx context.Context, set atomSet, proof *RuleProof, work workload) (bracket, error) {
	if len(proof.Parts) != 1 {
		return bracket{}, reject("Rule1", "the rule %q needs one part, and has %d", proof.Name, len(proof.Parts))
	}
	return checkRule(ctx, set, nil, &proof.Parts[0], work)
}
