// Check times verify check against verify phi, and both in shards against one core. It
// confirms every value on the way, and prints Markdown tables for docs/performance.md.
//
//	go run ./bench/check [-runs N] [-shards N] [-job INPUT] [SECTION...]
//
// Run it from the repository's root, on an idle machine. The sections are ratios and shards.
package main

import (
	"flag"
	"fmt"
	"log"
	"slices"

	"example.com/polycond/bench/internal/harness"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 2, "in the ratios, report the fastest of `N` runs")
	shards := flag.Int("shards", 16, "divide the job into `N` shards")
	job := flag.String("job", "", "the `INPUT` to divide (default: a random simplex)")
	atoms := flag.Int("atoms", 29, "give the random simplex `N` atoms; each doubles the job")
	flag.Parse()
	wants := func(section string) bool { return flag.NArg() == 0 || slices.Contains(flag.Args(), section) }

	err := harness.With(max(*runs, 1), func(h *harness.Harness) error {
		if wants("ratios") {
			if err := printRatios(h); err != nil {
				return err
			}
		}
		if !wants("shards") {
			return nil
		}
		input := *job
		if input == "" {
			input = h.Path(fmt.Sprintf("simplex-%d.txt", *atoms))
			if err := writeSimplex(input, *atoms); err != nil {
				return err
			}
		}
		return printShards(h, input, *shards)
	})
	if err != nil {
		log.Fatal(err)
	}
}
