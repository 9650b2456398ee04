package habits

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A landmark is a logged objective, with what f is there.
type landmark struct {
	logged verify.Reading
	f      *big.Rat
}

// A scale is a factor and an offset.
type scale struct{ factor, offset *big.Rat }

// scales guesses that the solver's objective is a·f + b. The guess must meet more landmarks
// than were used to fit it.
//
// With iterates, every row is a landmark. Without them there can be two: the first row, if it
// is f at an atom, and the last, if it is f*.
func (s *search) scales(o outcome) (guesses []guess) {
	if o.Habits.Factor != nil || o.Habits.Offset != nil || o.verdict.OptimalLower == nil || !hasObjective(o.Rows[0]) {
		return nil
	}
	marks := s.landmarks(o)
	hasIterates := len(marks) > 0
	if !hasIterates {
		marks = []landmark{{logged: o.Rows[len(o.Rows)-1].Objective, f: o.verdict.OptimalUpper}}
	}
	meets := func(c scale) bool {
		return !slices.ContainsFunc(marks, func(m landmark) bool { return !c.meets(m, o.verdict.Floor) })
	}
	// Any factor meets a landmark at which f is 0.
	isTelling := hasIterates || isLarge(verify.Reading{Value: marks[0].f, Allowance: marks[0].logged.Allowance}, verify.Reading{Value: new(big.Rat)}, o.verdict.Floor)
	for _, c := range usualScales(o.Problem) {
		if meets(c) && isTelling {
			guesses = append(guesses, c.guess(nil))
		} else if !hasIterates {
			guesses = append(guesses, c.guess(startsAtAtom))
		}
	}
	for _, c := range fittedScales(marks, o.verdict.Floor) {
		if meets(c) {
			guesses = append(guesses, c.guess(func(o outcome) bool {
				return o.verdict.Passed.Objective > 2 || !hasIterates && o.verdict.StartsAtAtom
			}))
		}
	}
	return guesses
}

func startsAtAtom(o outcome) bool { return o.verdict.StartsAtAtom }

// landmarks returns the first and the last row that have an objective and an iterate.
func (s *search) landmarks(o outcome) (marks []landmark) {
	rows := slices.DeleteFunc(slices.Clone(o.log.Rows), func(row verify.TraceRow) bool { return !hasObjective(row) || !hasIterate(row) })
	if len(rows) == 0 {
		return nil
	}
	for _, row := range []verify.TraceRow{rows[0], rows[len(rows)-1]} {
		// The audit of an iterate alone gives f there.
		alone := []verify.TraceRow{{Weights: row.Weights, Point: row.Point}}
		verdict, err := o.Auditor.Audit(s.ctx, alone, o.Options)
		if err != nil {
			return nil
		}
		marks = append(marks, landmark{logged: row.Objective, f: new(big.Rat).Add(verdict.FinalError, verdict.OptimalUpper)})
	}
	return marks
}

// usualScales are a loss that is a mean, that lacks its ½, or that lacks its constant.
func usualScales(p verify.Problem) (scales []scale) {
	factors := []*big.Rat{big.NewRat(1, 1), big.NewRat(2, 1), big.NewRat(1, 2), big.NewRat(-1, 1)}
	constant := new(big.Rat)
	samples := 0
	switch f := p.Objective.(type) {
	case verify.Quadratic:
		constant = cmp.Or(f.Constant, constant)
	case verify.LeastSquares:
		constant.Quo(f.Y.Dot(f.Y), big.NewRat(2, 1))
		samples = len(f.X)
	case verify.Logistic:
		samples = len(f.X)
	}
	if samples > 2 {
		factors = append(factors, big.NewRat(1, int64(samples)), big.NewRat(2, int64(samples)))
	}
	for i, factor := range factors {
		if i > 0 {
			scales = append(scales, scale{factor: factor, offset: new(big.Rat)})
		}
		if constant.Sign() != 0 {
			offset := new(big.Rat).Mul(factor, constant)
			scales = append(scales, scale{factor: factor, offset: shortened(offset.Neg(offset))})
		}
	}
	return scales
}

// shortened returns x to the digits of a float64, which a user can type.
func shortened(x *big.Rat) *big.Rat {
	short, err := rational.Parse(rational.Decimal(x, 17))
	if err != nil {
		return x // its exponent is too large to type
	}
	return short
}

// fittedScales returns the simplest offset, factor, and pair of both, that meet the landmarks.
func fittedScales(marks []landmark, floor *big.Rat) (scales []scale) {
	first := marks[0]
	last := marks[len(marks)-1]
	simplest := func(x, tolerance *big.Rat) *big.Rat {
		for digits := 1; digits < 17; digits++ {
			short, err := rational.Parse(rational.Decimal(x, digits))
			if err == nil && couldBe(verify.Reading{Value: x, Allowance: tolerance}, short) {
				return short
			}
		}
		return shortened(x)
	}
	withOffset := func(factor *big.Rat) scale {
		offset := new(big.Rat).Mul(factor, last.f)
		return scale{factor: factor, offset: simplest(offset.Sub(last.logged.Value, offset), last.blur(factor, floor))}
	}
	ratio := func(logged, f *big.Rat) *big.Rat {
		factor := new(big.Rat).Quo(logged, f)
		tolerance := new(big.Rat).Quo(first.blur(factor, floor), f)
		if fraction := rational.Simplest(factor, tolerance.Abs(tolerance)); fraction.Num().BitLen() <= 2 {
			return fraction
		}
		return simplest(factor, tolerance)
	}

	scales = append(scales, withOffset(big.NewRat(1, 1)))
	if first.f.Sign() != 0 {
		scales = append(scales, scale{factor: ratio(first.logged.Value, first.f), offset: new(big.Rat)})
	}
	if fall := new(big.Rat).Sub(first.f, last.f); fall.Sign() != 0 {
		scales = append(scales, withOffset(ratio(new(big.Rat).Sub(first.logged.Value, last.logged.Value), fall)))
	}
	return slices.DeleteFunc(scales, func(c scale) bool { return c.factor.Sign() == 0 || c.flags() == nil })
}

// blur returns how far the logged value may be from the true one, under a factor.
func (m landmark) blur(factor, floor *big.Rat) *big.Rat {
	blur := new(big.Rat).Mul(factor, floor)
	return blur.Add(blur.Abs(blur), cmp.Or(m.logged.Allowance, new(big.Rat)))
}

// meets allows for f itself being found from rounded iterates. The audit is the real test.
func (c scale) meets(m landmark, floor *big.Rat) bool {
	predicted := new(big.Rat).Mul(c.factor, m.f)
	tolerance := m.blur(c.factor, floor)
	return couldBe(verify.Reading{Value: m.logged.Value, Allowance: tolerance.Mul(tolerance, big.NewRat(100, 1))}, predicted.Add(predicted, c.offset))
}

// typed writes a number in the shorter of two exact ways.
func typed(x *big.Rat) string {
	if decimal := rational.Decimal(x, 17); shortened(x).Cmp(x) == 0 && len(decimal) < len(x.RatString()) {
		return decimal
	}
	return x.RatString()
}

func (c scale) flags() (flags []string) {
	if c.factor.Cmp(big.NewRat(1, 1)) != 0 {
		flags = append(flags, "--factor", typed(c.factor))
	}
	if c.offset.Sign() != 0 {
		flags = append(flags, "--offset", typed(c.offset))
	}
	return flags
}

func (c scale) guess(isBorneOut func(outcome) bool) guess {
	cause := "the logged objective is the problem's f"
	if c.factor.Cmp(big.NewRat(1, 1)) != 0 {
		cause += fmt.Sprint(" times a constant factor of ", typed(c.factor))
	}
	if c.offset.Sign() != 0 {
		cause += fmt.Sprint(" plus a constant offset of ", typed(c.offset))
	}
	return guess{
		cause: cause,
		flags: c.flags(),
		apply: func(changed *Case) {
			changed.Habits.Factor = c.factor
			changed.Habits.Offset = c.offset
		},
		isBorneOut: isBorneOut,
	}
}
