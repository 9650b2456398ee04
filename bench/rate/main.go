//go:build linux

// Rate times `verify rate`, the check of its certificate against the problem, and 1,000 steps
// of `verify run`, and prints a Markdown table.
//
//	go run ./bench/rate [-runs N] [-expected FOLDER] [PROBLEM ...]
//
// It always takes three problems that it makes from a seed. FOLDER holds more, with an
// expected.tsv whose columns after a heading are the file, the size of its support, and a lower
// and an upper figure for Φ̄_g². A bound below half of the first or above the second is an error.
//
// Times are of whole processes on one core, in units of Y: what bench/peer/faces-peer takes on
// sphere-8-48 in the same run.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/big"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 1, "report the fastest of `N` runs")
	folder := flag.String("expected", "", "also take the problems of expected.tsv in `FOLDER`")
	flag.Parse()
	if *runs < 1 {
		log.Fatal("usage: go run ./bench/rate [-runs N] [-expected FOLDER] [PROBLEM ...]")
	}
	if err := harness.With(*runs, func(h *harness.Harness) error { return benchmark(h, *folder, flag.Args()) }); err != nil {
		log.Fatal(err)
	}
}

// A problem is a file, with figures around Φ̄_g² if they are known.
type problem struct {
	path         string
	lower, upper float64
}

func benchmark(h *harness.Harness, folder string, paths []string) error {
	problems, err := expectedIn(folder)
	if err != nil {
		return err
	}
	generated, err := generate(h)
	if err != nil {
		return err
	}
	for _, path := range append(paths, generated...) {
		problems = append(problems, problem{path: path})
	}
	unit, err := h.Yardstick()
	if err != nil {
		return err
	}
	fmt.Printf("Y = %.1f s\n\n", unit.Seconds())
	fmt.Println("| Problem | Basis | Φ̄_g² at least | Iterations | `rate` (Y) | `check` (Y) | `run` (Y) | Peak memory (MB) |")
	fmt.Println("|---|---|--:|--:|--:|--:|--:|--:|")
	for _, p := range problems {
		if err := measure(h, p, unit); err != nil {
			return fmt.Errorf("%s: %w", p.path, err)
		}
	}
	return nil
}

func expectedIn(folder string) ([]problem, error) {
	if folder == "" {
		return nil, nil
	}
	rows, err := harness.ReadTable(filepath.Join(folder, "expected.tsv"), 4)
	if err != nil {
		return nil, err
	}
	problems := make([]problem, len(rows))
	for i, row := range rows {
		p := &problems[i]
		p.path = filepath.Join(folder, row[0])
		if _, err := fmt.Sscan(row[2]+" "+row[3], &p.lower, &p.upper); err != nil {
			return nil, fmt.Errorf("expected.tsv, row %d: %w", i+2, err)
		}
	}
	return problems, nil
}

// An answer is what `verify rate --json` prints.
type answer struct {
	Basis      string
	Iterations *big.Int
	Exact      *big.Rat `json:"scaled_phi_squared"`
	Bound      *big.Rat `json:"scaled_phi_lower_squared"`
}

func (a answer) squared() float64 {
	for _, x := range []*big.Rat{a.Exact, a.Bound} {
		if x != nil {
			rounded, _ := x.Float64() // it is only shown and compared roughly
			return rounded
		}
	}
	return 0
}

func measure(h *harness.Harness, p problem, y time.Duration) error {
	certificate := h.Path("rate.json")
	var found answer
	var times []string
	var peakMegabytes int64
	for _, args := range [][]string{
		{"rate", p.path, "--cert", certificate, "--json"},
		{"check", certificate, "--problem", p.path},
		{"run", p.path, "--iterations", "1000"},
	} {
		run, err := h.Fastest(1, h.Verify, args...)
		if err == nil && args[0] == "rate" {
			err = run.Decode(&found)
		}
		if err != nil {
			return err
		}
		times = append(times, strconv.FormatFloat(run.Elapsed.Seconds()/y.Seconds(), 'f', 2, 64))
		peakMegabytes = max(peakMegabytes, run.Megabytes())
	}
	squared := found.squared()
	if p.upper > 0 && (squared < p.lower/2 || squared > p.upper) {
		return fmt.Errorf("the bound %g is not between %g and %g", squared, p.lower/2, p.upper)
	}
	name := strings.TrimSuffix(filepath.Base(p.path), ".json")
	fmt.Printf("| %s | %s | %.6g | %s | %s | %d |\n", name, found.Basis, squared, found.Iterations, strings.Join(times, " | "), peakMegabytes)
	return nil
}
