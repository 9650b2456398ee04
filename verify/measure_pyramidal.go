package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// DirectionalWidthSquared returns the square of Lacoste-Julien and Jaggi's
// pyramidal directional width at a point u of the polytope,
//
//	PdirW(A,r,u) = min over S with u ∈ conv(S) of max over a ∈ A, s ∈ S of ⟨r, a−s⟩/‖r‖.
func DirectionalWidthSquared(ctx context.Context, atoms rational.Matrix, r, u rational.Vector) (*big.Rat, error) {
	if err := checkAnchors(ctx, atoms, rational.Matrix{u}); err != nil {
		return nil, err
	}
	if err := r.Validate(len(u)); err != nil {
		return nil, fmt.Errorf("the direction %w", err)
	}
	if r.IsZero() {
		return nil, errors.New("the direction is zero")
	}
	// The best S is the fewest atoms, from the highest down, whose hull holds u.
	sorted, err := highestFirst(ctx, atoms, r)
	if err != nil {
		return nil, err
	}
	tooFew := 0
	enough := len(sorted)
	for enough-tooFew > 1 {
		middle := (tooFew + enough) / 2
		face, err := supportingFace(ctx, sorted[:middle], u)
		if err != nil {
			return nil, err
		}
		if face == nil {
			tooFew = middle
		} else {
			enough = middle
		}
	}
	width := r.Dot(sorted[0].Sub(sorted[enough-1]))
	width.Mul(width, width)
	return width.Quo(width, r.Dot(r)), nil
}

// highestFirst sorts the atoms by ⟨r,·⟩.
func highestFirst(ctx context.Context, atoms rational.Matrix, r rational.Vector) (rational.Matrix, error) {
	heights := make(rational.Vector, len(atoms))
	order := make([]int, len(atoms))
	for i, atom := range atoms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		heights[i] = r.Dot(atom)
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return heights[j].Cmp(heights[i]) })
	return atoms.Rows(order), nil
}

// PyramidalWidthSquared returns the square of the pyramidal width, from its own
// definition: the least PdirW(K∩A, r, u) over faces K, points u of K, and
// directions r that point from u into K.
//
// The time is exponential in the dimension. By Theorem 2, [Phi] gives the same
// number far sooner.
func PyramidalWidthSquared(ctx context.Context, atoms rational.Matrix) (*big.Rat, error) {
	polytope, err := faces.New(ctx, atoms)
	if err != nil {
		return nil, err
	}
	return pyramidalWidth(ctx, atoms, polytope, 0)
}

func pyramidalWidth(ctx context.Context, atoms rational.Matrix, polytope *faces.Polytope, jobs int) (*big.Rat, error) {
	var width runningMinimum
	if err := offerWidths(ctx, atoms, polytope, jobs, &width); err != nil {
		return nil, err
	}
	for face := range polytope.Faces() {
		if face.Dimension == 0 {
			continue
		}
		onFace := atoms.Rows(face.Atoms)
		hull, err := faces.New(ctx, onFace)
		if err != nil {
			return nil, err
		}
		if err := offerWidths(ctx, onFace, hull, jobs, &width); err != nil {
			return nil, err
		}
	}
	return width.least, nil
}

// offerWidths covers one face K, with hull as its polytope.
//
// Fix S, with u inside conv(S). The directions r that point into K and have
// ⟨r, a−s⟩ ≤ 1 for all a and s form a polytope, and the least width is 1/‖r‖ at
// its farthest vertex. S need not span K: moving u back along r to the boundary
// of conv(S) keeps r pointing into K, and a smaller S is no wider. No width is
// less than the room around u, which dismisses most S at once.
func offerWidths(ctx context.Context, atoms rational.Matrix, hull *faces.Polytope, jobs int, width *runningMinimum) error {
	zero := rational.Ints(0)
	one := rational.Ints(1)
	var withinK rational.Matrix
	for _, equation := range hull.Equations() {
		withinK = append(withinK, slices.Concat(zero, equation.Normal))
	}
	vertices := atoms.Rows(hull.Vertices())
	walls, err := wallsOf(ctx, hull)
	if err != nil {
		return err
	}
	return eachSupport(ctx, atoms, hull.Dimension(), jobs, func(ctx context.Context, support rational.Matrix) error {
		tight, roomSquared := surroundingsOf(barycentreOf(support), walls)
		if !width.exceeds(roomSquared) {
			return nil
		}
		var inequalities rational.Matrix
		for _, normal := range tight {
			inequalities = append(inequalities, slices.Concat(zero, normal))
		}
		for _, difference := range differencesOf(support, vertices) {
			inequalities = append(inequalities, slices.Concat(one, difference))
		}
		directions, err := faces.Vertices(ctx, inequalities, withinK)
		if err != nil {
			return err
		}
		for _, r := range directions {
			if squared := r.Dot(r); squared.Sign() > 0 {
				width.offer(squared.Inv(squared))
			}
		}
		return nil
	})
}
