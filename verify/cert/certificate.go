// Package cert defines polycond's certificates and checks them.
//
// It is the only code that one has to trust. It imports nothing but the standard
// library, computes in integers and rationals, and never searches or optimises.
// docs/certificate.md specifies the format; each numbered condition there is one
// function here, and a [Rejection] names it.
package cert

// Format and Version identify the certificates that this package writes.
const (
	Format  = "polycond-certificate"
	Version = 1
)

// A Kind says what a certificate claims.
type Kind string

// The kinds of certificate.
const (
	KindPhi    Kind = "phi"    // the exact facial distance, global or localised
	KindBounds Kind = "bounds" // an interval that holds the facial distance
	KindLP     Kind = "lp"     // the outcome of a linear program
	KindRate   Kind = "rate"   // a Frank-Wolfe convergence rate
	KindPart   Kind = "part"   // one shard's work, which alone proves nothing
)

// A Certificate is a claim with its proof. Exact numbers are strings in lowest
// terms, and atoms are numbered from 1. A field that its kind does not use must
// be empty.
type Certificate struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Kind    Kind   `json:"kind"`

	PhiSquared      string `json:"phi_squared,omitempty"`
	LocalPhiSquared string `json:"local_phi_squared,omitempty"`
	LowerSquared    string `json:"lower_squared,omitempty"`
	UpperSquared    string `json:"upper_squared,omitempty"`

	Atoms  [][]string `json:"atoms"`
	Metric [][]string `json:"metric,omitempty"`
	Point  []string   `json:"point,omitempty"`

	*LPClaim
	*RateClaim

	Proof *DistanceProof `json:"proof,omitempty"`
}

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
