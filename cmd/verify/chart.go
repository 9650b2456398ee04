package main

import (
	"io"
	"math"
	"math/big"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/verify"
)

// probePlot is probeOutputs for commands of which one output is a picture.
func probePlot(inputs []string, picture string, others ...string) error {
	if picture != "" {
		if err := figure.CheckName(picture); err != nil {
			return err
		}
	}
	return probeOutputs(inputs, append(others, picture)...)
}

func writeChart(path string, chart figure.Chart) error {
	p, err := chart.Plot()
	if err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error { return figure.Render(w, p, path) })
}

// errorPoint places the error value − optimum on a chart, where it is positive.
func errorPoint(iteration int, value, optimum *big.Rat) figure.Point {
	mantissa := new(big.Float).SetPrec(53).SetRat(new(big.Rat).Sub(value, optimum))
	exponent := mantissa.MantExp(mantissa)
	m, _ := mantissa.Float64()
	return figure.Point{K: float64(iteration), Log: math.Log10(m) + float64(exponent)*math.Log10(2)}
}

// rateAsFloat returns 0 when there is no guarantee, and otherwise never does.
func rateAsFloat(g *verify.Guarantee) float64 {
	if g == nil {
		return 0
	}
	rate, _ := g.Rate.Float64()
	return max(rate, math.SmallestNonzeroFloat64)
}
