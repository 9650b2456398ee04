// Package harness builds the verify command and times programs, for the benchmarks.
package harness

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A Harness is a freshly built verify in a scratch folder.
type Harness struct {
	Verify  string
	Runs    int // of each command; the fastest counts
	scratch string
}

// With builds verify, calls body, and cleans up.
func With(runs int, body func(*Harness) error) error {
	scratch, err := os.MkdirTemp("", "polycond-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	h := &Harness{filepath.Join(scratch, "verify"), runs, scratch}
	if output, err := exec.Command("go", "build", "-o", h.Verify, "example.com/polycond/cmd/verify").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return body(h)
}

// Path returns a name in the scratch folder.
func (h *Harness) Path(name string) string { return filepath.Join(h.scratch, name) }

// A Run is one command's output and cost, as a whole process.
type Run struct {
	Output  []byte
	Elapsed time.Duration
	State   *os.ProcessState
}

// Decode reads the output as JSON.
func (r Run) Decode(into any) error { return json.Unmarshal(r.Output, into) }

// Once runs a command that must succeed. Go programs get the given number of cores.
func Once(cores int, program string, args ...string) (Run, error) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), fmt.Sprintf("GOMAXPROCS=%d", cores))
	start := time.Now()
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s: %w\n%s%s", cmd, err, output, exit.Stderr)
	}
	return Run{output, time.Since(start), cmd.ProcessState}, err
}

// Fastest is the fastest of h.Runs calls of [Once].
func (h *Harness) Fastest(cores int, program string, args ...string) (fastest Run, err error) {
	for i := range h.Runs {
		run, err := Once(cores, program, args...)
		if err != nil {
			return run, err
		}
		if i == 0 || run.Elapsed < fastest.Elapsed {
			fastest = run
		}
	}
	return fastest, nil
}

// ReadTable returns the rows below the heading of a tab-separated file.
func ReadTable(path string, columns int) ([][]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = '\t', columns
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s has no rows", path)
	}
	return rows[1:], nil
}

// Yardstick returns Y, the unit of time: what Normaliz takes on one core to count the faces of sphere-8-48.
func (h *Harness) Yardstick() (time.Duration, error) {
	run, err := h.Fastest(1, "bench/peer/faces-peer", "bench/polytopes/sphere-8-48.txt")
	return run.Elapsed, err
}

// A Problem is the content of a PROBLEM file, with a name for the file.
type Problem struct {
	Name    string
	Content map[string]any
}

// WriteProblems writes each problem to the scratch folder, and returns their paths.
func (h *Harness) WriteProblems(problems []Problem) ([]string, error) {
	var paths []string
	for _, problem := range problems {
		text, err := json.Marshal(problem.Content)
		if err != nil {
			return nil, err
		}
		path := h.Path(problem.Name + ".json")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}
