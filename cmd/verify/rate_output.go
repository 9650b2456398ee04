package main

import (
	"math/big"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

type rateOutput struct {
	Theorem    int      `json:"theorem"`
	Step       string   `json:"step"`
	Rate       string   `json:"rate"`
	Epsilon    string   `json:"epsilon"`
	Iterations *big.Int `json:"iterations"`

	Mu           string   `json:"mu,omitempty"`
	Lipschitz    string   `json:"lipschitz,omitempty"`
	OptimalValue string   `json:"optimal_value,omitempty"`
	Minimiser    []string `json:"minimiser,omitempty"`

	// One of these five.
	PhiSquared            string `json:"phi_squared,omitempty"`
	LocalPhiSquared       string `json:"local_phi_squared,omitempty"`
	PhiLowerSquared       string `json:"phi_lower_squared,omitempty"`
	ScaledPhiSquared      string `json:"scaled_phi_squared,omitempty"`
	ScaledPhiLowerSquared string `json:"scaled_phi_lower_squared,omitempty"`

	Proposition3Squared string `json:"proposition_3_squared,omitempty"`
	DiameterSquared     string `json:"diameter_squared"`
	DiameterIsBound     bool   `json:"diameter_is_bound,omitempty"`

	Assumptions []string `json:"assumptions,omitempty"`

	Method  string `json:"method"`
	Basis   string `json:"basis"`
	Stopped bool   `json:"stopped,omitempty"`
}

var basesInWords = map[verify.Basis]string{
	verify.ByWalk:        "a walk over the faces",
	verify.ByComparison:  "the comparison rule: Φ of the polytope, and the least curvature along it",
	verify.BySimplexRoot: "the simplex rule, which bounds all the faces at once",
	verify.ByStoppedWalk: "the facets that the walk had found",
}

func (f *rateFlags) describe(p verify.Problem, result rateResult) (rateOutput, *report) {
	g := result.Guarantee
	human := new(report)
	output := rateOutput{
		Theorem:     g.Step.Theorem(),
		Step:        g.Step.String(),
		Rate:        g.Rate.RatString(),
		Epsilon:     f.epsilon.RatString(),
		Iterations:  result.iterations,
		Assumptions: describeProblem(human, p, g.Constants, g),
		Method:      g.Method.String(),
		Basis:       g.Basis.String(),
		Stopped:     result.stopped,
	}
	source := "Theorem"
	if g.Method != verify.AwaySteps {
		source = "an extension of Theorem"
	}
	human.add("method", "%s, from an atom (%s %d)", describeMethod(g.Method, g.Constants), source, output.Theorem)
	human.add("rate r", "%s", brief(g.Rate))
	if g.Method == verify.FullyCorrective {
		human.add("", "every iteration counts: the envelope is (1−r)^k")
	}
	human.add("iterations", "%s for a relative error of %s", fraction(new(big.Rat).SetInt(result.iterations)), shortNumber(f.epsilon))
	output.addOptimum(human, p, result)
	if g.Step != verify.ExactStep {
		output.Mu = g.Mu.RatString()
		output.Lipschitz = g.Lipschitz.RatString()
		human.add("mu", "%s", shortNumber(g.Mu))
	}
	output.addMeasure(human, result)
	output.addDiameter(human, g)
	human.add("from", "%s", basesInWords[g.Basis])
	if result.stopped {
		human.add("stopped", "the rate is proved, but a full run may give a better one")
	}
	if f.certificate != "" {
		human.add("certificate", "%s", f.certificate)
	}
	return output, human
}

func (o *rateOutput) addOptimum(human *report, p verify.Problem, result rateResult) {
	optimum := result.Optimum
	if optimum == nil {
		if _, isStated := p.Objective.(verify.Stated); !isStated && hasKnownMinimiser(p.Objective) {
			human.add("optimal value", "not computed: it would take long, and this rate does not need it")
		}
		return
	}
	o.OptimalValue = optimum.Value.RatString()
	o.Minimiser = optimum.Point.Strings()
	human.add("optimal value", "%s", brief(optimum.Value))
	human.add("minimiser", "%s", shortPoint(optimum.Point))
}

func (o *rateOutput) addMeasure(human *report, result rateResult) {
	squared := result.MeasureSquared
	exact := briefLength(squared)
	switch result.Measure {
	case verify.GlobalPhi:
		o.PhiSquared = squared.RatString()
		human.add("Φ", "%s", exact)
	case verify.LocalPhi:
		o.LocalPhiSquared = squared.RatString()
		human.add("localised bound", "%s", exact)
	case verify.PhiBound:
		o.PhiLowerSquared = squared.RatString()
		label := "Φ"
		if result.IsLocalised() {
			label = "localised bound"
		}
		human.add(label, "at least %s", exact)
	case verify.ScaledPhi:
		o.ScaledPhiSquared = squared.RatString()
		human.add("scaled Φ", "%s", exact)
	case verify.ScaledPhiBound:
		o.ScaledPhiLowerSquared = squared.RatString()
		human.add("scaled Φ", "at least %s", exact)
	}
	if result.proposition3 != nil {
		o.Proposition3Squared = result.proposition3.RatString()
		human.add("", "Proposition 3(b) gives at least %s", rational.SqrtDecimal(result.proposition3, 6))
	}
}

func (o *rateOutput) addDiameter(human *report, g *verify.Guarantee) {
	o.DiameterSquared = g.DiameterSquared.RatString()
	o.DiameterIsBound = g.DiameterIsBound
	label := "diameter"
	if g.Metric != nil {
		label = "scaled diameter"
	}
	value := briefLength(g.DiameterSquared)
	if g.DiameterIsBound {
		value = "at most " + value
	}
	human.add(label, "%s", value)
}
