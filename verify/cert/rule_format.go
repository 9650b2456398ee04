package cert

// A RuleProof bounds the facial distance of one shape from both sides.
type RuleProof struct {
	LowerSquared string `json:"lower_squared"`
	UpperSquared string `json:"upper_squared"`
}
