package cert

// A RuleProof bounds the facial distance of one set of atoms from both sides. Name
// says which other fields it uses; the rest must be empty. docs/certificate-rules.md
// states and proves each rule.
type RuleProof struct {
	Name string `json:"name"`

	LowerSquared string `json:"lower_squared,omitempty"` // walk, simplex
	UpperSquared string `json:"upper_squared,omitempty"` // walk

	Shape *Shape      `json:"shape,omitempty"` // same
	Parts []RuleProof `json:"parts,omitempty"` // product: one for each listed factor; moved, same: one

	Walk    *DistanceProof `json:"walk,omitempty"`
	Simplex *SimplexProof  `json:"simplex,omitempty"`
	Paths   *PathsProof    `json:"paths,omitempty"`
}

// A SimplexProof is about a simplex with the distinct atoms a₀, …, aₙ. Each vector x
// in it has n entries, and stands for the direction Σ xᵢ(aᵢ − a₀).
type SimplexProof struct {
	Witness    []string   `json:"witness"`              // joins a face to the opposite one
	Whitener   [][]string `json:"whitener"`             // W, in integers: row i, from 1, has i entries
	Signs      *SignProof `json:"signs"`                // for Q = WᵀW
	Exceptions [][]string `json:"exceptions,omitempty"` // normals of the faces that the search leaves
}

// A PathsProof is about the paths of a graph. Edges are numbered from 1.
type PathsProof struct {
	// The face is made of the paths that avoid the forbidden edges.
	Forbidden []int          `json:"forbidden"`
	Inside    []WeightedPath `json:"inside"`
	Beyond    []WeightedPath `json:"beyond"`

	// The lower bound, where it is to be better than counting the deciding edges.
	Scale      int64      `json:"scale,omitempty"`
	Potentials [][]int64  `json:"potentials,omitempty"` // for each deciding edge, one for each node
	Signs      *SignProof `json:"signs,omitempty"`
}

// A WeightedPath is one term of a weighted mean of paths.
type WeightedPath struct {
	Edges  []int `json:"edges"` // from the source on
	Weight int64 `json:"weight"`
}
