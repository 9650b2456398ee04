package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

type phiCommand struct {
	input            inputFlags
	search           searchFlags
	point            vectorFlag
	atLeast, compare lengthFlag
	shard            *verify.Shard
	walk, bounds     bool

	metricPath, certPath, checkpointPath, plotPath string
}

func newPhiCommand() *cobra.Command {
	var c phiCommand
	cmd := &cobra.Command{
		Use:   "phi INPUT",
		Short: "Compute the facial distance (pyramidal width) of a polytope",
		Long: `Compute Φ, the least distance from a proper face of conv(INPUT) to the hull of
the other atoms, exactly. INPUT is a file with one atom per row, - for standard
input, a family such as cube:1000 or hypersimplex:200,5, a JSON description, or a
system of inequalities. A proved rule gives Φ where one applies, and otherwise a
walk over the faces does.

A time limit, Ctrl-C or SIGTERM ends the run with proved bounds and exit status 3.
So does a polytope whose bounds no method brings together, except under --bounds.`,
		Example: `  verify phi atoms.csv --cert phi.json
  verify phi cube:1000 --at-least 'sqrt(1/1000)'
  verify phi cut:7 --time-limit 30s --checkpoint cut.checkpoint`,
		Args: exactly("INPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.input.register(cmd)
	c.search.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.certPath, "cert", "", "write a certificate to `FILE`, gzipped if it ends in .gz")
	flags.BoolVar(&c.walk, "walk", false, "visit the faces even where a rule applies")
	flags.BoolVar(&c.bounds, "bounds", false, "do only what is quick, and accept bounds as the answer")
	flags.Var(&c.atLeast, "at-least", "prove Φ ≥ X or show a face that refutes it; X is a number or sqrt(number)")
	flags.Var(&c.compare, "compare", "say how far the length X is from Φ")
	flags.StringVar(&c.metricPath, "metric", "", "measure ‖d‖² = dᵀMd with the matrix M in `FILE`")
	flags.Var(&c.point, "point", "use only the faces of the smallest face that holds this point (Theorem 3)")
	flags.StringVar(&c.checkpointPath, "checkpoint", "", "walk the faces, save progress in `FILE`, and resume from it")
	flags.StringVar(&c.plotPath, "plot", "", "draw the polytope, of dimension up to 3, in `FILE` (.svg, .png or .pdf)")
	flags.Func("shard", "do share `I/N`, with I from 0, and write the part to the --cert file", setShard(&c.shard))
	return cmd
}

func (c *phiCommand) run(cmd *cobra.Command, source string) error {
	data, metric, err := c.read(cmd, source)
	if err != nil {
		return err
	}
	if c.shard != nil {
		return c.runShard(cmd, data, metric)
	}
	picture, err := c.preparePlot(data.Rows, metric)
	if err != nil {
		return err
	}
	result, err := c.solve(cmd, data, metric)
	if result == nil {
		return fmt.Errorf("%s: %w", data.Name, err)
	}
	watchdog.dismiss()
	c.input.advise(cmd, data, result)
	if c.search.noSymmetry && result.Rule != "" {
		note(cmd, "Φ comes from a rule, so --no-symmetry counts only for factors that are walked")
	}
	answer := newPhiAnswer(result)
	if c.bounds {
		answer.showBounds(err == nil)
	}
	answer.explain(err)
	answer.judge(c.atLeast, c.compare)
	// The answer comes first, so that a picture that fails cannot cost it.
	outcome := answer.deliver(cmd, c.certPath)
	if picture == nil {
		return outcome
	}
	if result.Squared != nil {
		err = c.writePlot(cmd.Context(), picture, result)
		if !isInterruption(err) {
			return cmp.Or(err, outcome)
		}
		outcome = exitStopped // not err, which would add a second JSON object to the answer
	}
	note(cmd, "%s is not drawn, as the run was stopped", c.plotPath)
	return outcome
}

// read refuses flags and outputs that cannot work, and reads INPUT and the metric.
func (c *phiCommand) read(cmd *cobra.Command, source string) (*atomfile.Data, rational.Matrix, error) {
	if err := refuseTogether(cmd, "shard", "at-least", "compare", "plot", "bounds"); err != nil {
		return nil, nil, err
	}
	if c.shard != nil && c.certPath == "" {
		return nil, nil, errors.New("--shard needs --cert FILE for its part")
	}
	outputs := []string{c.certPath, c.checkpointPath, c.plotPath}
	if err := probeOutputs([]string{source, c.metricPath}, outputs...); err != nil {
		return nil, nil, err
	}
	readInput := c.input.readPolytope
	if c.shard != nil || c.plotPath != "" {
		readInput = c.input.readAtoms
	}
	data, err := readInput(cmd, source)
	if err != nil {
		return nil, nil, err
	}
	// A description can name further files.
	if err := probeOutputs(data.Paths, outputs...); err != nil {
		return nil, nil, err
	}
	metric, err := c.input.readMetric(cmd, c.metricPath, data.Coordinates())
	return data, metric, err
}

func (c *phiCommand) start(cmd *cobra.Command, metric rational.Matrix) (context.Context, verify.Options, func()) {
	ctx, options, finish := c.search.start(cmd)
	options.Metric = metric
	options.Point = c.point.Vector
	options.Checkpoint = c.checkpointPath
	options.Walk = c.walk
	options.Bounds = c.bounds
	return ctx, options, finish
}

func (c *phiCommand) solve(cmd *cobra.Command, data *atomfile.Data, metric rational.Matrix) (*verify.Result, error) {
	ctx, options, finish := c.start(cmd, metric)
	defer finish()
	if data.Shape != nil {
		return verify.PhiOf(ctx, data.Shape, options)
	}
	return verify.Phi(ctx, data.Rows, options)
}

// preparePlot refuses, before the search, a picture that cannot be drawn.
func (c *phiCommand) preparePlot(atoms, metric rational.Matrix) (*figure.Polytope, error) {
	if c.plotPath == "" {
		return nil, nil
	}
	if err := figure.CheckName(c.plotPath); err != nil {
		return nil, err
	}
	return figure.NewPolytope(atoms, metric)
}

func (c *phiCommand) writePlot(ctx context.Context, picture *figure.Polytope, result *verify.Result) error {
	title := quantityName(result) + " = " + rational.SqrtDecimal(result.Squared, 6)
	plot, err := picture.Plot(ctx, title, result.Face, result.Near, result.Far)
	if err != nil {
		return err
	}
	return writeFile(c.plotPath, func(w io.Writer) error { return figure.Render(w, plot, c.plotPath) })
}

func (c *phiCommand) runShard(cmd *cobra.Command, data *atomfile.Data, metric rational.Matrix) error {
	ctx, options, finish := c.start(cmd, metric)
	options.Source = data.Shape
	part, err := verify.PhiShard(ctx, data.Rows, options, *c.shard)
	finish()
	if err != nil {
		return err
	}
	if err := writeFile(c.certPath, part.Write); err != nil {
		return err
	}
	var r report
	r.add("part", "shard %s is in %s; join the parts with verify merge", c.shard, c.certPath)
	return emit(cmd, map[string]int{"shard": c.shard.Index, "shards": c.shard.Count}, &r)
}
