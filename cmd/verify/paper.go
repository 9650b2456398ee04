package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/paper"
)

func newPaperCommand() *cobra.Command {
	var directory string
	cmd := &cobra.Command{
		Use:   "paper",
		Short: "Recompute the paper's examples and figures",
		Long: `Recompute the examples of Peña and Rodríguez, "Polytope conditioning and linear
convergence of the Frank-Wolfe algorithm", and print the paper's values beside
ours. Some of the paper's are wrong; the exit status is 0 all the same.

With --out, also draw its two figures, as SVG and as PNG.`,
		Example: "  verify paper --out figures",
		Args:    exactly(),
		RunE:    func(cmd *cobra.Command, _ []string) error { return runPaper(cmd, directory) },
	}
	cmd.Flags().StringVar(&directory, "out", "", "draw the figures into `DIR`, which is made if need be")
	return cmd
}

type paperOutput struct {
	Findings []paper.Finding `json:"findings"`
	Remarks  []string        `json:"remarks"`
	Figures  []string        `json:"figures,omitempty"`
}

func runPaper(cmd *cobra.Command, directory string) error {
	if directory != "" {
		if err := os.MkdirAll(directory, 0o777); err != nil {
			return fmt.Errorf("cannot write the figures: %w", err)
		}
	}
	recomputed, err := paper.Recompute(cmd.Context())
	if err != nil {
		return err
	}
	output := paperOutput{Findings: recomputed.Findings, Remarks: recomputed.Remarks}
	if directory == "" {
		note(cmd, "pass --out DIR to draw the two figures")
		return emit(cmd, output, output)
	}
	for _, figure := range recomputed.Figures {
		for _, extension := range []string{".svg", ".png"} {
			path := filepath.Join(directory, figure.Name+extension)
			if err := writeChart(path, figure.Chart); err != nil {
				return err
			}
			output.Figures = append(output.Figures, path)
		}
	}
	return emit(cmd, output, output)
}

func (o paperOutput) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "place\tquantity\tpaper\tcomputed\tverdict")
	for _, f := range o.Findings {
		verdict := "DIFFERS"
		if f.Agrees {
			verdict = "agrees"
		}
		fmt.Fprintln(table, strings.Join([]string{f.Place, f.Quantity, f.Paper, f.Computed, verdict}, "\t"))
	}
	_ = table.Flush() // writing to a strings.Builder cannot fail
	fmt.Fprintf(&text, "\n%s\n", strings.Join(o.Remarks, "\n"))
	if o.Figures != nil {
		fmt.Fprintf(&text, "\nFigures: %s\n", strings.Join(o.Figures, ", "))
	}
	return text.String()
}
