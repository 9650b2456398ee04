package verify

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/enclosure"
)

// examineStart sets the verdict's StartsAtAtom and Delay. The theorems count drop steps from
// a single atom, and each further atom that is active at the start can be dropped for nothing.
func (in *inspection) examineStart(ctx context.Context) (err error) {
	first := in.trace[0]
	if len(first.Weights) > 0 {
		active := 0
		for _, weight := range first.Weights {
			active += max(0, weight.Value.Sign())
		}
		in.verdict.StartsAtAtom = active == 1
		in.verdict.Delay = max(0, active-1)
		return nil
	}
	switch {
	case len(first.Point) > 0:
		in.verdict.StartsAtAtom = in.enterAtomsAt(in.pointAt(0))
	case in.f != nil && in.atoms != nil:
		in.verdict.StartsAtAtom, err = in.isValueAtAtom(ctx, in.firstValue)
	}
	switch {
	case in.verdict.StartsAtAtom:
	case first.Iteration > 0 || in.f == nil: // the run is taken to have had an atom at iteration 0
		in.verdict.Delay = min(first.Iteration, in.activeAtStart()-1)
	default:
		in.verdict.Delay = in.activeAtStart() - 1
	}
	return err
}

// activeAtStart bounds the number of atoms that are active in the first row. Without a list
// it assumes that iteration 0 had no more than the m+1 that any point needs.
func (in *inspection) activeAtStart() int {
	switch {
	case in.verdict.StartsAtAtom:
		return 1
	case in.atoms != nil:
		return in.atoms.Rows()
	}
	return len(in.region.Reach()) + 1 + in.trace[0].Iteration
}

// enterAtomsAt reports whether a point is at an atom, and marks any such as entered.
func (in *inspection) enterAtomsAt(point enclosure.Vector) bool {
	if in.atoms == nil {
		return in.region.ShowsAtom(point)
	}
	for i := range in.atoms.Rows() {
		in.entered[i] = in.atoms.Row(i).Overlaps(point)
	}
	return slices.Contains(in.entered, true)
}

func (p *enclosedProblem) isValueAtAtom(ctx context.Context, value enclosure.Interval) (bool, error) {
	for i := range p.atoms.Rows() {
		if i == len(p.valuesAtAtoms) {
			if err := ctx.Err(); err != nil {
				return false, err
			}
			atAtom, _ := p.f.evaluate(p.atoms.Row(i))
			p.valuesAtAtoms = append(p.valuesAtAtoms, atAtom)
		}
		if p.valuesAtAtoms[i].Overlaps(value) {
			return true, nil
		}
	}
	return false, nil
}
