package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/rational"
)

// Prepare returns the problem that rates and audits are about. A [Quadratic] has its Q
// made symmetric, repaired if it asks for that, and proved semidefinite. The notes say
// what was changed.
//
// Every function that takes a Problem does this itself. Preparing it first spares them
// the proof.
func (p Problem) Prepare(ctx context.Context) (prepared Problem, notes []string, err error) {
	if err := p.Validate(); err != nil {
		return Problem{}, nil, err
	}
	o, isQuadratic := p.Objective.(Quadratic)
	if !isQuadratic || o.proved == &o.Q[0] {
		return p, nil, nil
	}
	if symmetric, changed := symmetricPart(o.Q); changed {
		o.Q = symmetric
		notes = append(notes, "Q is symmetric only up to rounding, and is read as its symmetric part")
	}
	given := p.Objective.(Quadratic).Q // averaging lengthens entries, and would hide their precision
	shift, err := await(ctx, func() (*big.Rat, error) { return repairShift(o.Q, given, o.Repair) })
	switch {
	case err != nil:
		return Problem{}, nil, err
	case shift.Sign() > 0:
		o.Q = plusIdentity(o.Q, shift)
		notes = append(notes, fmt.Sprintf("Q is repaired by adding %s·I, and all that follows is about that matrix", rational.Decimal(shift, 1)))
	case o.Repair:
		notes = append(notes, `Q is semidefinite, so "repair" leaves it as it is`)
	}
	o.proved = &o.Q[0]
	p.Objective = o
	return p, notes, nil
}

// roundingUnit estimates how far rounding may have moved an entry of a square matrix. It
// is relative to the greatest entry, and goes by the digits that the entries show.
func roundingUnit(q rational.Matrix) *big.Rat {
	const (
		fewestRounded = 6  // shorter numbers were typed, and are meant exactly
		singleShown   = 9  // the most that float32 prints
		singleGood    = 7  // of which so many are right
		doubleGood    = 12 // float64 has 16, but inverses and long sums lose some
	)
	shown := 0
	areSingles := true
	for _, row := range q {
		for _, x := range row.Floats() {
			mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
			shown = max(shown, len(mantissa)-len("."))
			areSingles = areSingles && float64(float32(x)) == x
		}
		if shown >= doubleGood && !areSingles {
			break
		}
	}
	good := min(shown, doubleGood)
	switch {
	case shown < fewestRounded:
		good = doubleGood
	case shown <= singleShown || areSingles:
		good = min(shown, singleGood)
	}
	// A semidefinite matrix has its greatest entry on the diagonal.
	return new(big.Rat).Mul(largestSize(diagonalOf(q)), tenToThe(1-good))
}

func tenToThe(exponent int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return new(big.Rat).SetFrac(big.NewInt(1), power)
	}
	return new(big.Rat).SetInt(power)
}

func areEqual(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 }

// checkNearlySymmetric requires an n×n matrix that is symmetric but for rounding. Its
// error continues a sentence that starts with the matrix's name.
func checkNearlySymmetric(q rational.Matrix, n int) error {
	if len(q) != n {
		return fmt.Errorf("has %d rows, expected %d", len(q), n)
	}
	for i, row := range q {
		if err := row.Validate(n); err != nil {
			return fmt.Errorf("row %d %w", i+1, err)
		}
	}
	var unit *big.Rat
	var difference big.Rat
	for i, row := range q {
		for j, x := range row[:i] {
			if areEqual(x, q[j][i]) {
				continue
			}
			if unit == nil {
				unit = roundingUnit(q)
			}
			if difference.Sub(x, q[j][i]).Abs(&difference).Cmp(unit) > 0 {
				return fmt.Errorf("is not symmetric: entry (%d,%d) is %s and entry (%d,%d) is %s",
					j+1, i+1, numberInMessage(q[j][i]), i+1, j+1, numberInMessage(x))
			}
		}
	}
	return nil
}

// symmetricPart returns (q + qᵀ)/2, which has the same form as q.
func symmetricPart(q rational.Matrix) (symmetric rational.Matrix, changed bool) {
	for i, row := range q {
		symmetric = append(symmetric, slices.Clone(row))
		for j, x := range row[:i] {
			if !areEqual(x, q[j][i]) {
				symmetric[i][j] = halfOf(new(big.Rat).Add(x, q[j][i]))
				symmetric[j][i] = symmetric[i][j]
				changed = true
			}
		}
	}
	return symmetric, changed
}

// repairShift returns 0 if the symmetric q is semidefinite. If it is so but for the
// rounding in the given entries, and repair is allowed, it returns the least power of ten
// t for which q + t·I is.
func repairShift(q, given rational.Matrix, allowed bool) (*big.Rat, error) {
	n := len(q)
	fault, isIndefinite := errors.AsType[*rational.IndefiniteError](q.ValidateMetric(n))
	if !isIndefinite {
		return new(big.Rat), nil
	}
	// Independent errors of one unit move an eigenvalue by about √n units, and the next
	// power of ten is up to ten times that.
	limit := new(big.Rat).Mul(roundingUnit(given), big.NewRat(int64(10*math.Sqrt(float64(n))), 1))

	// A direction d in which q + t·I is negative shows that t falls short by −form/‖d‖².
	shift := new(big.Rat)
	for witness := fault; isIndefinite; {
		shortfall := new(big.Rat).Quo(witness.Value, witness.Direction.Dot(witness.Direction))
		shift = powerOfTenAbove(shortfall.Sub(shift, shortfall))
		if shift.Cmp(limit) > 0 && allowed {
			return nil, fmt.Errorf(`the matrix Q %w; "repair" mends only what rounding can explain`, fault)
		}
		if shift.Cmp(limit) > 0 {
			return nil, fmt.Errorf("the matrix Q %w", fault)
		}
		witness, isIndefinite = errors.AsType[*rational.IndefiniteError](plusIdentity(q, shift).ValidateMetric(n))
	}
	if !allowed {
		return nil, &roundedError{fault: fault, shift: shift}
	}
	return shift, nil
}

// A roundedError says that Q is indefinite by no more than rounding.
type roundedError struct {
	fault *rational.IndefiniteError
	shift *big.Rat
}

func (e *roundedError) Error() string {
	return fmt.Sprintf(`the matrix Q is not positive semidefinite, but only by rounding; "repair": true in the objective adds %s·I, which makes it so`,
		rational.Decimal(e.shift, 1))
}

func (e *roundedError) Unwrap() error { return e.fault }

// powerOfTenAbove returns the least power of ten that is at least x > 0.
func powerOfTenAbove(x *big.Rat) *big.Rat {
	exponent := int(float64(x.Num().BitLen()-x.Denom().BitLen())*math.Log10(2)) - 2 // too low
	for tenToThe(exponent).Cmp(x) < 0 {
		exponent++
	}
	return tenToThe(exponent)
}
