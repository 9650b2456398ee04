package figure

import (
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/plotter"
)

func TestEachEnvelopeIsDrawnWhereItBinds(t *testing.T) {
	nowhere := slices.Repeat([]float64{math.NaN()}, 4)
	chart := Convergence("", []Point{{0, 2}, {1, 0}, {2, -5}, {3, -9}},
		Envelope{"linear", []float64{2, 1.5, 1, 0.5}}, Envelope{"sublinear", []float64{2, 1, 0.9, 0.8}}, Envelope{"none", nowhere})
	if len(chart.Curves) != 3 || !slices.Equal(chart.Curves[1].Points, []Point{{2, 1}, {3, 0.5}}) ||
		!slices.Equal(chart.Curves[2].Points, []Point{{0, 2}, {1, 1}, {2, 0.9}}) {
		t.Errorf("the curves are %v", chart.Curves)
	}
}

func TestChartsWithLittleToShowAreDrawn(t *testing.T) {
	for _, errors := range [][]Point{nil, {{0, 1}}, {{0, math.Inf(-1)}, {1, math.NaN()}}, {{0, 4000}, {2e9, -4000}}, {{5, 1}, {5, 1}}} {
		p, err := Convergence("", errors, Envelope{"level", make([]float64, len(errors))}).Plot()
		if err == nil {
			err = Render(io.Discard, p, "a.svg")
		}
		if err != nil {
			t.Errorf("%v: %v", errors, err)
		}
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	points := make(plotter.XYs, 100_000)
	for i := range points {
		points[i].X = float64(i)
	}
	points[54_321].Y = 1
	if kept := thinned(points); len(kept) > 1000 || !slices.Contains(kept, points[54_321]) {
		t.Errorf("%d points are kept", len(kept))
	}
}
