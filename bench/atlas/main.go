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
	"strings"

	"example.com/polycond/bench/internal/harness"
	"example.com/polycond/internal/atomicfile"
	"example.com/polycond/rational"
)

const introduction = `# Atlas

The facial distances of the [families](input.md#families). ` + "`go run ./bench/atlas`" + ` writes this page: each Φ² comes from
` + "`verify phi`" + `, with a certificate that ` + "`verify check`" + ` has accepted. Diameters and the counts of proper faces are
exact too, but are not in the certificates. A pattern is a conjecture, tested only on the rows shown, and none is claimed as new.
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
		for _, m := range c.members {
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
		Atoms, Dimension int
		PhiSquared       string     `json:"phi_squared"`
		DiameterSquared  string     `json:"diameter_squared"`
		PhiOverDiameter  string     `json:"phi_over_diameter"`
		FVector          []*big.Int `json:"f_vector"`
	}
	spec, certificate := c.spec(m), h.Path("certificate.json")
	for _, args := range [][]string{{"phi", spec, "--cert", certificate}, {"check", certificate, "--atoms", spec}, {"faces", spec}} {
		run, err := harness.Once(runtime.NumCPU(), h.Verify, append(args, "--json")...)
		if err := errors.Join(err, run.Decode(&answer)); err != nil {
			return "", err
		}
	}
	if c.pattern != nil && c.pattern(m.n, m.k).RatString() != answer.PhiSquared {
		return "", fmt.Errorf("%s has Φ² = %s, against the remark %q", spec, answer.PhiSquared, c.remark)
	}
	faces := new(big.Int)
	for _, count := range answer.FVector {
		faces.Add(faces, count)
	}
	condition, err := rational.Parse(answer.PhiOverDiameter)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("| `%s` | %d | %d | %d | %s | %s | %s |", spec, answer.Atoms, answer.Dimension, faces,
		answer.PhiSquared, answer.DiameterSquared, rational.Decimal(condition, 3)), nil
}
