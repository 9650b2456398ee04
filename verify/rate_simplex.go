package verify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
	"example.com/polycond/verify/internal/signs"
)

// The simplex rule bounds all the faces of a root with points r₁, …, r_k at once.
//
// For any w, a face G has a value of at least gap(2Mw + c) − ⟨w,Mw⟩, where gap(p) is the
// least value of ⟨p,·⟩ off G less its greatest on G. Given z, q₁, …, q_k and a number t, take
//
//	w = z + (t/2)·Σ qᵢ over the rᵢ that are not in G.
//
// Each qᵢ lifts rᵢ above the rest of the root, and z lifts the atoms that are off the root.
// rate_simplex_floats.go proposes them. This file works out what they prove, exactly, as
// conditions R14 and R15 of docs/certificate-rate.md do.

// A simplexProof is the rule's vectors. A root of one point needs only z.
type simplexProof struct {
	shift   quadratic.Vector   // z
	lift    *big.Rat           // t
	vectors []quadratic.Vector // qᵢ

	signs   *signs.Relaxation
	longest *big.Rat // what that proves: at least ⟨Σqᵢ, M·Σqᵢ⟩ over any subset
}

// A simplexRoot is the root, and what surrounds it.
type simplexRoot struct {
	atoms  []quadratic.Vector
	metric quadratic.Form
	matrix rational.Matrix // the metric again
	jobs   int
	points []int          // the first atom of each rᵢ
	others []int          // the atoms off the root
	rises  []intvec.Ratio // of ⟨c,·⟩ above the root, for each atom
}

func (j *rateJob) boundBySimplex(ctx context.Context) error {
	switch {
	case j.best != nil && j.best.isBest, j.isRootedAtOptimum() && j.optimum == nil:
		return nil
	case !j.polytope.isMeasuredByPairs():
		return nil // the walk's obstacle says that the atoms are too many
	}
	j.enter("the simplex rule")
	root := j.simplexRoot()
	what := "the polytope"
	if j.isRootedAtOptimum() {
		what = "the minimiser's face"
	}
	type outcome struct {
		proof *simplexProof
		bound *big.Rat
	}
	// This runs in the background so that a stop need not wait for it.
	found, err := await(ctx, func() (outcome, error) {
		if len(root.points) > j.f.rankBound()+1 {
			return outcome{}, nil
		}
		proof, err := root.propose(ctx)
		if proof == nil {
			return outcome{}, err
		}
		return outcome{proof: proof, bound: root.provedBy(proof)}, nil
	})
	if err != nil {
		return err
	}
	if found.proof == nil || found.bound.Sign() <= 0 {
		j.obstacles = append(j.obstacles, fmt.Sprintf(
			"the simplex rule does not apply: the %d atoms of %s are affinely dependent under f's curvature, or nearly so", len(root.points), what))
		return nil
	}
	j.offer(&distance{
		basis:       BySimplexRoot,
		measure:     j.boundMeasure(),
		squared:     shortBelow(found.bound),
		isLocalised: j.Step == LipschitzStep && j.isRootedAtOptimum(),
		diameter:    j.diameter,
		simplex:     found.proof,
	})
	return nil
}

// simplexRoot takes the face on which the gradient at the minimiser is least, or else the
// whole polytope. The gradient over μ is the linear term c, except in Theorem 4.
func (j *rateJob) simplexRoot() simplexRoot {
	r := simplexRoot{atoms: j.polytope.domain().Listed, metric: j.polytope.formOf(j.Metric), matrix: j.Metric, jobs: j.options.Search.Jobs}
	onRoot := allAtoms(len(r.atoms))
	r.rises = slices.Repeat([]intvec.Ratio{intvec.Whole(intvec.Of(0))}, len(r.atoms))
	if j.isRootedAtOptimum() {
		gradient := j.optimum.mix.Gradient
		var rises []intvec.Ratio
		onRoot, rises = j.polytope.lowestAtoms(gradient)
		unit := intvec.RatioOf(j.Mu).Mul(intvec.Whole(intvec.OfBig(gradient.Denominator)))
		for i, rise := range rises {
			if rise.Num.Sign() > 0 {
				r.others = append(r.others, i)
			}
			if j.Step != LipschitzStep {
				r.rises[i] = rise.Quo(unit)
			}
		}
	}
	// Atoms that the metric cannot tell apart, such as repeated features, are one point. With
	// an unknown gradient the vector b may yet tell them apart.
	seen := make(map[string]bool)
	for _, i := range onRoot {
		key := r.metric.Apply(r.atoms[i]).Key()
		if !seen[key] || j.hasUnknownGradient() {
			r.points = append(r.points, i)
		}
		seen[key] = true
		if len(r.points) > j.f.rankBound()+1 {
			r.points = onRoot // no simplex, so spare the rest
			break
		}
	}
	return r
}

// boundSums sets the proof's bound on the sums of its vectors.
func (r simplexRoot) boundSums(ctx context.Context, proof *simplexProof) (err error) {
	var rows rational.Matrix
	for _, q := range proof.vectors {
		rows = append(rows, q.Rats())
	}
	var gram rational.Matrix
	if r.matrix == nil {
		gram = gramOf(rows.Transpose())
	} else {
		gram = pullBack(r.matrix, rows.Transpose())
	}
	integers, denominator := dense.FromRationals(gram)
	proof.signs, err = signs.Relax(ctx, r.jobs, integers)
	if err != nil {
		return err
	}
	proof.longest = new(big.Rat).Quo(proof.signs.Bound, new(big.Rat).SetInt(denominator))
	return nil
}

// provedBy returns a lower bound on the value of every face of the root. It takes
//
//	⟨w,Mw⟩ ≤ ⟨z,Mz⟩ + t·Σ max(0, ⟨qᵢ,Mz⟩) + t²·longest/4.
func (r simplexRoot) provedBy(proof *simplexProof) *big.Rat {
	image := r.metric.Apply(proof.shift)
	var crossTerms rational.Vector
	for _, q := range proof.vectors {
		crossTerms = append(crossTerms, q.Dot(image))
	}
	square := new(big.Rat).Mul(proof.lift, proof.longest)
	square.Mul(square, big.NewRat(1, 4))
	square.Add(square, sumWithSign(crossTerms, 1))
	square.Mul(square, proof.lift)
	square.Add(square, proof.shift.Dot(image))
	return square.Sub(r.leastGap(proof), square)
}

// leastGap bounds gap(2Mw + c) from below, for every face.
//
// Let h₀ = ⟨2Mz + c,·⟩, and let hᵢ be ⟨Mqᵢ,·⟩ less its value at the next point of the root. Up to
// a constant, the functional is h₀ plus t·hᵢ for each point outside G. So on a point rⱼ of G it
// is at most h₀ + t·Σ max(0, hᵢ) over i ≠ j. On any other rⱼ it is at least
// h₀ + t·hⱼ + t·Σ min(0, hᵢ) over i ≠ j, and off the root at least h₀ + t·Σ min(0, hᵢ).
func (r simplexRoot) leastGap(proof *simplexProof) *big.Rat {
	common := r.metric.Apply(proof.shift.Plus(proof.shift))
	var images []quadratic.Vector
	var baselines []intvec.Ratio
	for i, q := range proof.vectors {
		images = append(images, r.metric.Apply(q))
		baselines = append(baselines, images[i].DotRatio(r.atoms[r.points[(i+1)%len(r.points)]]))
	}
	// level returns h₀ + t·Σhᵢ at an atom, over the hᵢ that count.
	level := func(atom int, counts func(i, sign int) bool) *big.Rat {
		sum := new(big.Rat)
		for i, image := range images {
			if height := image.DotRatio(r.atoms[atom]).Sub(baselines[i]); counts(i, height.Num.Sign()) {
				sum.Add(sum, height.Rat())
			}
		}
		return sumOf(rational.Vector{sum.Mul(sum, proof.lift), common.Dot(r.atoms[atom]), roundedDown(r.rises[atom])})
	}
	var inside, outside rational.Vector
	for j, atom := range r.points {
		inside = append(inside, level(atom, func(i, sign int) bool { return i != j && sign > 0 }))
		if len(r.points) > 1 { // a lone point is in every face
			outside = append(outside, level(atom, func(i, sign int) bool { return i == j || sign < 0 }))
		}
	}
	for _, atom := range r.others {
		outside = append(outside, level(atom, func(_, sign int) bool { return sign < 0 }))
	}
	return new(big.Rat).Sub(leastEntry(outside), greatestEntry(inside))
}

func sumWithSign(v rational.Vector, sign int) *big.Rat {
	return sumOf(slices.DeleteFunc(slices.Clone(v), func(x *big.Rat) bool { return x.Sign() != sign }))
}

// roundedDown shortens a number that is not negative to 64 bits. The rises have thousands.
func roundedDown(x intvec.Ratio) *big.Rat {
	quotient := new(big.Float).SetPrec(64).SetMode(big.ToZero)
	short, _ := quotient.Quo(new(big.Float).SetInt(x.Num.Big()), new(big.Float).SetInt(x.Den.Big())).Rat(nil) // a finite float converts exactly
	return short
}
