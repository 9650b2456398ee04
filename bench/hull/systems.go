//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

// peerLimit is how long a peer may run. One that takes longer counts as taking this long.
const peerLimit = 5 * time.Second

func (b bench) compareSystems() error {
	files, err := systemFiles(b.systems)
	if err != nil {
		return err
	}
	harness.Heading("System", "Vertices", "lrs (ms)", "Normaliz (ms)", "`verify faces --no-count` (ms)", "Ratio to the faster",
		"`verify phi` has, in twice that time")
	var all, bounded []float64
	for _, file := range files {
		ratio, isBounded, err := b.compareSystem(file)
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		all = append(all, ratio)
		if isBounded {
			bounded = append(bounded, ratio)
		}
	}
	harness.Row("geometric mean", "", "", "", "", harness.GeometricMean(all), "")
	harness.Row("the same, of the bounded", "", "", "", "", harness.GeometricMean(bounded), "")
	return nil
}

func systemFiles(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		if filepath.Ext(path) == ".ine" {
			files = append(files, path)
			continue
		}
		inFolder, err := filepath.Glob(filepath.Join(path, "*.ine"))
		if err != nil || inFolder == nil {
			return nil, fmt.Errorf("%s has no .ine files", path)
		}
		files = append(files, inFolder...)
	}
	return files, nil
}

// compareSystem prints a row, and confirms that all who finish agree on the number of vertices.
func (b bench) compareSystem(file string) (ratio float64, isBounded bool, err error) {
	ours, err := b.enumerate(file)
	if err != nil {
		return 0, false, err
	}
	lrs, err := b.runLrs(file)
	if err != nil {
		return 0, false, err
	}
	normaliz, err := b.runNormaliz(file)
	if err != nil {
		return 0, false, err
	}
	isBounded = ours.vertices > 0
	vertices, progress := "unbounded", ""
	if isBounded {
		for _, peer := range []outcome{lrs, normaliz} {
			if !peer.timedOut && peer.vertices != ours.vertices {
				return 0, false, fmt.Errorf("a peer has %d vertices, and verify %d", peer.vertices, ours.vertices)
			}
		}
		vertices = strconv.Itoa(ours.vertices)
		progress, err = b.phiProgress(file, 2*ours.elapsed)
	}
	ratio = harness.Ratio(ours.elapsed, min(lrs.elapsed, normaliz.elapsed))
	harness.Row(nameOf(file), vertices, lrs.String(), normaliz.String(), ours.String(), harness.Figure(ratio), progress)
	return ratio, isBounded, err
}

// phiProgress says how far verify phi gets. A lower bound needs the facets, so to have one
// this soon, it cannot have searched for them.
func (b bench) phiProgress(file string, limit time.Duration) (string, error) {
	got, err := b.stopAfter(limit, file)
	switch {
	case got.PhiSquared != "":
		return "Φ", err
	case got.LowerSquared != "" && got.LowerSquared != "0":
		return "both bounds", err
	}
	return "no facets", err
}

// An outcome is one program's run on a system.
type outcome struct {
	elapsed  time.Duration
	vertices int
	timedOut bool
}

func (o outcome) String() string {
	if o.timedOut {
		return "over " + harness.Milliseconds(o.elapsed)
	}
	return harness.Milliseconds(o.elapsed)
}

// enumerate has verify write the vertices to a file, as the peers do. It finds none for a
// system that is unbounded.
func (b bench) enumerate(file string) (outcome, error) {
	run, err := b.Fastest(1, b.Verify, "faces", file, "--no-count", "--out", b.Path("vertices.ext"))
	if hasStatus(err, exitRefused) && strings.Contains(err.Error(), "is unbounded") {
		return outcome{elapsed: run.Elapsed}, nil
	}
	if err != nil {
		return outcome{}, err
	}
	return countIn(run.Output, `(\d+) vertices and`, run.Elapsed)
}

func (b bench) runLrs(file string) (outcome, error) {
	return b.runPeer(b.Path("lrs.out"), `Totals: vertices=(\d+)`, "lrs", file, b.Path("lrs.out"))
}

func (b bench) runNormaliz(file string) (outcome, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return outcome{}, err
	}
	input, err := normalizInput(string(text))
	if err != nil {
		return outcome{}, err
	}
	if err := os.WriteFile(b.Path("normaliz.in"), []byte(input), 0o600); err != nil {
		return outcome{}, err
	}
	return b.runPeer(b.Path("normaliz.out"), `(\d+) vertices of polyhedron`, "normaliz", "-x=1", b.Path("normaliz.in"))
}

// runPeer runs a command that writes its count of vertices to a file. It runs it once under the
// limit and then, if that was quick, as verify is run.
func (b bench) runPeer(output, pattern, program string, args ...string) (outcome, error) {
	run, err := harness.Once(1, "timeout", slices.Concat([]string{fmt.Sprint(peerLimit.Seconds()), program}, args)...)
	if hasStatus(err, exitTimedOut) {
		return outcome{elapsed: peerLimit, timedOut: true}, nil
	}
	if err == nil && run.Elapsed < time.Second {
		run, err = b.Fastest(1, program, args...)
	}
	if err != nil {
		return outcome{}, err
	}
	text, err := os.ReadFile(output)
	if err != nil {
		return outcome{}, err
	}
	return countIn(text, pattern, run.Elapsed)
}

// countIn reads the number of vertices from the group of a pattern.
func countIn(text []byte, pattern string, elapsed time.Duration) (outcome, error) {
	match := regexp.MustCompile(pattern).FindSubmatch(text)
	if match == nil {
		return outcome{}, fmt.Errorf("the output has no %q", pattern)
	}
	vertices, err := strconv.Atoi(string(match[1]))
	return outcome{elapsed: elapsed, vertices: vertices}, err
}

// normalizInput rewrites a plain .ine file, with each row's constant term moved to the end.
func normalizInput(ine string) (string, error) {
	match := regexp.MustCompile(`(?ms)^begin\s+\d+\s+(\d+)\s+\w+(.*?)^end`).FindStringSubmatch(ine)
	if match == nil {
		return "", errors.New("it has no matrix between begin and end")
	}
	columns, err := strconv.Atoi(match[1])
	if err != nil {
		return "", err
	}
	var linear []string // row numbers
	if line := regexp.MustCompile(`(?m)^linearity\s+\d+(.*)$`).FindStringSubmatch(ine); line != nil {
		linear = strings.Fields(line[1])
	}
	input := fmt.Sprintf("amb_space %d\n", columns-1)
	var inequalities, equations []string
	for i, row := range slices.Collect(slices.Chunk(strings.Fields(match[2]), columns)) {
		line := strings.Join(row[1:], " ") + " " + row[0] + "\n"
		if slices.Contains(linear, strconv.Itoa(i+1)) {
			equations = append(equations, line)
		} else {
			inequalities = append(inequalities, line)
		}
	}
	input += fmt.Sprintf("inhom_inequalities %d\n%s", len(inequalities), strings.Join(inequalities, ""))
	if equations != nil {
		input += fmt.Sprintf("inhom_equations %d\n%s", len(equations), strings.Join(equations, ""))
	}
	return input + "VerticesOfPolyhedron\n", nil
}
