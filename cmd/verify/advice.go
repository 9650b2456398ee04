package main

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// advise points out where a correct Φ may answer a question that the user did not mean.
func (f *inputFlags) advise(cmd *cobra.Command, data *atomfile.Data, result *verify.Result) {
	switch inner := result.NonVertices; {
	case len(inner) == 0:
	case result.Metric != nil && result.Metric.Rank() < len(result.Metric):
		note(cmd, "under this singular metric, which --vertices-only does not see, Φ also counts what is no vertex: %s", listAtoms(inner))
	case len(inner) == 1:
		note(cmd, "%s is not a vertex, and it counts towards Φ; --vertices-only leaves it out", listAtoms(inner))
	default:
		note(cmd, "%s are not vertices, and they count towards Φ; --vertices-only leaves them out", listAtoms(inner))
	}
	found := measurement{squared: result.UpperSquared, diameterSquared: result.DiameterSquared, metric: result.Metric}
	f.warnOfRounding(cmd, data.Rounding, found)
}

// A measurement is a distance that rounding may have made small.
type measurement struct {
	squared         *big.Rat        // the distance or an upper bound on it; nil if there is neither
	diameterSquared *big.Rat        // nil if it is unknown
	metric          rational.Matrix // nil for the identity
}

// A symptom is how rounding shows in a command, and how its user can snap.
type symptom struct {
	subject string // what is small
	effect  string // of the slivers
	remedy  string // a format, with %s for the tolerance
}

var (
	smallPhi = symptom{
		subject: "Φ",
		effect:  "Φ then measures the rounding, not the shape",
		remedy:  "try --snap %s",
	}
	smallPhiInProblem = symptom{
		subject: smallPhi.subject,
		effect:  smallPhi.effect,
		remedy:  "repair the atoms with: verify faces ATOMS --snap %s --out atoms.ext",
	}
	splitFacets = symptom{
		subject: "the distance from an atom to a facet's plane",
		effect:  "the faces are then those of the rounding, not of the shape",
		remedy:  smallPhi.remedy,
	}
)

// warnOfRounding is for a command that has measured Φ. Only rate reads a PROBLEM for
// that, when it has no --mu, and then it has no --snap either.
func (f *inputFlags) warnOfRounding(cmd *cobra.Command, rounding *atomfile.Rounding, found measurement) {
	if mu := cmd.Flags().Lookup("mu"); mu != nil && !mu.Changed {
		f.warn(cmd, rounding, found, smallPhiInProblem)
		return
	}
	f.warn(cmd, rounding, found, smallPhi)
}

// warnOfSlivers is for a command that has the facets of data.Rows, but not Φ.
func (f *inputFlags) warnOfSlivers(cmd *cobra.Command, data *atomfile.Data, facets []faces.Facet) {
	if data.Rounding != nil {
		f.warn(cmd, data.Rounding, leastHeight(data.Rows, facets), splitFacets)
	}
}

func (f *inputFlags) warn(cmd *cobra.Command, rounding *atomfile.Rounding, found measurement, s symptom) {
	if rounding == nil || found.squared == nil {
		return
	}
	cause := "Rounding splits flat faces into slivers, and " + s.effect + "."
	switch snap := f.options.Snap; {
	case snap == nil && found.isAsSmallAs(rounding.Unit):
		advice := "The result is exact for the numbers as written, and could change greatly with their last digits."
		if tolerance := rounding.SuggestedSnap(); tolerance != nil {
			advice = fmt.Sprintf("If the coordinates stand for simple fractions, "+s.remedy+".", rational.Decimal(tolerance, 1))
		}
		cmd.PrintErrf("warning: %s is as small as the last digits of the input (%s).\n  %s\n  %s\n",
			s.subject, rational.Decimal(rounding.Unit, 1), cause, advice)
	case snap != nil && (found.isAsSmallAs(rounding.Unit) || found.isAsSmallAs(snap)):
		cmd.PrintErrf("warning: even after --snap, %s is as small as the error in the coordinates.\n  %s\n  %s\n",
			s.subject, cause, "Try another tolerance, or state an irrational shape exactly with --metric.")
	}
}

// isAsSmallAs reports whether errors of about one unit in each coordinate could
// account for a distance d. It spares short exact decimals, as in a square of side
// 0.1, by asking also that d be small beside the diameter:
//
//	d ≤ 10·unit·stretch  and  d ≤ diameter/100
//
// The stretch is the most that the metric lengthens a step along an axis.
func (m measurement) isAsSmallAs(unit *big.Rat) bool {
	const units, partsOfDiameter = 10, 100
	if m.diameterSquared != nil {
		share := new(big.Rat).Mul(m.diameterSquared, big.NewRat(1, partsOfDiameter*partsOfDiameter))
		if m.squared.Cmp(share) > 0 {
			return false
		}
	}
	stretchSquared := big.NewRat(1, 1)
	for i, row := range m.metric {
		if i == 0 || row[i].Cmp(stretchSquared) > 0 {
			stretchSquared = row[i]
		}
	}
	noise := new(big.Rat).Mul(unit, big.NewRat(units, 1))
	noise.Mul(noise, noise)
	noise.Mul(noise, stretchSquared)
	return m.squared.Cmp(noise) <= 0
}
