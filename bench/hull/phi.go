//go:build linux

package main

import (
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"time"

	"example.com/polycond/bench/internal/harness"
)

// An answer is what verify phi prints.
type answer struct {
	PhiSquared   string `json:"phi_squared"`
	LowerSquared string `json:"lower_squared"`
	UpperSquared string `json:"upper_squared"`
}

// solve times a whole run, and confirms its value.
func solve(h *harness.Harness, want, program string, args ...string) (harness.Run, error) {
	run, err := h.Fastest(1, program, append([]string{"phi", "--json"}, args...)...)
	if err != nil {
		return run, err
	}
	var got answer
	if err := run.Decode(&got); err != nil {
		return run, err
	}
	if got.PhiSquared != want {
		return run, fmt.Errorf("%v: Φ² is %s, expected %s", args, got.PhiSquared, want)
	}
	return run, nil
}

// stopAfter returns the value or the bounds that a run has by the given time.
func (b bench) stopAfter(limit time.Duration, input string) (answer, error) {
	run, err := harness.Once(1, b.Verify, "phi", input, "--walk", "--json", "--time-limit", limit.String())
	if err != nil && !hasStatus(err, exitStopped) {
		return answer{}, err
	}
	var got answer
	err = run.Decode(&got)
	return got, err
}

func (b bench) compareSpeed() error {
	const folder = "bench/polytopes"
	rows, err := harness.ReadTable(filepath.Join(folder, "expected.tsv"), 4)
	if err != nil {
		return err
	}
	harness.Heading("Polytope", "First release (ms)", "`verify phi --walk` (ms)", "Ratio")
	var ratios []float64
	for _, row := range rows {
		input, group, want := filepath.Join(folder, row[0]), row[1], row[3]
		if group == "small" || group == "hard-to-check" {
			continue
		}
		before, err := solve(b.Harness, want, b.released, input)
		if err != nil {
			return err
		}
		now, err := solve(b.Harness, want, b.Verify, input, "--walk")
		if err != nil {
			return err
		}
		ratio := harness.Ratio(now.Elapsed, before.Elapsed)
		ratios = append(ratios, ratio)
		harness.Row(nameOf(input), harness.Milliseconds(before.Elapsed), harness.Milliseconds(now.Elapsed), harness.Figure(ratio))
	}
	harness.Row("geometric mean", "", "", harness.GeometricMean(ratios))
	return nil
}

func (b bench) measureHuge() error {
	const folder = "bench/hull/huge"
	rows, err := harness.ReadTable(filepath.Join(folder, "expected.tsv"), 2)
	if err != nil {
		return err
	}
	harness.Heading("Polytope", "`verify phi` (ms)", "Memory (MB)", "Upper bound / Φ at a tenth of that time",
		"Time / the first release's", "Memory / the first release's")
	for _, row := range rows {
		if err := b.measureOneHuge(filepath.Join(folder, row[0]), row[1]); err != nil {
			return err
		}
	}
	return nil
}

func (b bench) measureOneHuge(input, phiSquared string) error {
	once := *b.Harness
	once.Runs = 1
	now, err := solve(&once, phiSquared, b.Verify, input, "--walk")
	if err != nil {
		return err
	}
	stopped, err := b.stopAfter(now.Elapsed/10, input)
	if err != nil {
		return err
	}
	excess, err := rootOfRatio(stopped.UpperSquared, phiSquared)
	if err != nil {
		return fmt.Errorf("%s, stopped: %w", input, err)
	}
	var timeRatio, memoryRatio string
	if b.released != "" {
		before, err := solve(&once, phiSquared, b.released, input)
		if err != nil {
			return err
		}
		timeRatio = harness.Figure(harness.Ratio(now.Elapsed, before.Elapsed))
		memoryRatio = harness.Figure(float64(now.Megabytes()) / float64(before.Megabytes()))
	}
	harness.Row(nameOf(input), harness.Milliseconds(now.Elapsed), fmt.Sprint(now.Megabytes()), harness.Figure(excess), timeRatio, memoryRatio)
	return nil
}

// rootOfRatio returns √(a/b) for two fractions.
func rootOfRatio(a, b string) (float64, error) {
	x, isX := new(big.Rat).SetString(a)
	y, isY := new(big.Rat).SetString(b)
	if !isX || !isY {
		return 0, fmt.Errorf("%q or %q is not a number", a, b)
	}
	ratio, _ := x.Quo(x, y).Float64() // it need not be exact
	return math.Sqrt(ratio), nil
}
