package verify

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// Certificate returns a proof of the rate, and of the number of iterations that
// bring the relative error to epsilon, for [cert.Check]. It states the Q that was used,
// after any repair.
func (g *Guarantee) Certificate(epsilon *big.Rat) (*cert.Certificate, error) {
	iterations, err := g.Iterations(epsilon)
	if err != nil {
		return nil, err
	}
	d := g.distance
	if d == nil {
		return nil, errors.New("a guarantee that Rate did not make has no certificate")
	}
	claim := &cert.RateClaim{
		Theorem:         g.Step.Theorem(),
		Rate:            g.Rate.RatString(),
		Epsilon:         epsilon.RatString(),
		Iterations:      json.Number(iterations.String()),
		Function:        g.f.objective.encode(),
		Mu:              g.Mu.RatString(),
		Lipschitz:       g.Lipschitz.RatString(),
		Localised:       d.isLocalised,
		DiameterSquared: g.DiameterSquared.RatString(),
		DistanceSquared: d.squared.RatString(),
	}
	if g.Method != AwaySteps {
		claim.Method = g.Method.String()
	}
	if g.f.hasNoRidge {
		claim.LossCurvature = g.f.mu.RatString()
	}
	c := &cert.Certificate{Format: cert.Format, Kind: cert.KindRate, RateClaim: claim}
	switch d.basis {
	case ByComparison:
		if err := encodeComparison(c, d, g.f.polytope); err != nil {
			return nil, err
		}
	case BySimplexRoot:
		c.Atoms = g.f.polytope.atoms.Strings()
		claim.Simplex = d.simplex.encode()
	default:
		c.Atoms = g.f.polytope.atoms.Strings()
		encodeWalk(c, d)
	}
	if g.Optimum != nil {
		g.Optimum.encode(c)
	}
	// What the rate did not use must not appear as an assumption.
	if !claim.Localised {
		claim.Function.Minimiser = nil
	}
	if claim.ScaledBound == "" {
		claim.Function.GradientBound = ""
	}
	c.Version = c.RequiredVersion()
	return c, nil
}

func encodeWalk(c *cert.Certificate, d *distance) {
	c.Proof = d.walk.proof()
	if d.basis == ByStoppedWalk {
		c.DistanceUpperSquared = d.walk.UpperSquared.RatString()
	}
	if !areEqual(d.squared, d.walk.LowerSquared) {
		c.DistanceSquared = d.walk.LowerSquared.RatString()
		c.ScaledBound = d.squared.RatString()
	}
}

func (p *simplexProof) encode() *cert.SimplexRootProof {
	encoded := &cert.SimplexRootProof{Shift: p.shift.Rats().Strings()}
	if p.signs == nil {
		return encoded
	}
	encoded.Lift = p.lift.RatString()
	encoded.Signs = p.signs.Proof()
	for _, q := range p.vectors {
		encoded.Vectors = append(encoded.Vectors, q.Rats().Strings())
	}
	return encoded
}

// encode refers to the certificate's atoms if it lists them, and otherwise spells them out.
func (o *Optimum) encode(c *cert.Certificate) {
	c.OptimalValue = o.Value.RatString()
	for i, atom := range o.mix.Atoms {
		number := atom.Index + 1
		if c.Shape != nil {
			c.MinimiserAtoms = append(c.MinimiserAtoms, atom.Rats().Strings())
			number = i + 1
		}
		c.Minimiser = append(c.Minimiser, cert.Weight{Atom: number, Weight: o.mix.Weights[i].RatString()})
	}
	slices.SortFunc(c.Minimiser, func(a, b cert.Weight) int { return a.Atom - b.Atom })
}

// StateFunction returns the function that a certificate of a problem's rate states, and
// which [Problem.Prepare] may have changed. A [Stated] objective keeps all its assumptions,
// of which a certificate has only those that it uses.
func StateFunction(ctx context.Context, problem Problem) (cert.Function, error) {
	prepared, _, err := problem.Prepare(ctx)
	if err != nil {
		return cert.Function{}, err
	}
	return prepared.Objective.encode(), nil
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
