//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.com/polycond/bench/internal/harness"
)

func polytope(name string) string { return filepath.Join(polytopes, name+".txt") }

func (b *bench) small() {
	harness.Heading("Polytope", "`phi-peer` (ms)", "`verify phi` (ms)", "Times faster", "`--no-symmetry`: times faster", "`verify check`: times faster")
	var speedUps, plainSpeedUps []float64
	for _, file := range b.groups["small"] {
		answer, peer := b.peer("phi-peer", file)
		b.confirm(file, answer)
		ours := b.phi(1, file).Elapsed
		plain := b.phi(1, file, "--no-symmetry").Elapsed
		_, check := b.certify(1, file)
		speedUps = append(speedUps, harness.Ratio(peer, ours))
		plainSpeedUps = append(plainSpeedUps, harness.Ratio(peer, plain))
		harness.Row(name(file), harness.Milliseconds(peer), harness.Milliseconds(ours), times(peer, ours), times(peer, plain), times(peer, check.Elapsed))
	}
	harness.Row("geometric mean", "", "", harness.GeometricMean(speedUps), harness.GeometricMean(plainSpeedUps), "")
}

// times writes how many times as long as b the time a is.
func times(a, b time.Duration) string { return harness.Figure(harness.Ratio(a, b)) }

func (b *bench) large() {
	peers := make(map[string]time.Duration)
	for _, file := range b.groups["large"] {
		_, peers[file] = b.peer("faces-peer", file)
	}
	for _, flags := range [][]string{nil, {"--no-symmetry"}} {
		title := strings.Join(append([]string{"Polytope"}, flags...), " ")
		harness.Heading(title, "`faces-peer` (ms)", "`verify phi` (ms)", "Share of the peer's time",
			"`--cert` multiplies by", "`verify check` / peer", "Two cores: times faster")
		var shares []float64
		for _, file := range b.groups["large"] {
			peer := peers[file]
			one := b.phi(1, file, flags...).Elapsed
			two := b.phi(2, file, flags...).Elapsed
			certified, check := b.certify(1, file, flags...)
			shares = append(shares, harness.Ratio(one, peer))
			harness.Row(name(file), harness.Milliseconds(peer), harness.Milliseconds(one), times(one, peer),
				times(certified.Elapsed, one), times(check.Elapsed, peer), times(one, two))
		}
		harness.Row("geometric mean", "", "", harness.GeometricMean(shares), "", "", "")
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
	harness.Heading("Input", "`verify phi` (ms)", "Times the row above", "Memory (MB)", "`verify check` (ms)")
	for _, series := range [][]string{{polytope("sphere-8-48"), digits}, {first, polytope("sphere-4-3000")}, {polytope("cyclic-6-22")}} {
		var above time.Duration
		for _, file := range series {
			run := b.phi(1, file)
			growth := ""
			if above > 0 {
				growth = times(run.Elapsed, above)
			}
			_, check := b.certify(1, file)
			harness.Row(name(file), harness.Milliseconds(run.Elapsed), growth, fmt.Sprint(run.Megabytes()), harness.Milliseconds(check.Elapsed))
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
	harness.Heading("Polytope", "`--no-symmetry` (ms)", "Its memory with `--cert` (MB)", "Two cores: times faster", "With symmetry (ms)", "Times faster",
		"The same, less "+harness.Milliseconds(startUp.Elapsed)+" ms to start")
	for _, file := range b.groups["symmetric"] {
		plain := b.phi(1, file, "--no-symmetry").Elapsed
		two := b.phi(2, file, "--no-symmetry").Elapsed
		with := b.phi(1, file).Elapsed
		certified, _ := b.certify(2, file, "--no-symmetry")
		b.certify(1, file)
		harness.Row(name(file), harness.Milliseconds(plain), fmt.Sprint(certified.Megabytes()), times(plain, two), harness.Milliseconds(with), times(plain, with),
			times(plain-startUp.Elapsed, with-startUp.Elapsed))
	}
	harness.Heading("Family, on two cores", "Φ²", "`verify phi --cert` (ms)", "`verify check` (ms)")
	runs := b.Runs
	b.Runs = 1
	for _, family := range []string{"simplex:40", "cube:12", "cross:14", "hypersimplex:14,7", "permutahedron:7", "birkhoff:6"} {
		solve, check := b.certify(2, family)
		harness.Row(family, b.expected[family], harness.Milliseconds(solve.Elapsed), harness.Milliseconds(check.Elapsed))
	}
	b.Runs = runs
}
