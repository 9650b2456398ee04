package verify

import (
	"encoding/json"
	"math/big"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// Certificate returns a proof of the rate, and of the number of iterations that
// bring the relative error to epsilon, for [cert.Check].
func (g *Guarantee) Certificate(epsilon *big.Rat) (*cert.Certificate, error) {
	iterations, err := Iterations(g.Rate, epsilon)
	if err != nil {
		return nil, err
	}
	claim := &cert.RateClaim{
		Theorem:         g.Step.Theorem(),
		Rate:            g.Rate.RatString(),
		Epsilon:         epsilon.RatString(),
		Iterations:      json.Number(iterations.String()),
		Function:        g.problem.Objective.encode(),
		Mu:              g.Mu.RatString(),
		Lipschitz:       g.Lipschitz.RatString(),
		Localised:       g.Measure == LocalPhi,
		DiameterSquared: g.DiameterSquared.RatString(),
		DistanceSquared: g.least.Squared.RatString(),
	}
	if g.Optimum != nil {
		claim.OptimalValue = g.Optimum.Value.RatString()
		for i, weight := range g.Optimum.Weights {
			if weight.Sign() > 0 {
				claim.Minimiser = append(claim.Minimiser, cert.Weight{Atom: i + 1, Weight: weight.RatString()})
			}
		}
	}
	// What the rate did not use must not appear as an assumption.
	if !claim.Localised {
		claim.Function.Minimiser = nil
	}
	if g.MeasureSquared.Cmp(g.least.Squared) != 0 {
		claim.ScaledBound = g.MeasureSquared.RatString()
	} else {
		claim.Function.GradientBound = ""
	}
	return &cert.Certificate{
		Format: cert.Format, Version: cert.Version, Kind: cert.KindRate,
		Atoms: g.problem.Atoms.Strings(), RateClaim: claim, Proof: g.least.proof(),
	}, nil
}

func (o Quadratic) encode() cert.Function {
	return cert.Function{
		Type: "quadratic", Q: o.Q.Strings(), E: rowsIfAny(o.E), B: entriesIfAny(o.B), Constant: numberIfAny(o.Constant),
	}
}

func (o LeastSquares) encode() cert.Function {
	return cert.Function{Type: "least_squares", X: o.X.Strings(), Y: o.Y.Strings(), B: entriesIfAny(o.B)}
}

func (o Logistic) encode() cert.Function {
	return cert.Function{
		Type: "logistic", X: o.X.Strings(), Y: o.Y.Strings(), B: entriesIfAny(o.B),
		Ridge: o.Ridge.RatString(), RidgeOnPredictions: o.RidgeOnPredictions,
	}
}

func (o Stated) encode() cert.Function {
	return cert.Function{
		Type: "stated", E: rowsIfAny(o.E), B: entriesIfAny(o.B),
		GradientBound: numberIfAny(o.GradientBound), Minimiser: entriesIfAny(o.Minimiser),
	}
}

func rowsIfAny(m rational.Matrix) [][]string {
	if m == nil {
		return nil
	}
	return m.Strings()
}

func entriesIfAny(v rational.Vector) []string {
	if v == nil {
		return nil
	}
	return v.Strings()
}

func numberIfAny(x *big.Rat) string {
	if x == nil {
		return ""
	}
	return x.RatString()
}
