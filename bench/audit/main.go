// Audit times `verify run` and `verify audit` at real sizes, and prints a Markdown table.
//
//	go run ./bench/audit [-runs N] [PROBLEM ...]
//
// Without arguments it makes a lasso, a logistic regression and a projection from a seed. Each
// problem gets up to 1,000 away steps and 1,000 classic ones, and their traces are audited. Times
// are of whole processes on one core, in units of Y: what bench/peer/faces-peer takes on
// sphere-8-48. Run it from the root of the repository.
package main

import (
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 1, "report the fastest of `N` runs")
	flag.Parse()
	if *runs < 1 {
		log.Fatal("usage: go run ./bench/audit [-runs N] [PROBLEM ...]")
	}
	if err := harness.With(*runs, func(h *harness.Harness) error { return benchmark(h, flag.Args()) }); err != nil {
		log.Fatal(err)
	}
}

func benchmark(h *harness.Harness, problems []string) (err error) {
	if len(problems) == 0 {
		problems, err = writeProblems(h)
		if err != nil {
			return err
		}
	}
	unit, err := h.Yardstick()
	if err != nil {
		return err
	}
	fmt.Printf("Y = %.1f s\n\n", unit.Seconds())
	fmt.Println("| Problem | Method | Trace | Steps | `run` (Y) | `audit` (Y) | Steps confirmed |")
	fmt.Println("|---|---|---|--:|--:|--:|--:|")
	for _, problem := range problems {
		for _, kind := range []runKind{{method: "away", coordinates: true}, {method: "classic"}} {
			if err := measure(h, problem, kind, unit); err != nil {
				return err
			}
		}
	}
	return nil
}

type runKind struct {
	method      string
	coordinates bool
}

// measure fails unless the trace is consistent.
func measure(h *harness.Harness, problem string, kind runKind, y time.Duration) error {
	trace := h.Path("trace.csv")
	arguments := []string{"run", problem, "--json", "--method", kind.method, "--trace", trace}
	logged := "default"
	if kind.coordinates {
		arguments = append(arguments, "--coordinates")
		logged = "coordinates"
	}
	run, err := h.Fastest(1, h.Verify, arguments...)
	if err != nil {
		return err
	}
	audit, err := h.Fastest(1, h.Verify, "audit", problem, trace, "--json")
	if err != nil {
		return err
	}
	var verdict struct {
		Rows      int
		Confirmed int `json:"steps_confirmed"`
	}
	if err := audit.Decode(&verdict); err != nil {
		return err
	}
	fmt.Printf("| %s | %s | %s | %d | %.2f | %.2f | %d |\n", strings.TrimSuffix(filepath.Base(problem), ".json"), kind.method, logged,
		verdict.Rows-1, run.Elapsed.Seconds()/y.Seconds(), audit.Elapsed.Seconds()/y.Seconds(), verdict.Confirmed)
	return nil
}
