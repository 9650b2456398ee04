//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"example.com/polycond/bench/internal/harness"
)

// A jobList writes the inputs of its jobs, and keeps the errors.
type jobList struct {
	*harness.Harness
	random *rand.Rand
	jobs   []job
	err    error
}

func allJobs(h *harness.Harness) ([]job, error) {
	l := &jobList{Harness: h, random: rand.New(rand.NewPCG(1, 1))}
	l.addKnownCases()
	l.add(job{name: "l1 ball in R^200, shuffled atoms", expected: "1/199"}, ".txt", l.shuffledBall(200))
	l.add(job{name: "box in R^50, `.ine`", expected: "1/50"}, ".ine", simplexSystem(50, 1, false))
	l.add(job{name: "33 simplices of 20 atoms, `.ine`", expected: "1/165"}, ".ine", simplexSystem(33, 20, true))
	l.jobs = append(l.jobs, job{name: "birkhoff:20", input: "birkhoff:20", expected: "1/100"})
	l.add(job{name: "paths, 20 layers of 4 nodes"}, ".json", layeredGraph(20, 4))
	l.add(job{name: "101 Gaussian atoms in R^100"}, ".txt", l.gaussian(101, 100))
	l.add(job{name: "200 in R^1000, `--time-limit 3s`", flags: []string{"--time-limit", "3s"}}, ".txt", l.gaussian(200, 1000))
	l.add(job{name: "1,001 in R^1000, `--bounds`", flags: []string{"--bounds"}}, ".txt", l.gaussian(1001, 1000))
	return l.jobs, l.err
}

func (l *jobList) add(j job, extension, text string) {
	j.input = l.Path(fmt.Sprint(len(l.jobs), extension))
	l.err = errors.Join(l.err, os.WriteFile(j.input, []byte(text), 0o600))
	l.jobs = append(l.jobs, j)
}

func (l *jobList) addKnownCases() {
	var cases []struct {
		Name       string
		Input      json.RawMessage
		PhiSquared string `json:"phi_squared"`
	}
	text, err := os.ReadFile("bench/large/cases.json")
	l.err = errors.Join(err, json.Unmarshal(text, &cases))
	for _, c := range cases {
		j := job{name: c.Name, expected: c.PhiSquared}
		if isFamily := json.Unmarshal(c.Input, &j.input) == nil; isFamily {
			l.jobs = append(l.jobs, j)
		} else {
			l.add(j, ".json", string(c.Input))
		}
	}
}

// rowWith returns n entries, of which count from start on are the value and the rest 0.
func rowWith(n, start, count, value int) string {
	return strings.Repeat(" 0", start) + strings.Repeat(fmt.Sprint(" ", value), count) + strings.Repeat(" 0", n-start-count) + "\n"
}

func (l *jobList) shuffledBall(n int) string {
	var text strings.Builder
	for _, atom := range l.random.Perm(2 * n) {
		text.WriteString(rowWith(n, atom/2, 1, 2*(atom%2)-1))
	}
	return text.String()
}

// simplexSystem has x ≥ 0, and a sum of at most 1, or just 1, in each block.
func simplexSystem(blocks, size int, equal bool) string {
	n := blocks * size
	var rows strings.Builder
	linearity := fmt.Sprint("linearity ", blocks)
	for block := range blocks {
		rows.WriteString("1" + rowWith(n, block*size, size, -1))
		linearity += fmt.Sprint(" ", block+1)
	}
	for j := range n {
		rows.WriteString("0" + rowWith(n, j, 1, 1))
	}
	if !equal {
		linearity = ""
	}
	return fmt.Sprintf("H-representation\n%s\nbegin\n%d %d integer\n%send\n", linearity, blocks+n, n+1, &rows)
}

// layeredGraph joins each node to all those of the next layer.
func layeredGraph(layers, width int) string {
	var edges []string
	for i := range width {
		edges = append(edges, fmt.Sprintf(`["s","0.%d"],["%d.%d","t"]`, i, layers-1, i))
		for layer := range layers - 1 {
			for j := range width {
				edges = append(edges, fmt.Sprintf(`["%d.%d","%d.%d"]`, layer, i, layer+1, j))
			}
		}
	}
	return `{"type":"paths","source":"s","sink":"t","edges":[` + strings.Join(edges, ",") + "]}"
}

// gaussian writes floats with all their digits.
func (l *jobList) gaussian(atoms, coordinates int) string {
	var text strings.Builder
	for range atoms {
		for range coordinates {
			fmt.Fprintf(&text, "%.17g ", l.random.NormFloat64())
		}
		text.WriteString("\n")
	}
	return text.String()
}
