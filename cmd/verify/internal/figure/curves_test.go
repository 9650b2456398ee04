package figure

import (
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/plotter"
)

func TestEnvelopeFollowsTheRateAfterItsDelay(t *testing.T) {
	chart := Convergence("", []Point{{1, 2}, {9, -20}}, 0.99, 2)
	envelope := chart.Curves[1].Points
	if envelope[1] != (Point{3, 2}) || envelope[2].K != 9 || math.Abs(envelope[2].Log+4) > 1e-9 {
		t.Errorf("the envelope is %v", envelope)
	}
}

func TestChartsWithLittleToShowAreDrawn(t *testing.T) {
	for _, errors := range [][]Point{nil, {{0, 1}}, {{0, math.Inf(-1)}, {1, math.NaN()}}, {{0, 4000}, {2e9, -4000}}, {{5, 1}, {5, 1}}} {
		p, err := Convergence("", errors, 0.5, 0).Plot()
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
