//go:build linux

// Phi times verify phi --walk and verify check beside their peers, confirms every
// value and certificate, and prints the Markdown tables of docs/performance.md.
//
//	go run ./bench/phi [-runs N] [SECTION...]
//
// Run it from the repository's root, on an idle machine with two cores or more. The
// sections are small, large, scaling and symmetry; the first two need the
// Debian packages normaliz, libcgal-dev and libgmp-dev, and Python 3.
package main

import (
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

const polytopes = "bench/polytopes"

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 5, "report the fastest of `N` runs of verify")
	flag.Parse()
	if err := harness.With(max(*runs, 1), func(h *harness.Harness) error { return run(h, flag.Args()) }); err != nil {
		log.Fatal(err)
	}
}

// A bench keeps the first error, so that the sections read as tables.
type bench struct {
	*harness.Harness
	groups   map[string][]string // the files of each group
	expected map[string]string   // Φ² by input
	err      error
}

func run(h *harness.Harness, wanted []string) error {
	rows, err := harness.ReadTable(filepath.Join(polytopes, "expected.tsv"), 4)
	if err != nil {
		return err
	}
	b := &bench{Harness: h, groups: make(map[string][]string), expected: map[string]string{
		"simplex:40": "1/10", "cube:12": "1/12", "cross:14": "1/13", "hypersimplex:14,7": "1/12",
	}}
	for _, row := range rows {
		path := filepath.Join(polytopes, row[0])
		group := row[1]
		b.groups[group] = append(b.groups[group], path)
		b.expected[path] = row[3]
	}
	for _, section := range []struct {
		name  string
		print func()
	}{{"small", b.small}, {"large", b.large}, {"scaling", b.scaling}, {"symmetry", b.symmetry}} {
		if b.err == nil && (len(wanted) == 0 || slices.Contains(wanted, section.name)) {
			fmt.Printf("\n## %s\n", section.name)
			section.print()
		}
	}
	return b.err
}

func (b *bench) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// confirm compares a value with the expected one or, failing that, the first seen.
func (b *bench) confirm(input string, run harness.Run) {
	var answer struct {
		PhiSquared string `json:"phi_squared"`
	}
	b.fail(run.Decode(&answer))
	if b.expected[input] == "" {
		b.expected[input] = answer.PhiSquared
	}
	if answer.PhiSquared != b.expected[input] {
		b.fail(fmt.Errorf("%s: Φ² is %s, expected %s", input, answer.PhiSquared, b.expected[input]))
	}
}

func (b *bench) phi(cores int, input string, flags ...string) harness.Run {
	run, err := b.Fastest(cores, b.Verify, append([]string{"phi", input, "--walk", "--json"}, flags...)...)
	b.fail(err)
	b.confirm(input, run)
	return run
}

// certify times verify phi with a certificate, and verify check on that.
func (b *bench) certify(cores int, input string, flags ...string) (solve, check harness.Run) {
	certificate := b.Path("certificate.json")
	solve = b.phi(cores, input, append([]string{"--cert", certificate}, flags...)...)
	check, err := harness.Once(cores, b.Verify, "check", certificate, "--atoms", input)
	b.fail(err)
	return solve, check
}

// peer returns a peer's output and the time that it reports, which leaves out the
// start of Python and any compiling.
func (b *bench) peer(name, input string) (harness.Run, time.Duration) {
	run, err := harness.Once(1, filepath.Join("bench/peer", name), input)
	b.fail(err)
	var answer struct{ Seconds float64 }
	b.fail(run.Decode(&answer))
	return run, time.Duration(answer.Seconds * float64(time.Second))
}

func name(input string) string { return strings.TrimSuffix(filepath.Base(input), ".txt") }
