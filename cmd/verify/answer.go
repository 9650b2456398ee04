package main

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A phiAnswer is what verify phi and verify merge print.
type phiAnswer struct {
	PhiSquared      string `json:"phi_squared,omitempty"`
	LocalPhiSquared string `json:"local_phi_squared,omitempty"`
	LowerSquared    string `json:"lower_squared,omitempty"`
	UpperSquared    string `json:"upper_squared,omitempty"`
	Phi             string `json:"phi,omitempty"`

	Face      []int    `json:"face"`
	NearPoint []string `json:"near_point"`
	FarPoint  []string `json:"far_point"`

	Atoms           int    `json:"atoms"`
	Coordinates     int    `json:"coordinates"`
	Dimension       int    `json:"dimension"`
	DiameterSquared string `json:"diameter_squared,omitempty"`
	PhiOverDiameter string `json:"phi_over_diameter,omitempty"`

	AtLeast verdict     `json:"at_least,omitempty"`
	Compare *comparison `json:"compare,omitempty"`

	result *verify.Result
	report report
}

func newPhiAnswer(result *verify.Result) *phiAnswer {
	a := &phiAnswer{
		Face: fromOne(result.Face), NearPoint: result.Near.Strings(), FarPoint: result.Far.Strings(),
		Atoms: len(result.Atoms), Coordinates: result.Atoms.Columns(), Dimension: result.Dimension, result: result,
	}
	a.report.add("input", "%d atoms in R^%d, dimension %d", a.Atoms, a.Coordinates, a.Dimension)
	name, exact := quantityName(result), &a.PhiSquared
	if result.Point != nil {
		exact = &a.LocalPhiSquared
		a.report.add("point's face", "%s", listAtoms(result.Root))
	}
	if result.Squared != nil {
		*exact, a.Phi = result.Squared.RatString(), rational.SqrtDecimal(result.Squared, shownDigits)
		a.report.add(name+"²", "%s", *exact)
		a.report.add(name, "%s", a.Phi)
	} else {
		a.LowerSquared, a.UpperSquared = result.LowerSquared.RatString(), result.UpperSquared.RatString()
		a.report.add("stopped", "early, with proved bounds")
		a.report.add(name+" ≥", "%s", length(result.LowerSquared))
		a.report.add(name+" ≤", "%s", length(result.UpperSquared))
	}
	a.report.add("face", "%s", listAtoms(result.Face))
	a.report.add("near point", "%s, in that face", briefPoint(result.Near))
	a.report.add("far point", "%s, in the hull of the other atoms", briefPoint(result.Far))
	if diameter := result.DiameterSquared; diameter != nil {
		a.DiameterSquared = diameter.RatString()
		a.report.add("diameter", "%s", length(diameter))
		if result.Squared != nil {
			a.PhiOverDiameter = rational.SqrtDecimal(new(big.Rat).Quo(result.Squared, diameter), shownDigits)
			a.report.add(name+"/diameter", "%s", a.PhiOverDiameter)
		}
	}
	return a
}

// quantityName keeps Theorem 3's bound apart from the paper's localised Φ(A,Z), which
// can be larger.
func quantityName(result *verify.Result) string {
	if result.Point != nil {
		return "localised bound"
	}
	return "Φ"
}

// listAtoms names atoms from 1, and only the first few of many.
func listAtoms(atoms []int) string {
	const most = 30
	text := strings.Trim(fmt.Sprint(fromOne(atoms[:min(len(atoms), most)])), "[]")
	switch {
	case len(atoms) == 1:
		return "atom " + text
	case len(atoms) > most:
		return fmt.Sprintf("atoms %s and %d more", text, len(atoms)-most)
	}
	return "atoms " + text
}

// judge adds the answers to --at-least and --compare, where they are given.
func (a *phiAnswer) judge(atLeast, other lengthFlag) {
	if atLeast.squared != nil {
		a.AtLeast = judge(a.result, atLeast.squared)
		reason := ""
		if a.AtLeast == refuted {
			reason = " by the face above"
		}
		a.report.add("at least", "%s: %s%s", atLeast.text, a.AtLeast, reason)
	}
	if other.squared != nil && a.result.Squared != nil {
		a.Compare = compare(other.squared, a.result.Squared)
		switch other.squared.Cmp(a.result.Squared) {
		case 0:
			a.report.add("compare", "%s is exact", other.text)
		case 1:
			a.report.add("compare", "%s is too high by %s (relative error %s)", other.text, a.Compare.Error, a.Compare.RelativeError)
		default:
			a.report.add("compare", "%s is too low by %s (relative error %s)", other.text, a.Compare.Error[1:], a.Compare.RelativeError[1:])
		}
	}
}

// deliver writes the certificate, if there is a path, and prints the answer. The
// answer is printed even if the write fails, since it may have taken hours.
func (a *phiAnswer) deliver(cmd *cobra.Command, certPath string) error {
	var writeErr error
	if certPath != "" {
		if writeErr = writeFile(certPath, a.result.Certificate().Write); writeErr == nil {
			a.report.add("certificate", "%s", certPath)
		}
	}
	switch err := errors.Join(writeErr, emit(cmd, a, &a.report)); {
	case err != nil:
		return err
	case a.AtLeast == refuted:
		return exitRefuted
	case a.result.Squared == nil && a.AtLeast != proved:
		return exitStopped
	}
	return nil
}
