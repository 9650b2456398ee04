package figure

import "math"

// Convergence charts the errors f(u_k) − f* of a run, with the envelope that a
// rate gives them from delay steps after the first. A rate of 0 has no envelope.
func Convergence(title string, errors []Point, rate float64, delay int) Chart {
	chart := Chart{Title: title, YLabel: "error f - f*", Curves: []Curve{{Label: "run", Points: errors}}}
	if rate == 0 || len(errors) == 0 {
		return chart
	}
	first, last := errors[0], errors[len(errors)-1]
	bend := Point{min(first.K+float64(delay), last.K), first.Log}
	end := Point{last.K, first.Log + (last.K-bend.K)/2*math.Log1p(-rate)/math.Ln10}
	chart.Curves = append(chart.Curves, Curve{Label: "certified envelope", Points: []Point{first, bend, end}, Colour: 1, Dashed: true})
	return chart
}
