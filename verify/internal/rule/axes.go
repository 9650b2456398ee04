package rule

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// solveBox gives 1/Φ² = Σ 1/wᵢ² over the sides wᵢ > 0. The corner is nearest to the
// simplex on its neighbours.
func solveBox(box *shape.Box) *Outcome {
	lower := box.Lower()
	sides := box.Upper().Sub(lower)
	if sides.IsZero() {
		return single(lower)
	}
	normal := reciprocals(sides)
	outcome := exact("box", squaredLength(normal))
	outcome.Method = "the rule for a box"
	outcome.Face = []string{"the lower corner"}
	for _, side := range sides {
		outcome.Dimension += side.Sign()
	}
	outcome.Points = func() (near, far rational.Vector) { return lower, lower.Add(normal.Scale(outcome.Upper)) }
	outcome.Locate = func(atom rational.Vector) Location { return Location{OnFace: atom.Equal(lower)} }
	return outcome
}

// solveCorner gives 1/Φ² = Σ 1/lᵢ², from the origin to the opposite facet.
func solveCorner(corner *shape.Corner) *Outcome {
	normal := reciprocals(corner.Legs())
	outcome := exact("corner", squaredLength(normal))
	outcome.Method = "the rule for a right-angled simplex"
	outcome.Face = []string{"the vertex with the right angles"}
	outcome.Dimension = len(normal)
	outcome.Points = func() (near, far rational.Vector) { return rational.Zeros(len(normal)), normal.Scale(outcome.Upper) }
	outcome.Locate = onPlane(normal, new(big.Rat))
	return outcome
}

// solveBall gives 1/Φ² = max(W − 1/r², W/4), where W = Σ 1/rᵢ² and r is the longest
// radius. The first is from the centre to a face without r's axis, and the second from
// a facet to the opposite one.
func solveBall(ball *shape.L1Ball) *Outcome {
	radii := ball.Radii()
	longest := slices.Index(radii, slices.MaxFunc(radii, (*big.Rat).Cmp))
	normal := reciprocals(radii)
	total := squaredLength(normal)
	ridge := minus(total, times(normal[longest], normal[longest]))
	facet := over(total, whole(4))

	var outcome *Outcome
	if ridge.Cmp(facet) >= 0 {
		normal[longest] = new(big.Rat)
		outcome = exact("l1_ball", ridge)
		outcome.Face = []string{fmt.Sprintf("the atoms on the positive side of every axis but axis %d", longest+1)}
		outcome.Points = func() (near, far rational.Vector) { return normal.Scale(outcome.Upper), rational.Zeros(len(radii)) }
	} else {
		outcome = exact("l1_ball", facet)
		outcome.Face = []string{"the atoms on the positive side of every axis"}
		outcome.Points = func() (near, far rational.Vector) {
			return normal.Scale(over(whole(1), total)), normal.Scale(over(whole(-1), total))
		}
	}
	outcome.Method = "the rule for an l1 ball"
	outcome.Dimension = len(radii)
	outcome.Locate = onPlane(normal, whole(1))
	return outcome
}
