package main

import (
	"math/big"

	"github.com/spf13/cobra"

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
	f.warnOfRounding(cmd, data.Rounding, measurement{result.UpperSquared, result.DiameterSquared, result.Metric})
}

// A measurement is what the warning about rounding needs to know of a search.
type measurement struct {
	phiSquared      *big.Rat        // or an upper bound on it
	diameterSquared *big.Rat        // nil if it is unknown
	metric          rational.Matrix // nil for the identity
}

func (f *inputFlags) warnOfRounding(cmd *cobra.Command, rounding *atomfile.Rounding, found measurement) {
	const cause = "Rounding splits flat faces into slivers, and Φ then measures the rounding, not the shape."
	switch snap := f.options.Snap; {
	case rounding == nil:
	case snap == nil && found.isAsSmallAs(rounding.Unit):
		cmd.PrintErrf("warning: Φ is as small as the last digits of the input (%s).\n  %s\n  If the coordinates stand for simple fractions, try --snap %s.\n",
			rational.Decimal(rounding.Unit, 1), cause, rational.Decimal(rounding.Tolerance, 1))
	case snap != nil && (found.isAsSmallAs(rounding.Unit) || found.isAsSmallAs(snap)):
		cmd.PrintErrf("warning: even after --snap, Φ is as small as the error in the coordinates.\n  %s\n  %s\n",
			cause, "Try another tolerance, or state an irrational shape exactly with --metric.")
	}
}

// isAsSmallAs reports whether errors of about one unit in each coordinate could
// account for Φ. It spares short exact decimals, as in a square of side 0.1, by
// asking also that Φ be small beside the diameter.
func (m measurement) isAsSmallAs(unit *big.Rat) bool {
	const units, partsOfDiameter = 10, 100
	if diameter := m.diameterSquared; diameter != nil &&
		new(big.Rat).Mul(m.phiSquared, big.NewRat(partsOfDiameter*partsOfDiameter, 1)).Cmp(diameter) > 0 {
		return false
	}
	stretch := big.NewRat(1, 1) // the most that the metric lengthens a step along an axis, squared
	for i, row := range m.metric {
		if i == 0 || row[i].Cmp(stretch) > 0 {
			stretch = row[i]
		}
	}
	noise := big.NewRat(units*units, 1)
	noise.Mul(noise, stretch).Mul(noise, unit).Mul(noise, unit)
	return m.phiSquared.Cmp(noise) <= 0
}
