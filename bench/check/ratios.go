package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"example.com/polycond/bench/internal/harness"
)

const polytopes = "bench/polytopes"

// A polytope is an INPUT with its known Φ².
type polytope struct {
	input, phiSquared string
}

func readPolytopes() ([]polytope, error) {
	rows, err := harness.ReadTable(filepath.Join(polytopes, "expected.tsv"), 4)
	if err != nil {
		return nil, err
	}
	var list []polytope
	for _, row := range rows {
		if group := row[1]; group == "large" || group == "hard-to-check" {
			list = append(list, polytope{input: filepath.Join(polytopes, row[0]), phiSquared: row[3]})
		}
	}
	return append(list, polytope{input: "birkhoff:6", phiSquared: "1/9"}), nil
}

// printRatios compares the check with a solve that writes no certificate, on one core.
func printRatios(h *harness.Harness) error {
	list, err := readPolytopes()
	if err != nil {
		return err
	}
	fmt.Println("| Polytope | `verify phi --walk` (ms) | `verify check` (ms) | Ratio |")
	fmt.Println("|---|--:|--:|--:|")
	certificate := h.Path("certificate.json")
	var logSum, greatest float64
	for _, p := range list {
		if _, err := harness.Once(2, h.Verify, "phi", p.input, "--walk", "--cert", certificate); err != nil {
			return err
		}
		solve, err := h.Fastest(1, h.Verify, "phi", p.input, "--walk")
		if err != nil {
			return err
		}
		check, err := h.Fastest(1, h.Verify, "check", certificate, "--json")
		if err != nil {
			return err
		}
		if !strings.Contains(string(check.Output), "Φ² = "+p.phiSquared+" ") {
			return fmt.Errorf("%s: expected Φ² = %s, but the checker says %s", p.input, p.phiSquared, check.Output)
		}
		ratio := check.Elapsed.Seconds() / solve.Elapsed.Seconds()
		logSum += math.Log(ratio)
		greatest = max(greatest, ratio)
		fmt.Printf("| %s | %d | %d | %.2f |\n", shortName(p.input), solve.Elapsed.Milliseconds(), check.Elapsed.Milliseconds(), ratio)
	}
	fmt.Printf("| geometric mean | | | **%.2f** |\n", math.Exp(logSum/float64(len(list))))
	fmt.Printf("| greatest | | | **%.2f** |\n\n", greatest)
	return nil
}

func shortName(input string) string { return strings.TrimSuffix(filepath.Base(input), ".txt") }
