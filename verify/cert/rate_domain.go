package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A rateDomain is the polytope of a rate certificate, listed or described.
type rateDomain struct {
	name        string
	coordinates int

	set   atomSet  // for a comparison, and otherwise nil
	rows  matrix   // nil for a shape
	atoms []sparse // the rows again
}

func (r *rateCheck) parseDomain() (d rateDomain, err error) {
	c := r.certificate
	if c.Shape != nil || c.Comparison != nil {
		d.set, err = parseAtoms(c)
		if err != nil {
			return d, err
		}
	}
	switch {
	case c.Shape != nil:
		d.name = d.set.String()
		d.coordinates = d.set.coordinates()
		return d, nil
	case d.set != nil:
		d.rows = d.set.(*atomList).rows
	default:
		d.rows, err = parseSparseAtoms(c.Atoms)
		if err != nil {
			return d, err
		}
	}
	d.coordinates = len(d.rows[0])
	d.name = fmt.Sprintf("%d atoms in R^%d", len(d.rows), d.coordinates)
	d.atoms, err = r.sparseRows(d.rows)
	return d, err
}

// parseSparseAtoms is parseMatrix with one value for all the zeros, of which the atoms of an l1
// ball have millions.
func parseSparseAtoms(texts [][]string) (matrix, error) {
	if len(texts) == 0 || len(texts[0]) == 0 {
		return nil, reject("G2", "atoms is empty")
	}
	zero := new(big.Rat)
	rows := make(matrix, len(texts))
	for i := range rows {
		row, err := parseVector(fmt.Sprintf("atoms, row %d", i+1), texts[i], len(texts[0]))
		if err != nil {
			return nil, err
		}
		for j, x := range row {
			if x.Sign() == 0 {
				row[j] = zero
			}
		}
		rows[i] = row
	}
	return rows, nil
}

// least returns the least value of ⟨cost,·⟩.
func (d rateDomain) least(cost scaled) fraction {
	// Leaving out the cost's denominator, which may be long, keeps the comparisons short.
	direction := scaled{numerators: cost.numerators, denominator: big.NewInt(1)}
	if d.rows == nil {
		return fractionOf(d.set.lowest(direction.vector())).over(fraction{top: cost.denominator, bottom: big.NewInt(1)})
	}
	least := d.atoms[0].times(direction)
	for _, atom := range d.atoms[1:] {
		if level := atom.times(direction); level.cmp(least) < 0 {
			least = level
		}
	}
	return fraction{top: least.top, bottom: product(least.bottom, cost.denominator)}
}

// extent returns the least and the greatest value of ⟨cost,·⟩.
func (d rateDomain) extent(cost vector) (least, greatest *big.Rat) {
	greatest = d.least(zeros(len(cost)).minus(cost).scaled()).rat()
	return d.least(cost.scaled()).rat(), greatest.Neg(greatest)
}

// isStretched reports whether the diameter is bounded through the Euclidean one.
func (r *rateCheck) isStretched() bool {
	return r.claim.Comparison != nil && r.claim.Comparison.Greatest != ""
}

// checkDiameter is condition R7.
func (r *rateCheck) checkDiameter(ctx context.Context) error {
	if r.isStretched() {
		return r.checkStretchedDiameter(ctx)
	}
	greatest, err := r.greatestPair(ctx, r.polytope.atoms)
	if err != nil {
		return err
	}
	if greatest.Cmp(r.diameter) != 0 {
		return reject("R7", "diameter_squared is not the greatest squared distance between two atoms")
	}
	return nil
}

// greatestPair returns the greatest ⟨a−b, M(a−b)⟩ = ⟨a,Ma⟩ − 2⟨a,Mb⟩ + ⟨b,Mb⟩ over the atoms.
func (r *rateCheck) greatestPair(ctx context.Context, atoms []sparse) (*big.Rat, error) {
	squares := make([]fraction, len(atoms))
	if err := forEach(ctx, r.work.jobs, len(atoms), func(i int) error {
		squares[i] = atoms[i].times(r.form.apply(atoms[i].scaled))
		return nil
	}); err != nil {
		return nil, err
	}
	// farthestFrom looks at the first count atoms.
	farthestFrom := func(i, count int) fraction {
		image := r.form.apply(atoms[i].scaled) // again, as all the images together would be large
		greatest := fractionOf(new(big.Rat))
		for j, other := range atoms[:count] {
			cross := other.times(image)
			if squared := squares[i].minus(cross).minus(cross.minus(squares[j])); squared.cmp(greatest) > 0 {
				greatest = squared
			}
		}
		return greatest
	}
	// No two atoms are farther apart than twice the greatest length. An l1 ball attains that.
	longest := slices.Index(squares, slices.MaxFunc(squares, fraction.cmp))
	most := productOf(big.NewRat(4, 1), squares[longest].rat())
	if farthestFrom(longest, len(atoms)).cmp(fractionOf(most)) == 0 {
		return most, nil
	}
	farthest := make(vector, len(atoms))
	if err := forEach(ctx, r.work.jobs, len(atoms), func(i int) error {
		farthest[i] = farthestFrom(i, i).rat()
		return nil
	}); err != nil {
		return nil, err
	}
	return farthest.greatest(), nil
}
