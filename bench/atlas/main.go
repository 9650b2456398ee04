// Atlas computes Φ², the diameter and the number of faces of each family, has
// verify check accept every certificate, and writes docs/atlas.md.
//
//	go run ./bench/atlas
//
// Run it from the repository's root.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"runtime"
	"slices"
	"strings"

	"example.com/polycond/bench/internal/harness"
	"example.com/polycond/internal/atomicfile"
	"example.com/polycond/rational"
)

const introduction = `# Atlas

The facial distances of the [families](input.md#families). ` + "`go run ./bench/atlas`" + ` writes this page: each Φ² comes from
` + "`verify phi`" + `, with a certificate that ` + "`verify check`" + ` has accepted. A row with a count of faces was walked, and
the others go by rule. Diameters and counts are exact too, but are not in the certificates. No theorem is claimed as new.
`

func main() {
	log.SetFlags(0)
	if err := harness.With(1, writeAtlas); err != nil {
		log.Fatal(err)
	}
}

func writeAtlas(h *harness.Harness) error {
	page := []string{introduction}
	for _, c := range chapters() {
		page = append(page, "## "+c.title, "")
		if c.remark != "" {
			page = append(page, c.remark, "")
		}
		page = append(page, "| INPUT | Atoms | Dimension | Proper faces | Φ² | Diameter² | Φ/diameter |", "|---|--:|--:|--:|--:|--:|--:|")
		for _, m := range slices.Concat(c.walked, c.large) {
			row, err := tabulate(h, c, m)
			if err != nil {
				return err
			}
			log.Print(row)
			page = append(page, row)
		}
		page = append(page, "")
	}
	return atomicfile.Write("docs/atlas.md", func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(page, "\n"))
		return err
	})
}

func tabulate(h *harness.Harness, c chapter, m member) (string, error) {
	var answer struct {
		Atoms, Dimension int64
		AtomCount        string     `json:"atom_count"`
		PhiSquared       string     `json:"phi_squared"`
		DiameterSquared  string     `json:"diameter_squared"`
		PhiOverDiameter  string     `json:"phi_over_diameter"`
		FVector          []*big.Int `json:"f_vector"`
	}
	spec := c.spec(m)
	certificate := h.Path("certificate.json")
	commands := [][]string{{"phi", spec, "--cert", certificate}, {"check", certificate, "--atoms", spec}}
	if slices.Contains(c.walked, m) {
		commands[0] = append(commands[0], "--walk")
		commands = append(commands, []string{"faces", spec})
	}
	for _, args := range commands {
		run, err := harness.Once(runtime.NumCPU(), h.Verify, append(args, "--json")...)
		if err := errors.Join(err, run.Decode(&answer)); err != nil {
			return "", err
		}
	}
	if c.pattern != nil && c.pattern(m.n, m.k).RatString() != answer.PhiSquared {
		return "", fmt.Errorf("%s has Φ² = %s, against the remark %q", spec, answer.PhiSquared, c.remark)
	}
	condition, err := rational.Parse(answer.PhiOverDiameter)
	if err != nil {
		return "", err
	}
	atoms := fmt.Sprint(answer.Atoms)
	if answer.Atoms == 0 {
		atoms = fmt.Sprintf("≥ 10^%d", len(answer.AtomCount)-1)
	}
	return fmt.Sprintf("| `%s` | %s | %d | %s | %s | %s | %s |", spec, atoms, answer.Dimension, total(answer.FVector),
		answer.PhiSquared, answer.DiameterSquared, rational.Decimal(condition, 3)), nil
}

// total adds up the counts of faces, if there are any.
func total(counts []*big.Int) string {
	if counts == nil {
		return ""
	}
	sum := new(big.Int)
	for _, count := range counts {
		sum.Add(sum, count)
	}
	return sum.String()
}
