//go:build linux

// Large times verify phi and verify check on polytopes that go by rule, confirms every
// known value and every certificate, and prints a Markdown table.
//
//	go run ./bench/large [FILE ...]
//
// It takes the cases of cases.json, others that it makes from a seed, and the files. Run
// it from the repository's root. Times are of whole processes on one core, in units of Y:
// what bench/peer/faces-peer takes on sphere-8-48 in the same run.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"path/filepath"
	"time"

	"example.com/polycond/bench/internal/harness"
	"example.com/polycond/rational"
)

// A job is one run of verify phi.
type job struct {
	name, input string
	flags       []string
	expected    string // Φ², if it is known
}

func main() {
	log.SetFlags(0)
	if err := harness.With(1, benchmark); err != nil {
		log.Fatal(err)
	}
}

func benchmark(h *harness.Harness) error {
	jobs, err := allJobs(h)
	if err != nil {
		return err
	}
	for _, path := range os.Args[1:] {
		jobs = append(jobs, job{name: filepath.Base(path), input: path})
	}
	unit, err := h.Yardstick()
	if err != nil {
		return err
	}
	fmt.Printf("Y = %s ms\n", harness.Milliseconds(unit))
	harness.Heading("Polytope", "Φ", "Upper / lower", "`verify phi` / Y", "`verify check` / Y", "Certificate (kB)")
	for _, j := range jobs {
		if err := j.report(h, unit); err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
	}
	return nil
}

func (j job) report(h *harness.Harness, unit time.Duration) error {
	const stopped = 3
	certificate := h.Path("certificate.json")
	solve, err := harness.Once(1, h.Verify, append([]string{"phi", j.input, "--json", "--cert", certificate}, j.flags...)...)
	if err != nil && solve.State.ExitCode() != stopped {
		return err
	}
	var answer struct {
		Exact string `json:"phi_squared"`
		Lower string `json:"lower_squared"`
		Upper string `json:"upper_squared"`
	}
	check, err := harness.Once(1, h.Verify, "check", certificate, "--atoms", j.input)
	if err := errors.Join(err, solve.Decode(&answer)); err != nil {
		return err
	}
	if j.expected != "" && answer.Exact != j.expected {
		return fmt.Errorf("got Φ² = %s, expected %s", answer.Exact, j.expected)
	}
	upper, _ := new(big.Rat).SetString(cmp.Or(answer.Exact, answer.Upper)) // the checker has read both
	lower, _ := new(big.Rat).SetString(cmp.Or(answer.Exact, answer.Lower))
	spread := "exact"
	if answer.Exact == "" {
		spread = rational.SqrtDecimal(lower.Quo(upper, lower), 7)
	}
	file, err := os.Stat(certificate)
	if err != nil {
		return err
	}
	harness.Row(j.name, rational.SqrtDecimal(upper, 4), spread,
		fmt.Sprintf("%.3f", harness.Ratio(solve.Elapsed, unit)),
		fmt.Sprintf("%.3f", harness.Ratio(check.Elapsed, unit)),
		fmt.Sprint((file.Size()+999)/1000))
	return nil
}
