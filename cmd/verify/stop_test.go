//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// randomTable has integers from −size to size. Each row starts with the prefix.
func randomTable(rows, columns, size int, prefix string) string {
	random := rand.New(rand.NewPCG(uint64(rows), uint64(columns)))
	var text strings.Builder
	for range rows {
		text.WriteString(prefix)
		for range columns {
			fmt.Fprint(&text, random.IntN(2*size+1)-size, " ")
		}
		text.WriteString("\n")
	}
	return text.String()
}

// denseProgram is a linear program whose optimum has thousands of digits.
func denseProgram(n int) string {
	random := rand.New(rand.NewPCG(1, 1))
	sum := func() (terms string) {
		for j := range n {
			terms += fmt.Sprintf(" + %d x%d", 1+random.Int64N(1e15), j)
		}
		return terms
	}
	text := "Max\n obj:" + sum() + "\nSubject To\n"
	for i := range n {
		text += fmt.Sprintf(" c%d:%s <= 1\n", i, sum())
	}
	return text + "End\n"
}

// endlessInputs returns a folder of inputs on which the commands go on for a long time.
func endlessInputs(t *testing.T) string {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"cloud.txt":   randomTable(200, 24, 100, ""),
		"simplex.txt": randomTable(150, 1200, 9, ""),
		"system.ine":  "H-representation\nbegin\n200 25 integer\n" + randomTable(200, 24, 100, "1000 ") + "end\n",
		"dense.lp":    denseProgram(100),
		"x.txt":       randomTable(60, 40, 1000, ""),
		"y.txt":       randomTable(60, 1, 1000, ""),
		"lasso.json":  `{"atoms": "cross:40", "objective": {"type": "least_squares", "X": "x.txt", "y": "y.txt"}}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range []string{"run lasso.json --iterations 100 --trace trace.csv", "phi simplex:40 --walk --cert slow.json"} {
		cmd := exec.Command("verify", strings.Fields(args)...)
		cmd.Dir = folder
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	// Without its symmetries, the certificate has 2⁴⁰ faces to check.
	var certificate map[string]any
	text, err := os.ReadFile(filepath.Join(folder, "slow.json"))
	if err != nil || json.Unmarshal(text, &certificate) != nil {
		t.Fatal(err)
	}
	delete(certificate["proof"].(map[string]any), "generators")
	text, _ = json.Marshal(certificate) // it has just been decoded
	if err := os.WriteFile(filepath.Join(folder, "slow.json"), text, 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

// wantStop runs a program with --json, and demands exit status 3 and one JSON object.
func wantStop(t *testing.T, folder, phase, program, args string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // only against a hang
	defer cancel()
	cmd := exec.CommandContext(ctx, program, strings.Fields(args+" --json")...)
	cmd.Dir = folder
	cmd.Env = append(os.Environ(), "POLYCOND_STOP_IN="+phase)
	var notes bytes.Buffer
	cmd.Stderr = &notes
	output, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != int(exitStopped) || !json.Valid(output) {
		t.Errorf("%v: %.300s%.300s", err, output, &notes)
	}
}

func TestEachCommandStopsInEachPhase(t *testing.T) {
	t.Parallel()
	folder := endlessInputs(t)
	for args, phases := range map[string][]string{
		"phi cloud.txt":                               {"setting up", "hull"},
		"phi simplex:40 --no-symmetry":                {"faces"},
		"phi simplex.txt":                             {"setting up", "branch and bound"},
		"phi cloud.txt --shard 0/2 --cert 0.json":     {"hull"},
		"faces cloud.txt":                             {"hull"},
		"faces cut:6":                                 {"counting the faces"},
		"measures cloud.txt":                          {"facial distance"},
		"measures cut:6":                              {"vertex-facet distance"},
		"measures cube:4 --by-definition":             {"pyramidal width"},
		"lp dense.lp":                                 {"solving"},
		"check slow.json":                             {"checking"},
		"rate cloud.txt --mu 1 --lipschitz 2 --exact": {"hull"},
		"rate lasso.json --exact":                     {"semidefiniteness", "curvature", "minimiser", "the simplex rule", "the walk"},
		"run lasso.json --method classic --iterations 2000000000": {"running"},
		"audit lasso.json trace.csv":                              {"curvature", "checking the rows"},
	} {
		for _, phase := range phases {
			t.Run(args+" in "+phase, func(t *testing.T) {
				t.Parallel()
				wantStop(t, folder, phase, "verify-stopped", args)
			})
		}
	}
	for _, command := range []string{"phi", "faces", "measures"} {
		t.Run(command+" in the search for vertices", func(t *testing.T) {
			t.Parallel()
			wantStop(t, folder, "", "verify-as-shipped", command+" system.ine --time-limit 300ms")
		})
	}
}

// No context reaches a read that blocks, so this is the watchdog's work.
func TestEachCommandStopsWhileReading(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range []string{"phi pipe", "faces pipe", "measures pipe", "lp pipe", "check pipe", "merge pipe", "rate pipe", "run pipe", "audit pipe trace.csv"} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			wantStop(t, folder, "", "verify-as-shipped", args+" --time-limit 1ms")
		})
	}
}

func TestProgressGivesWayToOutput(t *testing.T) {
	var screen bytes.Buffer
	line := progressLine{terminal: &screen}
	line.set("hull")
	line.draw(2500 * time.Millisecond)
	if _, err := io.WriteString(line.before(&screen), "note\n"); err != nil {
		t.Fatal(err)
	}
	line.set("")
	line.draw(3 * time.Second)
	if want := eraseLine + "2s: hull" + eraseLine + "note\n"; screen.String() != want {
		t.Errorf("got %q, want %q", &screen, want)
	}
}
