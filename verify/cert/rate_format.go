package cert

import "encoding/json"

// A RateClaim is the part of a certificate that belongs to [KindRate]. It says
// that its method has f(u_k) − f* ≤ (1−Rate)^(k/2)·(f(u_0) − f*), or the same with the
// exponent k for "fully-corrective". docs/certificate-rate.md specifies it.
//
// The distance is proved by the certificate's Proof, by Simplex or by Comparison.
type RateClaim struct {
	Theorem    int         `json:"theorem"`          // 4, 5 or 6, which fixes the step rule
	Method     string      `json:"method,omitempty"` // "blended" or "fully-corrective"; empty for away steps
	Rate       string      `json:"rate"`
	Epsilon    string      `json:"epsilon"`
	Iterations json.Number `json:"iterations"` // steps that bring the relative error to Epsilon

	Function      Function `json:"function"`
	Mu            string   `json:"mu"`
	Lipschitz     string   `json:"lipschitz"`
	LossCurvature string   `json:"loss_curvature,omitempty"` // the least on the polytope, for a logistic loss with no ridge

	OptimalValue   string     `json:"optimal_value,omitempty"`   // for a quadratic
	Minimiser      []Weight   `json:"minimiser,omitempty"`       // for a quadratic
	MinimiserAtoms [][]string `json:"minimiser_atoms,omitempty"` // what Minimiser numbers, if the atoms are not listed
	Localised      bool       `json:"localised,omitempty"`       // Theorem 4 at the minimiser's face

	DiameterSquared      string `json:"diameter_squared"`
	DistanceSquared      string `json:"distance_squared"`                 // at most the distance that the theorem needs
	DistanceUpperSquared string `json:"distance_upper_squared,omitempty"` // what Proof's witness shows, if that is more
	ScaledBound          string `json:"scaled_bound,omitempty"`           // at most Φ̄_g², where g is unknown

	Simplex    *SimplexRootProof `json:"simplex,omitempty"`
	Comparison *ComparisonProof  `json:"comparison,omitempty"`
}

// usesVersion2 reports whether the claim has anything that version 1 lacks.
func (r *RateClaim) usesVersion2() bool {
	return r.Method != "" || r.LossCurvature != "" || r.MinimiserAtoms != nil ||
		r.DistanceUpperSquared != "" || r.Simplex != nil || r.Comparison != nil
}

// A Function is the objective of a [RateClaim]. Type is "quadratic",
// "least_squares", "logistic" or "stated", and says which fields it may have.
type Function struct {
	Type               string     `json:"type"`
	Q                  [][]string `json:"q,omitempty"`
	E                  [][]string `json:"e,omitempty"`
	X                  [][]string `json:"x,omitempty"`
	Y                  []string   `json:"y,omitempty"`
	B                  []string   `json:"b,omitempty"`
	Constant           string     `json:"constant,omitempty"`
	Ridge              string     `json:"ridge,omitempty"`
	RidgeOnPredictions bool       `json:"ridge_on_predictions,omitempty"`
	GradientBound      string     `json:"gradient_bound,omitempty"`
	Minimiser          []string   `json:"minimiser,omitempty"`
}

// A SimplexRootProof bounds every face G of a root at once. G takes the vector w that is
// Shift, plus Lift/2 times the Vectors of the root's points outside it. A root of one point
// has only Shift.
type SimplexRootProof struct {
	Shift   []string   `json:"shift"`
	Lift    string     `json:"lift,omitempty"`
	Vectors [][]string `json:"vectors,omitempty"` // one for each point of the root
	Signs   *SignProof `json:"signs,omitempty"`   // bounds the lengths of their sums
}

// A ComparisonProof compares the step rule's metric M with the identity, along the
// certificate's Shape. The certificate's Rule then bounds the Euclidean Φ.
type ComparisonProof struct {
	Least     string     `json:"least"`               // λ, with λ·I ≼ M along the polytope
	Greatest  string     `json:"greatest,omitempty"`  // Λ, with M ≼ Λ·I there, for the diameter
	Equations [][]string `json:"equations,omitempty"` // rows that are constant on the polytope
}
