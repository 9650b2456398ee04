package cert

import (
	"context"
	"math/big"
	"slices"
	"strings"
)

// The simplex rule. For any w, a face G has a value of at least
//
//	gap(2Mw + c) − ⟨w,Mw⟩,
//
// where gap(p) is the least value of ⟨p,·⟩ off G less its greatest on G. The proof has a
// vector z, a number t ≥ 0, and a vector qᵢ for each point rᵢ of the root. G takes
// w = z + (t/2)·Σqᵢ, over the rᵢ that are not in G. One bound on each of the two terms then serves every G.

// maxRootPoints is one more than the dimension that a function with a matrix can have.
const maxRootPoints = maxFunctionSize + 1

// A simplexRoot is a root with the rule's vectors.
type simplexRoot struct {
	*rateCheck
	points []int      // the first atom of each rᵢ
	others []int      // the atoms off the root
	rises  []fraction // of ⟨c,·⟩ above the root, for each atom

	shift   scaled   // z
	lift    *big.Rat // t
	vectors []sparse // qᵢ; none if the root is one point
	images  []scaled // M·qᵢ
}

func (r *rateCheck) checkSimplexRoot(ctx context.Context) error {
	s := &simplexRoot{rateCheck: r}
	if err := s.findRoot(ctx); err != nil {
		return err
	}
	if err := s.parseVectors(ctx); err != nil {
		return err
	}
	square, err := s.boundSquare(ctx)
	if err != nil {
		return err
	}
	return s.checkGap(ctx, new(big.Rat).Add(r.distance, square))
}

// findRoot takes the atoms at which the gradient at the minimiser is least, if the claim
// rests on the minimiser, and otherwise all. Atoms with one image under M are one point.
func (s *simplexRoot) findRoot(ctx context.Context) error {
	isRooted := s.claim.Localised || s.hasLinearTerm()
	var floor fraction
	if isRooted {
		floor = s.polytope.least(s.gradient)
	}
	// With an unknown gradient, b may tell apart what M does not.
	merges := !s.hasUnknownGradient()
	seen := make(map[string]bool)
	for a, atom := range s.polytope.atoms {
		rise := fractionOf(new(big.Rat))
		if isRooted {
			rise = atom.times(s.gradient).minus(floor)
		}
		if rise.top.Sign() > 0 {
			s.others = append(s.others, a)
		} else if key := s.imageKey(atom); !merges || !seen[key] {
			if err := s.spendOnEach(len(key), 8); err != nil {
				return err
			}
			seen[key] = true
			s.points = append(s.points, a)
		}
		if !s.hasLinearTerm() {
			rise = fractionOf(new(big.Rat))
		}
		s.rises = append(s.rises, rise.over(fractionOf(s.mu)))
		if len(s.points) > maxRootPoints {
			return reject("R14", "the root has more than %d points", maxRootPoints)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if len(s.points) == 1 && s.others == nil {
		return reject("R14", "the polytope is one point, and has no proper face")
	}
	return nil
}

// imageKey returns M·atom as a text.
func (s *simplexRoot) imageKey(atom sparse) string {
	var key strings.Builder
	for _, x := range s.form.apply(atom.scaled).vector() {
		key.WriteString(x.RatString())
		key.WriteByte(' ')
	}
	return key.String()
}

// parseVectors is the part of condition R14 that is about the proof's form.
func (s *simplexRoot) parseVectors(ctx context.Context) (err error) {
	proof := s.claim.Simplex
	k := len(s.points)
	s.lift = new(big.Rat)
	switch {
	case k == 1 && (proof.Vectors != nil || proof.Lift != "" || proof.Signs != nil):
		return reject("R14", "a root of one point has only a shift")
	case k > 1 && (len(proof.Vectors) != k || proof.Signs == nil):
		return reject("R14", "the root has %d points, and needs as many vectors, with signs", k)
	case k > 1:
		s.lift, err = parseNumber("lift", proof.Lift)
		if err != nil {
			return err
		}
	}
	if s.lift.Sign() < 0 {
		return reject("R14", "the lift is negative")
	}
	rows, err := parseRowsOf("shift and vectors", slices.Concat([][]string{proof.Shift}, proof.Vectors), s.polytope.coordinates)
	if err != nil {
		return err
	}
	all, err := s.alignedRows(rows) // so that sums stay short
	if err != nil {
		return err
	}
	// There follow an image of each vector, and a product of each pair.
	if err := s.spendOnEach(len(all)*(s.polytope.coordinates+len(all)), form(all).longestBits()+s.form.longestBits()); err != nil {
		return err
	}
	s.shift = all[0].scaled
	s.vectors = all[1:]
	s.images = make([]scaled, len(s.vectors))
	return forEach(ctx, s.work.jobs, len(s.vectors), func(i int) error {
		s.images[i] = s.form.apply(s.vectors[i].scaled)
		return nil
	})
}

// boundSquare is the rest of R14. With B ≥ ⟨Σqᵢ, M·Σqᵢ⟩ for every subset, it returns the bound
//
//	⟨w,Mw⟩ ≤ ⟨z,Mz⟩ + t·Σ max(0, ⟨z,Mqᵢ⟩) + t²B/4.
func (s *simplexRoot) boundSquare(ctx context.Context) (*big.Rat, error) {
	square := s.shift.dot(s.form.apply(s.shift)).rat()
	if len(s.vectors) == 0 {
		return square, nil
	}
	gram := identityMatrix(len(s.vectors))
	for i, image := range s.images {
		if cross := s.shift.dot(image).rat(); cross.Sign() > 0 {
			square.Add(square, productOf(s.lift, cross))
		}
		for j, q := range s.vectors[:i+1] {
			gram[i][j] = q.times(image).rat()
			gram[j][i] = gram[i][j]
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	integers, denominator, err := gram.overOneDenominator(&s.budget)
	if err != nil {
		return nil, err
	}
	bound, err := checkSigns(ctx, integers, s.claim.Simplex.Signs, s.work.jobs)
	if err != nil {
		return nil, err
	}
	longest := new(big.Rat).Quo(bound.greatest(), new(big.Rat).SetInt(denominator))
	return square.Add(square, productOf(s.lift, s.lift, longest, big.NewRat(1, 4))), nil
}

// checkGap is condition R15: every face has gap(2Mw + c) ≥ needed.
//
// Let h₀ = ⟨2Mz + c,·⟩, and let hᵢ be ⟨Mqᵢ,·⟩ less its value at the next point of the root. Up to
// a constant, the face's functional is h₀ plus t·hᵢ for each point outside it. So it is
//
//	at most  h₀ + t·Σ max(0, hᵢ) over i ≠ j          at a point rⱼ of the face,
//	at least h₀ + t·hⱼ + t·Σ min(0, hᵢ) over i ≠ j   at any other point rⱼ of the root,
//	at least h₀ + t·Σ min(0, hᵢ)                     at an atom off the root.
func (s *simplexRoot) checkGap(ctx context.Context, needed *big.Rat) error {
	k := len(s.points)
	atoms := s.polytope.atoms
	common := s.form.apply(sumOfScaled(s.shift, s.shift))
	baselines := make([]fraction, len(s.images))
	for i, image := range s.images {
		baselines[i] = atoms[s.points[(i+1)%k]].times(image)
	}
	// level returns ⟨2Mz,·⟩ + t·Σhᵢ at an atom, over the hᵢ that count. It leaves out the rise.
	level := func(atom int, counts func(i, sign int) bool) *big.Rat {
		sum := new(big.Rat)
		for i, image := range s.images {
			if height := atoms[atom].times(image).minus(baselines[i]); counts(i, height.top.Sign()) {
				sum.Add(sum, height.rat())
			}
		}
		sum.Mul(sum, s.lift)
		return sum.Add(sum, atoms[atom].times(common).rat())
	}
	var inside vector
	for j, atom := range s.points {
		inside = append(inside, level(atom, func(i, sign int) bool { return i != j && sign > 0 }))
	}
	bar := new(big.Rat).Add(inside.greatest(), needed) // what every atom off a face must reach

	for j, atom := range s.points {
		// A lone point is in every face.
		if k > 1 && level(atom, func(i, sign int) bool { return i == j || sign < 0 }).Cmp(bar) < 0 {
			return reject("R15", "the vectors do not lift atom %d far enough above the rest of the root", atom+1)
		}
	}
	return forEach(ctx, s.work.jobs, len(s.others), func(n int) error {
		atom := s.others[n]
		shortfall := new(big.Rat).Sub(bar, level(atom, func(_, sign int) bool { return sign < 0 }))
		if s.rises[atom].cmp(fractionOf(shortfall)) < 0 {
			return reject("R15", "the vectors do not lift atom %d far enough above the root", atom+1)
		}
		return nil
	})
}
