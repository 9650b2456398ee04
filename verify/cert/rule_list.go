package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// An atomList is a set that is given atom by atom.
type atomList struct {
	rows     matrix // as given
	distinct matrix // in order of first appearance
	keys     map[string]bool
}

func parseList(texts [][]string) (atomSet, error) {
	rows, err := parseMatrix("atoms", texts)
	if err != nil {
		return nil, err
	}
	l := &atomList{rows: rows, keys: make(map[string]bool, len(rows))}
	for _, row := range rows {
		if key := row.exactKey(); !l.keys[key] {
			l.keys[key] = true
			l.distinct = append(l.distinct, row)
		}
	}
	return l, nil
}

// exactKey is the same for two vectors just when they are equal.
func (v vector) exactKey() string {
	var key []byte
	for _, x := range v {
		if x.Sign() != 0 {
			key = x.Num().Append(key, 16)
			key = append(key, '/')
			key = x.Denom().Append(key, 16)
		}
		key = append(key, ' ')
	}
	return string(key)
}

func (l *atomList) String() string {
	return fmt.Sprintf("%d atoms in R^%d", len(l.rows), l.coordinates())
}

func (l *atomList) coordinates() int  { return len(l.rows[0]) }
func (l *atomList) count() int64      { return int64(len(l.distinct)) }
func (l *atomList) has(x vector) bool { return l.keys[x.exactKey()] }

func (l *atomList) lowest(cost vector) *big.Rat {
	return slices.MinFunc(l.distinct.apply(cost), (*big.Rat).Cmp)
}

// diameterSquared takes the greatest ‖a‖² + ‖b‖² − 2⟨a,b⟩.
func (l *atomList) diameterSquared(ctx context.Context, jobs int) (*big.Rat, error) {
	atoms, denominator, err := l.distinct.overOneDenominator(new(budget))
	if err != nil {
		return nil, err
	}
	rows := atoms.inLimbs()
	norms := make([]*big.Int, len(rows))
	for i, row := range rows {
		norms[i] = row.dot(row)
	}
	farthest := make([]*big.Int, len(rows))
	err = forEach(ctx, jobs, len(rows), func(i int) error {
		farthest[i] = new(big.Int)
		for j, other := range rows[:i] {
			squared := rows[i].dot(other)
			squared.Sub(norms[i], squared.Lsh(squared, 1))
			if squared.Add(squared, norms[j]).Cmp(farthest[i]) > 0 {
				farthest[i] = squared
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(slices.MaxFunc(farthest, (*big.Int).Cmp), new(big.Int).Mul(denominator, denominator)), nil
}

// checkWalk lets a walk over the faces stand as a part of a rule.
func (l *atomList) checkWalk(ctx context.Context, proof *RuleProof, work workload) (bracket, error) {
	lower, err := parseNumber("the walk's lower_squared", proof.LowerSquared)
	if err != nil {
		return bracket{}, err
	}
	upper, err := parseNumber("the walk's upper_squared", proof.UpperSquared)
	if err != nil {
		return bracket{}, err
	}
	claim := distanceClaim{atoms: l.rows, lower: lower, upper: upper}
	if err := checkDistance(ctx, claim, proof.Walk, work); err != nil {
		return bracket{}, err
	}
	// A face is at a positive distance from the other atoms, so upper is positive.
	return bracketOf(lower, upper), nil
}
