package cert

// A Shape describes a set of atoms without listing it. Type says which other fields
// it uses; the rest must be empty. docs/certificate-rules.md defines each type.
type Shape struct {
	Type string `json:"type"`

	Atoms [][]string `json:"atoms,omitempty"` // list

	Lower []string `json:"lower,omitempty"` // box
	Upper []string `json:"upper,omitempty"`

	Radii []string `json:"radii,omitempty"` // l1_ball
	Legs  []string `json:"legs,omitempty"`  // corner

	Of    []string `json:"of,omitempty"` // permutations
	Signs bool     `json:"signs,omitempty"`

	Order int `json:"order,omitempty"` // birkhoff

	// paths: nodes are numbered from 1, and every edge leads to a higher number.
	Edges  [][]int `json:"edges,omitempty"`
	Source int     `json:"source,omitempty"`
	Sink   int     `json:"sink,omitempty"`

	Factors []Shape `json:"factors,omitempty"` // product
	Repeat  int     `json:"repeat,omitempty"`  // how often the list of factors stands; 0 means once
	Axes    []int   `json:"axes,omitempty"`    // where each coordinate goes, from 1; empty means in order

	Original *Shape   `json:"original,omitempty"` // moved
	Scale    string   `json:"scale,omitempty"`
	Offset   []string `json:"offset,omitempty"`
}
