// Package cert defines polycond's certificates and checks them.
//
// It is the only code that one has to trust. It imports nothing but the standard
// library, and computes in integers and rationals. docs/certificate.md specifies the
// format. A [Rejection] names the numbered condition that fails, and so does the
// comment of the function that checks it.
//
// [Read] a certificate and [Check] it. To spread a long check over machines, use
// [CheckShard] and [Join].
//
// A file's name says what it serves:
//
//	certificate, file, check, limits   every kind: the envelope, and reading it
//	shard*, workload                   dividing a check among machines and goroutines
//	phi                                the kinds phi and bounds, proved in one of two ways:
//	distance*                            by a walk over the faces (D1 to D10)
//	shape*, rule*                        by a rule (docs/certificate-rules.md)
//	rate*                              the kind rate (docs/certificate-rate.md)
//	lp*                                the kind lp (docs/certificate-lp.md)
//	arith*                             numbers, vectors, sets and groups, for them all
package cert

// Format identifies a certificate. Its version is the first that can hold its proof:
// see [Certificate.RequiredVersion].
const (
	Format        = "polycond-certificate"
	Version       = 1 // listed atoms, and a walk over their faces
	LatestVersion = 2 // adds described polytopes, rules and hints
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
	Shape  *Shape     `json:"shape,omitempty"` // describes the atoms, in place of a list
	Metric [][]string `json:"metric,omitempty"`
	Point  []string   `json:"point,omitempty"`

	*LPClaim
	*RateClaim

	Proof *DistanceProof `json:"proof,omitempty"`
	Rule  *RuleProof     `json:"rule,omitempty"` // in place of Proof
}

// RequiredVersion returns the first version of the format that has all the keys that
// c uses. A writer states this one, so that older checkers open what they can.
func (c *Certificate) RequiredVersion() int {
	switch {
	case c.Shape != nil, c.Rule != nil,
		c.Proof != nil && c.Proof.usesVersion2(),
		c.RateClaim != nil && c.usesVersion2():
		return LatestVersion
	}
	return Version
}
