// Lp times `verify lp` beside QSopt_ex's esolver, checks every answer and
// certificate, and prints a Markdown table.
//
//	go run ./bench/lp [-runs N] NETLIB_DIR
//
// The folder holds MPS files and expected.tsv, whose columns after a heading are
// the file, its status and its objective. Both programs are timed as whole
// processes on one thread. Ours writes its certificate, and esolver its solution.
package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 3, "report the fastest of `N` runs")
	flag.Parse()
	if flag.NArg() != 1 || *runs < 1 {
		log.Fatal("usage: go run ./bench/lp [-runs N] NETLIB_DIR")
	}
	if err := benchmark(flag.Arg(0), *runs); err != nil {
		log.Fatal(err)
	}
}

// An answer is what `verify lp --json` prints.
type answer struct{ Status, Objective string }

type timings struct{ solve, check, peer time.Duration }

type bench struct {
	scratch, verify string
	runs            int
}

func benchmark(folder string, runs int) error {
	if _, err := exec.LookPath("esolver"); err != nil {
		return fmt.Errorf("install QSopt_ex (Debian: qsopt-ex): %w", err)
	}
	rows, err := readExpected(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "polycond-bench-lp")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := bench{scratch: scratch, verify: filepath.Join(scratch, "verify"), runs: runs}
	if output, err := exec.Command("go", "build", "-o", b.verify, "example.com/polycond/cmd/verify").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}

	fmt.Println("| Problem | Status | `verify lp` (ms) | `verify check` (ms) | `esolver` (ms) | Ratio |")
	fmt.Println("|---|---|--:|--:|--:|--:|")
	var total timings
	for _, row := range rows {
		t, err := b.measure(filepath.Join(folder, row[0]), answer{row[1], row[2]})
		if err != nil {
			return fmt.Errorf("%s: %w", row[0], err)
		}
		t.print(strings.TrimSuffix(row[0], ".mps"), row[1])
		total = timings{total.solve + t.solve, total.check + t.check, total.peer + t.peer}
	}
	total.print(fmt.Sprintf("**all %d**", len(rows)), "")
	fmt.Println("\nEvery answer is as expected, and every certificate checks. A problem that `esolver` fails on counts in our total only.")
	return nil
}

func readExpected(path string) ([][]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = '\t', 3
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s lists no problems", path)
	}
	return rows[1:], nil
}

// measure leaves the peer's time zero if it does not solve the problem.
func (b bench) measure(path string, want answer) (t timings, err error) {
	certificate := filepath.Join(b.scratch, "certificate.json")
	var output []byte
	if output, t.solve, err = b.fastest(b.verify, "lp", path, "--json", "--cert", certificate); err != nil {
		return t, err
	}
	var got answer
	if err := json.Unmarshal(output, &got); err != nil {
		return t, err
	}
	if got != want {
		return t, fmt.Errorf("the answer is %v, expected %v", got, want)
	}
	if _, t.check, err = b.fastest(b.verify, "check", certificate); err != nil {
		return t, err
	}
	solution := filepath.Join(b.scratch, filepath.Base(path)+".sol")
	if _, elapsed, err := b.fastest("esolver", "-O", solution, path); err == nil {
		if text, _ := os.ReadFile(solution); bytes.Contains(text, []byte(strings.ToUpper(want.Status))) {
			t.peer = elapsed
		}
	}
	return t, nil
}

func (b bench) fastest(program string, args ...string) (output []byte, least time.Duration, err error) {
	for run := range b.runs {
		cmd := exec.Command(program, args...)
		cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
		start := time.Now()
		output, err = cmd.Output()
		if elapsed := time.Since(start); run == 0 || elapsed < least {
			least = elapsed
		}
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			err = fmt.Errorf("%s: %w\n%s%s", cmd, err, output, exit.Stderr)
		}
		if err != nil {
			return nil, 0, err
		}
	}
	return output, least, nil
}

func (t timings) print(name, status string) {
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.1f", 1000*d.Seconds()) }
	peer, ratio := "fails", ""
	if t.peer > 0 {
		peer, ratio = milliseconds(t.peer), fmt.Sprintf("%.2f", t.solve.Seconds()/t.peer.Seconds())
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", name, status, milliseconds(t.solve), milliseconds(t.check), peer, ratio)
}
