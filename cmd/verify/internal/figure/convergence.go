package figure

import (
	"math"
	"slices"
)

// An Envelope bounds the errors of a run.
type Envelope struct {
	Name string
	Logs []float64 // the decimal logarithm of the bound on each error; NaN where there is none
}

// Convergence charts the errors f(u_k) − f* of a run. It draws each envelope from the first to
// the last point at which it binds, being the lowest. All of them start at the first error.
func Convergence(title string, errors []Point, envelopes ...Envelope) Chart {
	chart := Chart{Title: title, YLabel: "error f - f*", Curves: []Curve{{Label: "run", Points: errors}}}
	for e, envelope := range envelopes {
		var binding []int
		for i := 1; i < len(errors); i++ {
			isLower := func(other Envelope) bool { return other.Logs[i] < envelope.Logs[i] }
			if !math.IsNaN(envelope.Logs[i]) && !slices.ContainsFunc(envelopes, isLower) {
				binding = append(binding, i)
			}
		}
		const leastShare = 100 // a shorter stretch would be in the legend, but could not be seen
		if binding == nil || leastShare*len(binding) < len(errors) {
			continue
		}
		curve := Curve{Label: "certified envelope, " + envelope.Name, Colour: 1 + e, Dashed: true}
		for i := binding[0] - 1; i <= binding[len(binding)-1]; i++ {
			curve.Points = append(curve.Points, Point{K: errors[i].K, Log: envelope.Logs[i]})
		}
		chart.Curves = append(chart.Curves, curve)
	}
	return chart
}
