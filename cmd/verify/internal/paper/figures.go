package paper

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

// flatTriangles is Example 3. A rational τ near tan θ gives the rational point
// ((1−τ²), 2τ)/(1+τ²) on the circle, at an angle near 2θ.
func (r *recomputation) flatTriangles() error {
	const steps = 80 // after which the iterates of θ = π/10 near the rounding floor
	chart := ratioChart("Example 3: the ratio (solid) and 9 sin²θ (dashed)")
	for _, divisor := range []int{10, 100, 1000} {
		angle := fmt.Sprint("θ = π/", divisor)
		decimal := strconv.FormatFloat(math.Tan(math.Pi/float64(divisor)), 'g', 6, 64)
		tangent, err := rational.Parse(decimal)
		if err != nil {
			return err
		}
		tangentSquared := mul(tangent, tangent)
		cosineSquared := quo(whole(1), add(whole(1), tangentSquared))
		sineSquared := sub(whole(1), cosineSquared)
		apex := rational.Vector{sub(whole(1), tangentSquared), add(tangent, tangent)}.Scale(cosineSquared)
		atoms := rational.Matrix{apex, rational.Ints(1, 0), rational.Ints(-1, 0)}

		squared, err := r.phiSquared(atoms, nil)
		if err != nil {
			return err
		}
		r.compare("Φ², "+angle, sineSquared, squared)
		r.compare("Φ², if sin 2θ is meant", mul(apex[1], apex[1]), squared)
		r.remark("%s stands for tan θ = %s, so a_1 = %v.", angle, decimal, apex)
		flat := verify.Problem{Atoms: atoms, Objective: verify.Quadratic{Q: rational.Identity(2)}}
		if err := r.drawRatios(&chart, angle, flat, steps, mul(whole(9), sineSquared)); err != nil {
			return err
		}
	}
	r.Figures = append(r.Figures, Figure{Name: "example-3", Chart: chart})
	return nil
}

// rightTriangles is Example 4, whose bound on the ratio is for 1 ≤ k < t/4.
func (r *recomputation) rightTriangles() error {
	chart := ratioChart("Example 4: the ratio (solid) and 4/t (dashed), for k < t/4")
	chart.LogK = true
	for _, size := range []int64{200, 20_000, 2_000_000} {
		t := whole(size)
		g, err := r.scaledPhi(t)
		if err != nil {
			return err
		}
		r.compare("rate r", quo(sub(t, big.NewRat(1, 16)), mul(whole(32), mul(t, t))), g.Rate)
		if err := r.drawRatios(&chart, fmt.Sprint("t = ", size), rightTriangle(t), int(size/4), big.NewRat(4, size)); err != nil {
			return err
		}
	}
	r.Figures = append(r.Figures, Figure{Name: "example-4", Chart: chart})
	return nil
}

func ratioChart(title string) figure.Chart {
	return figure.Chart{Title: title, YLabel: "ratio 1 − f(u[k+1]) / f(u[k])"}
}

// drawRatios runs Algorithm 1 from a_1 on a problem with f* = 0. It charts the
// ratio for 1 ≤ k < steps, and compares the greatest with the paper's bound.
func (r *recomputation) drawRatios(chart *figure.Chart, label string, p verify.Problem, steps int, bound *big.Rat) error {
	rounded, step, err := problemfile.Floats(p)
	if err != nil {
		return err
	}
	var ratios []figure.Point
	var before, greatest float64
	last, err := floatsolver.Minimise(r.ctx, rounded, floatsolver.Settings{
		Step:       step,
		Iterations: steps,
		Record: func(it *floatsolver.Iterate) error {
			if k := it.Steps - 1; k >= 1 {
				ratio := 1 - it.Value/before
				ratios = append(ratios, figure.Point{K: float64(k), Log: math.Log10(ratio)})
				greatest = max(greatest, ratio)
			}
			before = it.Value
			return nil
		},
	})
	if err != nil {
		return err
	}
	limit, _ := bound.Float64() // the ratios are floats too
	r.add(fmt.Sprint("greatest float ratio, k < ", last.Steps), fmt.Sprintf("≤ %.4g", limit), fmt.Sprintf("≈ %.4g", greatest), greatest <= limit)
	colour := len(chart.Curves) / 2
	chart.Curves = append(chart.Curves,
		figure.Curve{Label: label, Points: ratios, Colour: colour},
		figure.Curve{Colour: colour, Dashed: true, Points: []figure.Point{
			{K: 1, Log: math.Log10(limit)}, {K: float64(steps - 1), Log: math.Log10(limit)},
		}})
	return nil
}
