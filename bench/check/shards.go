package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/polycond/bench/internal/harness"
)

// writeSimplex writes random atoms that span a simplex. It has 2^atoms faces, no symmetry
// and hardly any hull, so the walk is all of its work.
func writeSimplex(path string, atoms int) error {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for range atoms {
		for range atoms - 1 {
			fmt.Fprint(&text, random.IntN(2001)-1000, " ")
		}
		fmt.Fprintln(&text)
	}
	return os.WriteFile(path, []byte(text.String()), 0o600)
}

// A stage is the commands that a cluster would run side by side, each on one core.
type stage struct {
	name     string
	commands [][]string
	times    []time.Duration // of the processor, so that they need not run side by side here
	output   []byte          // of the last
}

func (s *stage) run(verify string) error {
	for _, args := range s.commands {
		run, err := harness.Once(1, verify, args...)
		if err != nil {
			return err
		}
		s.times = append(s.times, run.State.UserTime()+run.State.SystemTime())
		s.output = run.Output
	}
	return nil
}

func (s *stage) mean() time.Duration {
	var total time.Duration
	for _, t := range s.times {
		total += t
	}
	return total / time.Duration(len(s.times))
}

func wholeStages(h *harness.Harness, input string) []*stage {
	certificate := h.Path("whole.json")
	return []*stage{
		{name: "solve on one core", commands: [][]string{{"phi", input, "--walk", "--cert", certificate}}},
		{name: "check on one core", commands: [][]string{{"check", certificate, "--max-bytes", maxBytes}}},
	}
}

const maxBytes = "2000000000"

func shardedStages(h *harness.Harness, input string, shards int) []*stage {
	certificate := h.Path("merged.json")
	solve := &stage{name: "solve in shards"}
	check := &stage{name: "check in shards"}
	merge := []string{"merge", "--no-check", "--cert", certificate}
	for i := range shards {
		shard := fmt.Sprintf("%d/%d", i, shards)
		part := h.Path(fmt.Sprintf("part-%d.json", i))
		receipt := h.Path(fmt.Sprintf("receipts/%d.json", i))
		solve.commands = append(solve.commands, []string{"phi", input, "--shard", shard, "--cert", part})
		merge = append(merge, part)
		check.commands = append(check.commands, []string{"check", certificate, "--max-bytes", maxBytes, "--shard", shard, "--receipt", receipt})
	}
	join := []string{"check", certificate, "--max-bytes", maxBytes, "--receipts", h.Path("receipts")}
	return []*stage{solve, {name: "merge", commands: [][]string{merge}}, check, {name: "join", commands: [][]string{join}}}
}

// printShards runs one job whole and in shards, on a core each, and compares the sums of
// the slowest commands of their stages.
func printShards(h *harness.Harness, input string, shards int) error {
	if err := os.Mkdir(h.Path("receipts"), 0o700); err != nil {
		return err
	}
	whole := wholeStages(h, input)
	sharded := shardedStages(h, input, shards)
	var both errgroup.Group
	both.Go(func() error { return runStages(h.Verify, whole) })
	both.Go(func() error { return runStages(h.Verify, sharded) })
	if err := both.Wait(); err != nil {
		return err
	}
	if got, want := claimOf(sharded), claimOf(whole); !slices.Equal(got, want) {
		return fmt.Errorf("the shards give %q, and the whole run %q", got, want)
	}

	fmt.Printf("| %s, %d shards | Slowest (s of processor time) | Mean (s) |\n|---|--:|--:|\n", shortName(input), shards)
	for _, s := range slices.Concat(whole, sharded) {
		fmt.Printf("| %s | %.2f | %.2f |\n", s.name, slices.Max(s.times).Seconds(), s.mean().Seconds())
	}
	fmt.Printf("| shards against one core | **1/%.1f** | |\n\n", criticalPath(whole).Seconds()/criticalPath(sharded).Seconds())
	return nil
}

func runStages(verify string, stages []*stage) error {
	for _, s := range stages {
		if err := s.run(verify); err != nil {
			return err
		}
	}
	return nil
}

// claimOf returns the words of the first line that the last stage printed.
func claimOf(stages []*stage) []string {
	line, _, _ := bytes.Cut(stages[len(stages)-1].output, []byte("\n"))
	return strings.Fields(string(line))
}

func criticalPath(stages []*stage) time.Duration {
	var total time.Duration
	for _, s := range stages {
		total += slices.Max(s.times)
	}
	return total
}
