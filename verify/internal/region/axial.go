package region

import (
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
)

// An axial polytope has at most one atom on each half of each axis, and no other but the
// origin. The standard simplex, the unit simplex and the l1 ball are axial, at any scale.
//
// To reach a point, the atom t·eⱼ needs at least the weight max(0, uⱼ/t). What these
// needs leave of 1 is spare. It can go only to the origin, or to opposite atoms.
type axial struct {
	atoms       []axialAtom
	hasOrigin   bool
	hasOpposite bool
}

type axialAtom struct {
	axis    int
	inverse enclosure.Interval // 1/t, or 0 for the origin
}

// axialOf returns nil unless there are atoms, and they are axial.
func axialOf(atoms rational.Matrix, p enclosure.Precision) *axial {
	if atoms == nil {
		return nil
	}
	type halfAxis struct{ axis, sign int }
	taken := make(map[halfAxis]bool)
	a := new(axial)
	for _, atom := range atoms {
		var place halfAxis // this value stands for the origin
		var inverse enclosure.Interval
		for j, x := range atom {
			if x.Sign() == 0 {
				continue
			}
			if place.sign != 0 {
				return nil
			}
			place = halfAxis{axis: j, sign: x.Sign()}
			inverse = enclosure.Int(1).Quo(p.Of(x))
		}
		if taken[place] {
			return nil
		}
		a.hasOpposite = a.hasOpposite || taken[halfAxis{axis: place.axis, sign: -place.sign}]
		a.hasOrigin = a.hasOrigin || place.sign == 0
		taken[place] = true
		a.atoms = append(a.atoms, axialAtom{axis: place.axis, inverse: inverse})
	}
	return a
}

// needs returns the weight that each atom needs, and what is spare.
func (a *axial) needs(point enclosure.Vector) (needs enclosure.Vector, spare enclosure.Interval) {
	needs = make(enclosure.Vector, len(a.atoms))
	for i, atom := range a.atoms {
		needs[i] = point[atom.axis].Mul(atom.inverse).Max(enclosure.Int(0))
	}
	return needs, enclosure.Int(1).Sub(needs.Sum())
}

func (a *axial) exclude(point enclosure.Vector) string {
	_, spare := a.needs(point)
	if spare.Negative() || spare.Positive() && !a.hasOrigin && !a.hasOpposite {
		return "its weights would sum to " + enclosure.Int(1).Sub(spare).Text(15)
	}
	return ""
}

// Weights encloses the weights of a point that is not excluded, if it has only one set of
// them: on a simplex along the axes, or on the surface of an l1 ball. Otherwise it is nil.
func (r *Region) Weights(point enclosure.Vector) enclosure.Vector {
	a := r.axial
	if a == nil {
		return nil
	}
	weights, spare := a.needs(point)
	if a.hasOpposite && spare.Positive() {
		return nil
	}
	spare = spare.Max(enclosure.Int(0))
	for i, atom := range a.atoms {
		switch {
		case a.hasOpposite:
			weights[i] = weights[i].Add(spare) // rounding may hide this much, on any atom
		case atom.inverse.IsZero():
			weights[i] = spare
		}
	}
	return weights
}
