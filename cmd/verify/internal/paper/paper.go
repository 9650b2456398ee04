// Package paper recomputes the examples and figures of Peña and Rodríguez,
// "Polytope conditioning and linear convergence of the Frank-Wolfe algorithm".
package paper

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// A Finding sets one of the paper's statements beside a computation.
type Finding struct {
	Place    string `json:"place"`
	Quantity string `json:"quantity"`
	Paper    string `json:"paper"`
	Computed string `json:"computed"`
	Agrees   bool   `json:"agrees"`
}

// A Figure is one of the paper's, with a name fit for a file.
type Figure struct {
	Name  string
	Chart figure.Chart
}

// A Report is everything that was recomputed.
type Report struct {
	Findings []Finding
	Remarks  []string
	Figures  []Figure
}

// A recomputation fills a report, one place in the paper at a time.
type recomputation struct {
	Report
	ctx   context.Context
	place string
}

// Recompute works through the examples, and the statements that are wrong.
func Recompute(ctx context.Context) (*Report, error) {
	r := &recomputation{ctx: ctx}
	for _, part := range []struct {
		place string
		work  func() error
	}{
		{"Before Theorem 1", r.vertexFacet},
		{"Example 1", r.cubes},
		{"Example 2", r.simplices},
		{"After Theorem 3", r.longTriangle},
		{"Example 3", r.flatTriangles},
		{"Example 4", r.rightTriangles},
		{"Example 5", r.scaledTriangles},
		{"Example 6", r.segment},
		{"Premise 1", r.slopeBound},
		{"Proposition 3(a)", r.scaledPair},
		{"Premise 2''", r.compositeDecrease},
	} {
		r.place = part.place
		if err := part.work(); err != nil {
			return nil, fmt.Errorf("%s: %w", part.place, err)
		}
	}
	return &r.Report, nil
}

func (r *recomputation) add(quantity, paper, computed string, agrees bool) {
	r.Findings = append(r.Findings, Finding{Place: r.place, Quantity: quantity, Paper: paper, Computed: computed, Agrees: agrees})
}

// compare records a value that the paper gives exactly.
func (r *recomputation) compare(quantity string, paper, computed *big.Rat) {
	r.add(quantity, show(paper), show(computed), paper.Cmp(computed) == 0)
}

func (r *recomputation) remark(format string, args ...any) {
	r.Remarks = append(r.Remarks, r.place+": "+fmt.Sprintf(format, args...))
}

// show writes a fraction, or six digits of one that is too long for a table.
func show(x *big.Rat) string {
	if text := x.RatString(); len(text) <= 17 {
		return text
	}
	return "≈ " + rational.Decimal(x, 6)
}

func (r *recomputation) phiSquared(atoms rational.Matrix, point rational.Vector) (*big.Rat, error) {
	result, err := verify.Phi(r.ctx, atoms, verify.Options{Point: point})
	if err != nil {
		return nil, err
	}
	return result.Squared, nil
}

func whole(n int64) *big.Rat     { return big.NewRat(n, 1) }
func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }
