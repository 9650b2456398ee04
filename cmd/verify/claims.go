package main

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A lengthFlag is a length, written as a number or as sqrt(number).
type lengthFlag struct {
	text    string
	squared *big.Rat // nil when the flag is not given
}

func (f *lengthFlag) Type() string   { return "X" }
func (f *lengthFlag) String() string { return f.text }

func (f *lengthFlag) Set(text string) error {
	number, isRoot := strings.CutPrefix(strings.TrimSpace(text), "sqrt(")
	if isRoot {
		number, isRoot = strings.CutSuffix(number, ")")
		if !isRoot {
			return errors.New("expected a number or sqrt(number)")
		}
	}
	x, err := rational.Parse(strings.TrimSpace(number))
	switch {
	case err != nil:
		return fmt.Errorf("%w; write a number such as 0.5, or a root such as sqrt(1/3)", err)
	case x.Sign() < 0:
		return errors.New("a length cannot be negative")
	case !isRoot:
		x.Mul(x, x)
	}
	f.text = text
	f.squared = x
	return nil
}

// A verdict answers --at-least.
type verdict string

const (
	proved    verdict = "proved"
	refuted   verdict = "refuted"
	undecided verdict = "undecided" // there are only bounds, on either side
)

func judge(result *verify.Result, atLeastSquared *big.Rat) verdict {
	switch {
	case result.LowerSquared.Cmp(atLeastSquared) >= 0:
		return proved
	case result.UpperSquared.Cmp(atLeastSquared) < 0:
		return refuted
	}
	return undecided
}

// A comparison answers --compare, in decimals of three digits.
type comparison struct {
	Error         string `json:"error"` // X − Φ
	RelativeError string `json:"relative_error"`
}

// compare finds X − Φ as (X² − Φ²)/(X + Φ), which does not cancel however close they are.
func compare(xSquared, phiSquared *big.Rat) *comparison {
	x, _ := rational.SqrtBounds(xSquared, 30)
	phi, _ := rational.SqrtBounds(phiSquared, 30)
	difference := new(big.Rat).Sub(xSquared, phiSquared)
	difference.Quo(difference, x.Add(x, phi))
	return &comparison{rational.Decimal(difference, 3), rational.Decimal(phi.Quo(difference, phi), 3)}
}

// placeAmongBounds answers --compare when there is no exact value.
func placeAmongBounds(result *verify.Result, squared *big.Rat) string {
	switch {
	case squared.Cmp(result.LowerSquared) < 0:
		return "below"
	case squared.Cmp(result.UpperSquared) > 0:
		return "above"
	}
	return "within"
}
