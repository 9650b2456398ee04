package cert

import (
	"context"
	"math/big"
)

// checkMinimiser is condition R5: the weights are convex, and from their point no atom
// lies downhill.
func (r *rateCheck) checkMinimiser(context.Context) error {
	if r.claim.Minimiser == nil {
		return nil
	}
	atoms, err := r.minimiserAtoms()
	if err != nil {
		return err
	}
	var weights vector
	var terms []sparse
	for _, term := range r.claim.Minimiser {
		weight, err := parseNumber("minimiser", term.Weight)
		if err != nil {
			return err
		}
		if weight.Sign() <= 0 || term.Atom < 1 || term.Atom > len(atoms) {
			return reject("R5", "the minimiser has a weight that is not positive, or is not on an atom")
		}
		weights = append(weights, weight)
		terms = append(terms, atoms[term.Atom-1])
	}
	if err := r.spend(weights); err != nil {
		return err
	}
	common := weights.scaled()
	if !common.sumsToOne() {
		return reject("R5", "the minimiser's weights do not sum to 1")
	}
	hessian := r.form
	if r.claim.Theorem != 5 {
		hessian, err = r.formOf(r.f.q)
		if err != nil {
			return err
		}
	}
	// A coordinate has at most the digits of a weight, of an entry of Q, and of all the atoms.
	// So has the level of each atom.
	bits := common.longestBits() + hessian.longestBits()
	for _, atom := range terms {
		bits += atom.longestBits()
	}
	if err := r.spendOnEach(2*r.polytope.coordinates+len(r.polytope.atoms), bits); err != nil {
		return err
	}
	r.minimiser = combine(common, terms)
	r.gradient = sumOfScaled(hessian.apply(r.minimiser), r.f.linear.scaled())
	if r.polytope.least(r.gradient).cmp(r.gradient.dot(r.minimiser)) < 0 {
		return reject("R5", "the function is not least at the minimiser")
	}
	return nil
}

// minimiserAtoms returns the atoms that the minimiser's weights refer to.
func (r *rateCheck) minimiserAtoms() ([]sparse, error) {
	if r.claim.MinimiserAtoms == nil {
		return r.polytope.atoms, nil
	}
	rows, err := parseRowsOf("minimiser_atoms", r.claim.MinimiserAtoms, r.polytope.coordinates)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if !r.polytope.set.has(row) {
			return nil, reject("R5", "row %d of minimiser_atoms is not an atom of the shape", i+1)
		}
	}
	return r.sparseRows(rows)
}

// checkOptimalValue is condition R6. At any u, f(u) = ½⟨∇f(u) + linear, u⟩ + constant.
func (r *rateCheck) checkOptimalValue(context.Context) error {
	if r.claim.Minimiser == nil {
		return nil
	}
	claimed, err := parseNumber("optimal_value", r.claim.OptimalValue)
	if err != nil {
		return err
	}
	twice := sumOfScaled(r.gradient, r.f.linear.scaled()).dot(r.minimiser).rat()
	value := productOf(big.NewRat(1, 2), twice)
	if value.Add(value, r.f.constant).Cmp(claimed) != 0 {
		return reject("R6", "optimal_value is not the function's value at the minimiser")
	}
	return nil
}
