//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func polytope(name string) string { return filepath.Join(polytopes, name+".txt") }

func (b *bench) small() {
	heading("Polytope", "`phi-peer` (ms)", "`verify phi` (ms)", "Times faster", "`--no-symmetry`: times faster", "`verify check`: times faster")
	var speedUps, plainSpeedUps []float64
	for _, file := range b.groups["small"] {
		answer, peer := b.peer("phi-peer", file)
		b.confirm(file, answer)
		ours, plain := b.phi(1, file).Elapsed, b.phi(1, file, "--no-symmetry").Elapsed
		_, check := b.certify(1, file)
		speedUps, plainSpeedUps = append(speedUps, ratio(peer, ours)), append(plainSpeedUps, ratio(peer, plain))
		row(name(file), ms(peer), ms(ours), figure(ratio(peer, ours)), figure(ratio(peer, plain)), figure(ratio(peer, check.Elapsed)))
	}
	row("geometric mean", "", "", geometricMean(speedUps), geometricMean(plainSpeedUps), "")
}

func (b *bench) large() {
	peers := make(map[string]time.Duration)
	for _, file := range b.groups["large"] {
		_, peers[file] = b.peer("faces-peer", file)
	}
	for _, flags := range [][]string{nil, {"--no-symmetry"}} {
		heading(strings.Join(append([]string{"Polytope"}, flags...), " "), "`faces-peer` (ms)", "`verify phi` (ms)", "Share of the peer's time",
			"`--cert` multiplies by", "`verify check` / peer", "Two cores: times faster")
		var shares []float64
		for _, file := range b.groups["large"] {
			peer, one, two := peers[file], b.phi(1, file, flags...).Elapsed, b.phi(2, file, flags...).Elapsed
			certified, check := b.certify(1, file, flags...)
			shares = append(shares, ratio(one, peer))
			row(name(file), ms(peer), ms(one), figure(ratio(one, peer)),
				figure(ratio(certified.Elapsed, one)), figure(ratio(check.Elapsed, peer)), figure(ratio(one, two)))
		}
		row("geometric mean", "", "", geometricMean(shares), "", "", "")
	}
}

func (b *bench) scaling() {
	random := rand.New(rand.NewPCG(1, 1))
	digits := b.derive("sphere-8-48", "sphere-8-48, 17 digits", func(_ int, words []string) []string {
		for j, word := range words {
			words[j] = fmt.Sprintf("%s.%0*d", word, 17-len(strings.TrimPrefix(word, "-")), random.Int64N(1e14))
		}
		return words
	})
	first := b.derive("sphere-4-3000", "sphere-4-3000, first 300", func(i int, words []string) []string {
		if i >= 300 {
			return nil
		}
		return words
	})
	heading("Input", "`verify phi` (ms)", "Times the row above", "Memory (MB)", "`verify check` (ms)")
	for _, series := range [][]string{{polytope("sphere-8-48"), digits}, {first, polytope("sphere-4-3000")}, {polytope("cyclic-6-22")}} {
		var above time.Duration
		for _, file := range series {
			run, growth := b.phi(1, file), ""
			if above > 0 {
				growth = figure(ratio(run.Elapsed, above))
			}
			_, check := b.certify(1, file)
			row(name(file), ms(run.Elapsed), growth, megabytes(run), ms(check.Elapsed))
			above = run.Elapsed
		}
	}
}

// derive writes a benchmark polytope again with each row changed.
func (b *bench) derive(from, to string, change func(row int, words []string) []string) string {
	text, err := os.ReadFile(polytope(from))
	b.fail(err)
	var derived strings.Builder
	for i, line := range strings.Split(string(text), "\n") {
		fmt.Fprintln(&derived, strings.Join(change(i, strings.Fields(line)), " "))
	}
	b.fail(os.WriteFile(b.Path(to), []byte(derived.String()), 0o600))
	return b.Path(to)
}

func (b *bench) symmetry() {
	startUp, err := b.Fastest(1, b.Verify, "--version")
	b.fail(err)
	heading("Polytope", "`--no-symmetry` (ms)", "Its memory with `--cert` (MB)", "Two cores: times faster", "With symmetry (ms)", "Times faster",
		"The same, less "+ms(startUp.Elapsed)+" ms to start")
	for _, file := range b.groups["symmetric"] {
		plain, two, with := b.phi(1, file, "--no-symmetry").Elapsed, b.phi(2, file, "--no-symmetry").Elapsed, b.phi(1, file).Elapsed
		certified, _ := b.certify(2, file, "--no-symmetry")
		b.certify(1, file)
		row(name(file), ms(plain), megabytes(certified), figure(ratio(plain, two)), ms(with), figure(ratio(plain, with)),
			figure(ratio(plain-startUp.Elapsed, with-startUp.Elapsed)))
	}
	heading("Family, on two cores", "Φ²", "`verify phi --cert` (ms)", "`verify check` (ms)")
	runs := b.Runs
	b.Runs = 1
	for _, family := range []string{"simplex:40", "cube:12", "cross:14", "hypersimplex:14,7", "permutahedron:7", "birkhoff:6"} {
		solve, check := b.certify(2, family)
		row(family, b.expected[family], ms(solve.Elapsed), ms(check.Elapsed))
	}
	b.Runs = runs
}
