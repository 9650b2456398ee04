// Lp times `verify lp` beside QSopt_ex's esolver, checks every answer and
// certificate, and prints a Markdown table.
//
//	go run ./bench/lp [-runs N] [-glpsol] NETLIB_DIR
//
// The folder holds MPS files and expected.tsv, whose columns after a heading are
// the file, its status and its objective. Both programs are timed as whole
// processes on one thread. Ours writes its certificate, and esolver its solution.
//
// With -glpsol it times nothing, but solves each problem as the LP file that glpsol writes for it.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 3, "report the fastest of `N` runs")
	converted := flag.Bool("glpsol", false, "check the answers on LP files from glpsol --wlp")
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: go run ./bench/lp [-runs N] [-glpsol] NETLIB_DIR")
	}
	run := benchmark
	if *converted {
		run = checkConverted
	}
	if err := harness.With(*runs, func(h *harness.Harness) error { return run(h, flag.Arg(0)) }); err != nil {
		log.Fatal(err)
	}
}

// An answer is what `verify lp --json` prints.
type answer struct{ Status, Objective string }

type timings struct{ solve, check, peer time.Duration }

func benchmark(h *harness.Harness, folder string) error {
	if _, err := exec.LookPath("esolver"); err != nil {
		return fmt.Errorf("install QSopt_ex (Debian: qsopt-ex): %w", err)
	}
	rows, err := harness.ReadTable(filepath.Join(folder, "expected.tsv"), 3)
	if err != nil {
		return err
	}
	fmt.Println("| Problem | Status | `verify lp` (ms) | `verify check` (ms) | `esolver` (ms) | Ratio |")
	fmt.Println("|---|---|--:|--:|--:|--:|")
	var total timings
	for _, row := range rows {
		t, err := measure(h, filepath.Join(folder, row[0]), answer{row[1], row[2]})
		if err != nil {
			return fmt.Errorf("%s: %w", row[0], err)
		}
		t.print(strings.TrimSuffix(row[0], ".mps"), row[1])
		total.solve += t.solve
		total.check += t.check
		total.peer += t.peer
	}
	total.print(fmt.Sprintf("**all %d**", len(rows)), "")
	fmt.Println("\nEvery answer is as expected, and every certificate checks. A problem that `esolver` fails on counts in our total only.")
	return nil
}

// measure leaves the peer's time zero if it does not solve the problem.
func measure(h *harness.Harness, path string, want answer) (t timings, err error) {
	certificate := h.Path("certificate.json")
	solve, err := h.Fastest(1, h.Verify, "lp", path, "--json", "--cert", certificate)
	if err != nil {
		return t, err
	}
	var got answer
	if err := solve.Decode(&got); err != nil {
		return t, err
	}
	if got != want {
		return t, fmt.Errorf("the answer is %v, expected %v", got, want)
	}
	check, err := h.Fastest(1, h.Verify, "check", certificate)
	if err != nil {
		return t, err
	}
	t = timings{solve: solve.Elapsed, check: check.Elapsed}
	solution := h.Path(filepath.Base(path) + ".sol")
	peer, err := h.Fastest(1, "esolver", "-O", solution, path)
	text, _ := os.ReadFile(solution) // there is none if the peer fails
	if err == nil && bytes.Contains(text, []byte(strings.ToUpper(want.Status))) {
		t.peer = peer.Elapsed
	}
	return t, nil
}

func (t timings) print(name, status string) {
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.1f", 1000*d.Seconds()) }
	peer := "fails"
	ratio := ""
	if t.peer > 0 {
		peer = milliseconds(t.peer)
		ratio = fmt.Sprintf("%.2f", t.solve.Seconds()/t.peer.Seconds())
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", name, status, milliseconds(t.solve), milliseconds(t.check), peer, ratio)
}
