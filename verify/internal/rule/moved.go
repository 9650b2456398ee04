package rule

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// solveMoved multiplies every squared length by the squared scale.
func (s *Solver) solveMoved(ctx context.Context, moved *shape.Moved) (*Outcome, error) {
	original, err := s.Solve(ctx, moved.Original())
	if err != nil {
		return nil, err
	}
	stretch := func(squared *big.Rat) *big.Rat {
		if squared == nil {
			return nil
		}
		return times(squared, times(moved.Scale(), moved.Scale()))
	}
	outcome := *original
	outcome.Lower = stretch(original.Lower)
	outcome.Upper = stretch(original.Upper)
	outcome.Diameter.Squared = stretch(original.Diameter.Squared)
	if moved.Scale().Sign() < 0 {
		outcome.Face = slices.Concat(original.Face, []string{"(before the negative scale)"})
	}
	outcome.Points = func() (near, far rational.Vector) {
		near, far = original.Points()
		return moved.Apply(near), moved.Apply(far)
	}
	outcome.Locate = func(atom rational.Vector) Location {
		if moved.Offset() != nil {
			atom = atom.Sub(moved.Offset())
		}
		return original.Locate(atom.Scale(new(big.Rat).Inv(moved.Scale())))
	}
	outcome.Proof = func(ctx context.Context) (cert.RuleProof, error) {
		part, err := original.Proof(ctx)
		return cert.RuleProof{Name: "moved", Parts: []cert.RuleProof{part}}, err
	}
	return &outcome, nil
}
