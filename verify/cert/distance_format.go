package cert

// A DistanceProof bounds the least distance between a face and the other atoms
// from both sides.
type DistanceProof struct {
	Witness     Witness     `json:"witness"`
	Root        *Root       `json:"root,omitempty"`
	Facets      [][]string  `json:"facets,omitempty"`
	Multipliers []int       `json:"multipliers,omitempty"`
	Walk        Direction   `json:"walk,omitempty"`
	Generators  [][]int     `json:"generators,omitempty"`
	Exceptions  []Exception `json:"exceptions,omitempty"`
}

// A Witness proves the upper bound: a face, a point in it, and a point in the
// hull of the other atoms.
type Witness struct {
	Face   []int    `json:"face"`
	Normal []string `json:"normal"`
	Inside []Weight `json:"inside"`
	Beyond []Weight `json:"beyond"`
}

// A Weight is one term of a convex combination of atoms.
type Weight struct {
	Atom   int    `json:"atom"`
	Weight string `json:"weight"`
}

// A Root restricts a localised claim to the faces of one face.
type Root struct {
	Normal  []string `json:"normal,omitempty"`  // exposes the face; empty for the whole polytope
	Weights []Weight `json:"weights,omitempty"` // give the claim's point, if it has one
}

// A Direction says from which end the checker walks the faces.
type Direction string

// The two directions of the walk.
const (
	Up   Direction = "up"   // from the vertices
	Down Direction = "down" // from the facets
)

// An Exception bounds one face that the facets alone do not.
type Exception struct {
	Face   []int    `json:"face"`
	Vector []string `json:"vector"`
}

// usesVersion2 reports whether the proof has anything that version 1 lacks.
func (p *DistanceProof) usesVersion2() bool { return false }
