package verify

import (
	"math"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// affordableWork bounds the estimates below. They depend on the input alone, so
// that a run's output does not depend on the machine.
const affordableWork = 2e7

func canAffordPyramidalWidth(atoms rational.Matrix, polytope *faces.Polytope) bool {
	distinct := len(withoutRepeats(atoms))
	unit := arithmeticCost(atoms)
	vertices := len(polytope.Vertices())
	work := unit * supportsWork(distinct, vertices, polytope.Dimension())
	if work > affordableWork { // without even starting on the faces
		return false
	}
	for face := range polytope.Faces() {
		onFace := min(len(face.Atoms), distinct)
		work += unit * supportsWork(onFace, min(onFace, vertices), face.Dimension)
		if work > affordableWork {
			return false
		}
	}
	return true
}

func canAffordAnchoredPhi(atoms, anchors rational.Matrix, polytope *faces.Polytope) bool {
	points := len(polytope.Vertices()) + len(anchors)
	unit := max(arithmeticCost(atoms), arithmeticCost(anchors))
	return unit*supportsWork(len(withoutRepeats(atoms)), points, polytope.Dimension()) <= affordableWork
}

// supportsWork models one hull for each set of k ≤ d of the n atoms: of k·vertices
// points, with a number of facets that about doubles with each dimension:
//
//	2^d · Σₖ C(n,k)·k·vertices
func supportsWork(n, vertices, d int) (work float64) {
	sets := 1.0
	for k := 1; k <= d; k++ {
		sets *= float64(n-k+1) / float64(k)
		work += sets * float64(k*vertices)
	}
	return math.Ldexp(work, d)
}

// arithmeticCost is the number of machine words in the longest atom.
func arithmeticCost(atoms rational.Matrix) float64 {
	longest := 0
	for _, atom := range atoms {
		words := 0
		for _, x := range atom {
			words += 1 + (x.Num().BitLen()+x.Denom().BitLen())/32
		}
		longest = max(longest, words)
	}
	return float64(longest)
}
