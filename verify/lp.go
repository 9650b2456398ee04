package verify

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/verify/cert"
)

// An LPResult is the outcome of a linear program, which it can certify.
type LPResult struct {
	exactlp.Solution
	problem exactlp.Problem
}

// LP solves a linear program with [exactlp.Solve].
func LP(ctx context.Context, problem exactlp.Problem) (*LPResult, error) {
	solution, err := exactlp.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	return &LPResult{Solution: *solution, problem: problem}, nil
}

// Certificate returns the program, its outcome and the witness, for [cert.Check].
// The problem given to [LP] must not have changed since.
func (r *LPResult) Certificate() *cert.Certificate {
	return &cert.Certificate{
		Format:  cert.Format,
		Version: cert.Version,
		Kind:    cert.KindLP,
		Atoms:   [][]string{},
		LPClaim: &cert.LPClaim{
			Status:  string(r.Status),
			Optimum: numberIfAny(r.Objective),
			Program: StateLP(r.problem),
			Primal:  r.Primal.Strings(),
			Dual:    slices.Concat(r.Dual, r.Farkas).Strings(),
			Ray:     r.Ray.Strings(),
		},
	}
}

// StateLP returns a problem as a certificate states it. A certificate is about the
// problem if its Program equals this. The problem must be one that [LP] accepts.
func StateLP(p exactlp.Problem) cert.LPProgram {
	program := cert.LPProgram{
		Sense:       "minimise",
		Constant:    cmp.Or(numberIfAny(p.Constant), "0"),
		Variables:   make([]cert.LPVariable, len(p.Variables)),
		Constraints: make([]cert.LPConstraint, len(p.Constraints)),
	}
	if p.Maximise {
		program.Sense = "maximise"
	}
	for j, v := range p.Variables {
		program.Variables[j] = cert.LPVariable{
			Name:  v.Name,
			Cost:  cmp.Or(numberIfAny(v.Cost), "0"),
			Lower: numberIfAny(v.Bounds.Lower),
			Upper: numberIfAny(v.Bounds.Upper),
		}
	}
	for i, c := range p.Constraints {
		program.Constraints[i] = stateConstraint(c)
	}
	return program
}

// stateConstraint sorts the terms and adds those in one variable, as the format requires.
func stateConstraint(c exactlp.Constraint) cert.LPConstraint {
	stated := cert.LPConstraint{
		Name:         c.Name,
		Variables:    []int{},
		Coefficients: []string{},
		Lower:        numberIfAny(c.Bounds.Lower),
		Upper:        numberIfAny(c.Bounds.Upper),
	}
	terms := slices.SortedFunc(slices.Values(c.Terms), func(a, b exactlp.Term) int { return cmp.Compare(a.Variable, b.Variable) })
	for k, term := range terms {
		if next := k + 1; next < len(terms) && terms[next].Variable == term.Variable {
			terms[next].Coefficient = new(big.Rat).Add(terms[next].Coefficient, term.Coefficient)
		} else if term.Coefficient.Sign() != 0 {
			stated.Variables = append(stated.Variables, term.Variable+1)
			stated.Coefficients = append(stated.Coefficients, term.Coefficient.RatString())
		}
	}
	return stated
}
