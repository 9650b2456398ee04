package verify

import (
	"errors"
	"fmt"
	"slices"
)

// A Method is a variant of Frank-Wolfe.
type Method int

// The methods. The paper's rates belong to the first.
const (
	AwaySteps       Method = iota // Algorithm 1
	Classic                       // regular steps only
	Pairwise                      // weight moves from the worst active atom to the best atom
	Blended                       // regular steps, and pairwise steps between active atoms
	FullyCorrective               // each step adds the best atom and minimises over the active ones
)

var methodNames = [...]string{
	AwaySteps:       "away",
	Classic:         "classic",
	Pairwise:        "pairwise",
	Blended:         "blended",
	FullyCorrective: "fully-corrective",
}

func (m Method) isKnown() bool { return m >= 0 && int(m) < len(methodNames) }

// String returns the name that flags and traces use, such as "away".
func (m Method) String() string {
	if !m.isKnown() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// ParseMethod is the inverse of [Method.String].
func ParseMethod(name string) (Method, error) {
	index := slices.Index(methodNames[:], name)
	if index < 0 {
		return 0, errors.New("expected away, classic, pairwise, blended or fully-corrective")
	}
	return Method(index), nil
}
