package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/polycond/exactlp"
	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

type lpFlags struct {
	certificate string
	values      bool
	layout      lpfile.Layout
}

func newLPCommand() *cobra.Command {
	var flags lpFlags
	cmd := &cobra.Command{
		Use:   "lp FILE",
		Short: "Solve a linear program exactly",
		Long: `Solve a linear program in exact arithmetic, and say whether it is optimal,
infeasible or unbounded. Each of the three is an answer, with exit status 0.

The file is fixed or free MPS, or CPLEX LP, plain or gzipped; - is standard input.
Decimals mean what is written. Integer and quadratic models are refused.`,
		Example: `  verify lp examples/workshop.mps --values
  verify lp examples/workshop.lp --cert workshop.json && verify check workshop.json`,
		Args: exactly("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&flags.certificate, "cert", "", "write a certificate to `FILE`")
	cmd.Flags().BoolVar(&flags.values, "values", false, "also print the witness: the point, the shadow prices, the Farkas vector or the ray")
	registerMPSLayout(cmd, &flags.layout)
	return cmd
}

// registerMPSLayout adds --mps to a command that may read an MPS file.
func registerMPSLayout(cmd *cobra.Command, layout *lpfile.Layout) {
	cmd.Flags().Func("mps", "the `LAYOUT` of an MPS file, free or fixed (default: find out)", func(text string) error {
		for _, candidate := range []lpfile.Layout{lpfile.Free, lpfile.Fixed} {
			if text == candidate.String() {
				*layout = candidate
				return nil
			}
		}
		return errors.New("expected free or fixed")
	})
}

// readProgram reads an MPS or LP file, and prints the notes on how it was understood.
func readProgram(cmd *cobra.Command, path string, layout lpfile.Layout) (*lpfile.Model, error) {
	model, err := lpfile.Read(cmd.Context(), path, lpfile.Options{MPS: layout})
	if err != nil {
		return nil, err
	}
	printNotes(cmd, model.Notes)
	return model, nil
}

// lpOutput is the JSON result. The vectors are by name, without their zeros.
type lpOutput struct {
	Status    exactlp.Status    `json:"status"`
	Objective string            `json:"objective,omitempty"`
	Primal    map[string]string `json:"primal,omitzero"`
	Dual      map[string]string `json:"dual,omitzero"`
	Farkas    map[string]string `json:"farkas,omitzero"`
	Ray       map[string]string `json:"ray,omitzero"`
}

func (f *lpFlags) run(cmd *cobra.Command, path string) error {
	if err := probeOutputs([]string{path}, f.certificate); err != nil {
		return err
	}
	model, err := readProgram(cmd, path, f.layout)
	if err != nil {
		return err
	}
	phase(cmd, "solving")
	result, err := verify.LP(cmd.Context(), model.Problem)
	if err != nil {
		return err
	}
	if f.certificate != "" {
		if err := writeFile(f.certificate, result.Certificate().Write); err != nil {
			return err
		}
	}
	output, human := f.describe(model.Problem, result.Solution)
	return emit(cmd, output, human)
}

func (f *lpFlags) describe(p exactlp.Problem, solution exactlp.Solution) (lpOutput, *report) {
	output := lpOutput{Status: solution.Status}
	human := new(report)
	sense := "minimise"
	if p.Maximise {
		sense = "maximise"
	}
	human.add("program", "%s; variables: %d, constraints: %d", sense, len(p.Variables), len(p.Constraints))
	human.add("status", "%s", solution.Status)
	if solution.Status == exactlp.Optimal {
		output.Objective = solution.Objective.RatString()
		human.add("objective", "%s", brief(solution.Objective))
	}
	if solution.Status == exactlp.Infeasible {
		describeCrossedBounds(human, p)
	}
	if f.values {
		variable := func(j int) string { return p.Variables[j].Name }
		constraint := func(i int) string { return p.Constraints[i].Name }
		output.Primal = listNonzeros(human, "point", solution.Primal, variable)
		output.Dual = listNonzeros(human, "shadow prices", solution.Dual, constraint)
		output.Farkas = listNonzeros(human, "Farkas vector", solution.Farkas, constraint)
		output.Ray = listNonzeros(human, "ray", solution.Ray, variable)
	}
	if f.certificate != "" {
		human.add("certificate", "%s", f.certificate)
	}
	return output, human
}

// describeCrossedBounds names a cause of infeasibility that no Farkas vector shows.
func describeCrossedBounds(human *report, p exactlp.Problem) {
	for _, v := range p.Variables {
		b := v.Bounds
		if b.Lower != nil && b.Upper != nil && b.Lower.Cmp(b.Upper) > 0 {
			human.add("", "the lower bound of %s, %s, is above its upper bound, %s", v.Name, shortNumber(b.Lower), shortNumber(b.Upper))
			return
		}
	}
}

// listNonzeros adds a vector's nonzero entries to the report, and returns them by name.
func listNonzeros(human *report, label string, v rational.Vector, name func(int) string) map[string]string {
	if v == nil {
		return nil
	}
	entries := map[string]string{}
	for k, x := range v {
		if x.Sign() != 0 {
			entries[name(k)] = x.RatString()
			human.add(label, "%s = %s", name(k), fraction(x))
			label = ""
		}
	}
	if len(entries) == 0 {
		human.add(label, "all zero")
	}
	return entries
}
