package main

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/shape"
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
	Rule            string `json:"rule,omitempty"`

	Face        []int    `json:"face,omitempty"`
	FaceInWords []string `json:"face_in_words,omitempty"`
	NearPoint   []string `json:"near_point,omitempty"`
	FarPoint    []string `json:"far_point,omitempty"`

	Atoms                int64  `json:"atoms,omitempty"`      // unless a JSON reader would round it
	AtomCount            string `json:"atom_count,omitempty"` // of a described polytope
	Coordinates          int    `json:"coordinates"`
	Dimension            int    `json:"dimension"`
	DiameterSquared      string `json:"diameter_squared,omitempty"`
	DiameterUpperSquared string `json:"diameter_upper_squared,omitempty"`
	PhiOverDiameter      string `json:"phi_over_diameter,omitempty"`

	Unchecked bool `json:"unchecked,omitempty"` // merged with --no-check: nothing is proved yet

	AtLeast verdict     `json:"at_least,omitempty"`
	Compare *comparison `json:"compare,omitempty"`

	result       *verify.Result
	boundsAreAll bool // bounds are all that was asked for
	report       report
}

func newPhiAnswer(result *verify.Result) *phiAnswer {
	a := &phiAnswer{result: result}
	a.addInput()
	a.addValue()
	a.addFace()
	a.addDiameter()
	return a
}

func (a *phiAnswer) addInput() {
	result := a.result
	a.Dimension = result.Dimension
	a.Atoms = int64(len(result.Atoms))
	a.Coordinates = result.Atoms.Columns()
	if result.Atoms != nil {
		a.report.add("input", "%d atoms in R^%d, dimension %d", a.Atoms, a.Coordinates, a.Dimension)
		return
	}
	const exactFloatBits = 53
	count := result.Shape.Count()
	a.AtomCount = count.String()
	if count.BitLen() <= exactFloatBits {
		a.Atoms = count.Int64()
	}
	a.Coordinates = result.Shape.Coordinates()
	a.report.add("input", "%s: %s atoms, dimension %d", result.Shape, shape.CountText(count), a.Dimension)
}

func (a *phiAnswer) addValue() {
	result := a.result
	name := quantityName(result)
	exact := &a.PhiSquared
	if result.Point != nil {
		exact = &a.LocalPhiSquared
		a.report.add("point's face", "%s", listAtoms(result.Root))
	}
	if result.Squared == nil {
		a.showBounds(false)
		a.report.add(name+" ≥", "%s", briefLength(result.LowerSquared))
		a.report.add(name+" ≤", "%s", briefLength(result.UpperSquared))
	} else {
		*exact = result.Squared.RatString()
		a.Phi = rational.SqrtDecimal(result.Squared, shownDigits)
		a.report.add(name+"²", "%s", fraction(result.Squared))
		a.report.add(name, "%s", a.Phi)
	}
	if result.Rule != "" {
		a.Rule = result.Rule
		a.report.add("proved by", "%s", result.Rule)
	}
}

// showBounds puts the bounds in the JSON, even if they meet.
func (a *phiAnswer) showBounds(areAll bool) {
	a.LowerSquared = a.result.LowerSquared.RatString()
	a.UpperSquared = a.result.UpperSquared.RatString()
	a.boundsAreAll = areAll
}

// explain says why there are only bounds, from the error that came with the result.
func (a *phiAnswer) explain(err error) {
	switch {
	case errors.Is(err, verify.ErrOutOfReach):
		a.report.add("stopped", "with proved bounds, as the exact value is out of reach; --bounds accepts them")
	case err != nil:
		a.report.add("stopped", "early, with proved bounds")
	}
}

func (a *phiAnswer) addFace() {
	result := a.result
	a.Face = fromOne(result.Face)
	a.FaceInWords = result.FaceInWords
	if result.Shape == nil || result.Rule == "" || len(result.Face) > 0 && len(result.Face) <= mostListedAtoms {
		a.report.add("face", "%s", listAtoms(result.Face))
	} else {
		label := "face"
		for _, line := range result.FaceInWords {
			a.report.add(label, "%s", line)
			label = ""
		}
	}
	if result.Near != nil {
		a.NearPoint = result.Near.Strings()
		a.FarPoint = result.Far.Strings()
		a.report.add("near point", "%s, in that face", briefPoint(result.Near))
		a.report.add("far point", "%s, in the hull of the other atoms", briefPoint(result.Far))
	}
}

func (a *phiAnswer) addDiameter() {
	result := a.result
	diameter := result.DiameterSquared
	if diameter == nil {
		return
	}
	if result.DiameterIsBound {
		a.DiameterUpperSquared = diameter.RatString()
		a.report.add("diameter ≤", "%s", briefLength(diameter))
		return
	}
	a.DiameterSquared = diameter.RatString()
	a.report.add("diameter", "%s", briefLength(diameter))
	if result.Squared != nil {
		a.PhiOverDiameter = rational.SqrtDecimal(new(big.Rat).Quo(result.Squared, diameter), shownDigits)
		a.report.add(quantityName(result)+"/diameter", "%s", a.PhiOverDiameter)
	}
}

// quantityName keeps Theorem 3's bound apart from the paper's localised Φ(A,Z), which
// can be larger.
func quantityName(result *verify.Result) string {
	if result.Point != nil {
		return "localised bound"
	}
	return "Φ"
}

const mostListedAtoms = 30

// listAtoms names atoms from 1, and only the first few of many.
func listAtoms(atoms []int) string {
	text := strings.Trim(fmt.Sprint(fromOne(atoms[:min(len(atoms), mostListedAtoms)])), "[]")
	switch {
	case len(atoms) == 1:
		return "atom " + text
	case len(atoms) > mostListedAtoms:
		return fmt.Sprintf("atoms %s and %d more", text, len(atoms)-mostListedAtoms)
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
	if other.squared != nil && a.result.Squared == nil {
		a.report.add("compare", "%s is %s the bounds", other.text, placeAmongBounds(a.result, other.squared))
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
		watchdog.dismiss()
		phase(cmd, "writing the certificate")
		writeErr = writeFile(certPath, a.result.Certificate().Write)
		if writeErr == nil {
			a.report.add("certificate", "%s", certPath)
		}
	}
	switch err := errors.Join(writeErr, emit(cmd, a, &a.report)); {
	case err != nil:
		return err
	case a.AtLeast == refuted:
		return exitRefuted
	case a.AtLeast == undecided, a.result.Squared == nil && a.AtLeast != proved && !a.boundsAreAll:
		return exitStopped
	}
	return nil
}
