package lpfile

import (
	"errors"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
)

// A relation ties a variable or a row to a value. As a number, it is the sign of the
// infinite value that would leave it free: x ≥ −∞ and x ≤ +∞.
type relation int

const (
	atLeast relation = -1
	equalTo relation = 0
	atMost  relation = 1
)

// mirrored returns the relation with its two sides exchanged.
func (r relation) mirrored() relation { return -r }

// An extended number may be infinite.
type extended struct {
	finite   *big.Rat // nil if it is infinite
	infinite int      // −1, 0 or 1
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// Writers put 1e30 or more for infinity. CPLEX and HiGHS start at 1e20, where GLPK
// still sees a number.
var (
	infiniteToAll  = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil))
	infiniteToSome = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(20), nil))
)

func reaches(x, size *big.Rat) bool {
	// The first test is cheap, and settles all ordinary numbers.
	return x.Num().CmpAbs(size.Num()) >= 0 && new(big.Rat).Abs(x).Cmp(size) >= 0
}

// noteIfHuge is for a bound, right-hand side or range that is taken as it stands.
func (b *builder) noteIfHuge(value extended) {
	if value.finite != nil && reaches(value.finite, infiniteToSome) {
		b.note("a bound, right-hand side or range of 1e20 or more in size is read as written; some solvers take it for infinity")
	}
}

// boundVariable applies "variable j, relation, value", where 1e30 counts as infinite.
func (b *builder) boundVariable(j int, r relation, value extended) error {
	if x := value.finite; x != nil && x.Sign() == int(r) && reaches(x, infiniteToAll) {
		b.note("a variable's bound of 1e30 or more in size is read as no bound")
		value = extended{infinite: x.Sign()}
	}
	b.noteIfHuge(value)
	return setEnds(&b.Problem.Variables[j].Bounds, r, value)
}

var errWrongInfinity = errors.New("no finite value lies on that side of infinity")

// setEnds replaces the end of an interval that a relation gives, or both for equalTo.
func setEnds(bounds *exactlp.Bounds, r relation, value extended) error {
	if value.finite == nil && value.infinite != int(r) {
		return errWrongInfinity
	}
	if r != atMost {
		bounds.Lower = value.finite
	}
	if r != atLeast {
		bounds.Upper = value.finite
	}
	return nil
}
