package main

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

type measuresFlags struct {
	input                  inputFlags
	point, direction, x, z vectorFlag
	anchors                string
	byDefinition           bool
	jobs                   jobsFlag
}

func newMeasuresCommand() *cobra.Command {
	var f measuresFlags
	cmd := &cobra.Command{
		Use:   "measures INPUT",
		Short: "Compute every condition measure of a polytope, each by its own method",
		Long: `Compute the facial distance, the pyramidal width, the vertex-facet distance and
the diameter exactly, each from its own definition. Flags add the measures that
belong to a point, a direction or a pair of weight vectors.

The definitions of the pyramidal and restricted widths take exponential time.
On a large input a theorem or a bound takes their place, and the output says so.`,
		Example: `  verify measures cube:3
  verify measures cube:2 --point 1/2,1/2 --direction 1,2
  verify measures cube:2 --x 1/6,1/3,0,1/2 --z 1/2,0,0,1/2`,
		Args: exactly("INPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.input.register(cmd)
	flags := cmd.Flags()
	flags.Var(&f.point, "point", "add the localised bound and the restricted width about the point `U`")
	flags.StringVar(&f.anchors, "anchors", "", "add the localised bound and Φ(A,Z), where AZ is the hull of the points in `FILE`")
	flags.Var(&f.direction, "direction", "add the pyramidal directional width along `R`, at --point")
	flags.Var(&f.x, "x", "add Φ(A,x,z) for the convex weights `X`, one for each atom")
	flags.Var(&f.z, "z", "the convex weights `Z` of the anchor, with --x")
	flags.BoolVar(&f.byDefinition, "by-definition", false, "follow every definition, however long it takes")
	f.jobs.register(cmd)
	return cmd
}

func (f *measuresFlags) run(cmd *cobra.Command, source string) error {
	if err := refuseTogether(cmd, "point", "anchors"); err != nil {
		return err
	}
	if (f.x.Vector == nil) != (f.z.Vector == nil) {
		return errors.New("--x and --z need each other")
	}
	if f.direction.Vector != nil && f.point.Vector == nil {
		return errors.New("--direction needs --point")
	}
	atoms, err := f.input.readPolytope(cmd, source)
	if err != nil {
		return err
	}
	if err := listForMeasures(atoms); err != nil {
		return fmt.Errorf("%w\nverify phi gives Φ and the diameter without a list", err)
	}
	anchors, err := f.readAnchors(cmd)
	if err != nil {
		return err
	}
	options := verify.MeasuresOptions{
		Anchors:      anchors,
		Direction:    f.direction.Vector,
		X:            f.x.Vector,
		Z:            f.z.Vector,
		ByDefinition: f.byDefinition,
		Jobs:         int(f.jobs),
		Source:       atoms.Shape,
		Begin:        func(measure string) { phase(cmd, measure) },
	}
	measures, err := verify.AllMeasures(cmd.Context(), atoms.Rows, options)
	if err != nil {
		return err
	}
	f.input.advise(cmd, atoms, measures.Phi)
	out := measuresOutput{object: map[string]any{"atoms": len(atoms.Rows), "dimension": measures.Phi.Dimension}}
	out.human.add("input", "%d atoms in R^%d, dimension %d", len(atoms.Rows), atoms.Rows.Columns(), measures.Phi.Dimension)
	out.describe(measures, f.anchors != "")
	return emit(cmd, out.object, &out.human)
}

// listForMeasures lists a described polytope, unless its atoms or its facets are too many.
func listForMeasures(atoms *atomfile.Data) error {
	if err := atoms.List(); err != nil {
		return fmt.Errorf("these measures need the list of atoms, but %w", err)
	}
	const mostAxes = 24
	if axes := largestL1Ball(atoms.Shape); axes > mostAxes {
		return fmt.Errorf("these measures need the list of facets, but %s has at least 2^%d, past the limit of 2^%d", atoms.Name, axes, mostAxes)
	}
	return nil
}

// largestL1Ball returns the dimension of the largest l1 ball among a shape's factors, or 0.
// That is the one description with few atoms and a vast number of facets.
func largestL1Ball(s shape.Shape) int {
	largest := 0
	switch s := s.(type) {
	case *shape.L1Ball:
		largest = s.Coordinates()
	case *shape.Moved:
		largest = largestL1Ball(s.Original())
	case *shape.Product:
		for _, factor := range s.Factors() {
			largest = max(largest, largestL1Ball(factor))
		}
	}
	return largest
}

func (f *measuresFlags) readAnchors(cmd *cobra.Command) (rational.Matrix, error) {
	if f.point.Vector != nil {
		return rational.Matrix{f.point.Vector}, nil
	}
	if !cmd.Flags().Changed("anchors") {
		return nil, nil
	}
	// The anchors are laid out as the atoms are, but have their own headings.
	given := f.input.options
	data, err := atomfile.Matrix(cmd.Context(), f.anchors, atomfile.Options{Decimal: given.Decimal, ExactBinary: given.ExactBinary})
	if err != nil {
		return nil, err
	}
	printNotes(cmd, data.Notes)
	if given.Columns {
		return data.Rows.Transpose(), nil
	}
	return data.Rows, nil
}

// measuresOutput builds both forms of the result together.
type measuresOutput struct {
	object map[string]any
	human  report
}

func (o *measuresOutput) describe(m *verify.Measures, severalAnchors bool) {
	o.addLength("facial distance Φ", "phi", m.Phi.Squared)
	o.addMeasurement("pyramidal width", "pyramidal_width", m.PyramidalWidth)
	o.addLength("vertex-facet distance", "vertex_facet_distance", m.VertexFacetDistanceSquared)
	o.addLength("diameter", "diameter", m.Phi.DiameterSquared)
	if m.LocalPhi != nil {
		o.addLength("localised bound", "local_phi", m.LocalPhi.Squared)
		if severalAnchors {
			o.addMeasurement("Φ(A,Z)", "anchored_phi", m.AnchoredPhi)
		} else {
			o.addMeasurement("restricted width", "restricted_width", m.AnchoredPhi)
		}
	}
	if m.DirectionalWidthSquared != nil {
		o.addLength("directional width", "directional_width", m.DirectionalWidthSquared)
	}
	if m.Pair != nil {
		o.addLength("Φ(A,x,z)", "pair_phi", m.Pair.Squared)
		o.human.add("", "the segment from %s to %s", briefPoint(m.Pair.V), briefPoint(m.Pair.U))
		o.human.add("", "p along %s", briefPoint(m.Pair.P))
		o.object["pair_p"] = m.Pair.P.Strings()
		o.object["pair_segment"] = rational.Matrix{m.Pair.V, m.Pair.U}.Strings()
		o.addLength("within the face of Az", "pair_face_phi", m.PairOnFace.Squared)
	}
}

func (o *measuresOutput) addLength(label, key string, squared *big.Rat) {
	o.object[key+"_squared"] = squared.RatString()
	o.human.add(label, "%s", briefLength(squared))
}

var sourceTexts = map[verify.Source]string{
	verify.FromDefinition:    "from its definition",
	verify.FromTheorem2:      "equal to Φ by Theorem 2",
	verify.FromTheorem3:      "equal to Theorem 3's bound, as the anchors span a whole face",
	verify.FromTheorem3Bound: "only Theorem 3's lower bound",
}

// addMeasurement gives a mere bound another key, so that no script takes it for the value.
func (o *measuresOutput) addMeasurement(label, key string, m *verify.Measurement) {
	o.object[key+"_source"] = m.Source
	if m.Source == verify.FromTheorem3Bound {
		o.object[key+"_lower_squared"] = m.Squared.RatString()
		o.human.add(label, "at least %s", briefLength(m.Squared))
	} else {
		o.addLength(label, key, m.Squared)
	}
	if m.Source == verify.FromDefinition {
		o.human.add("", "%s", sourceTexts[m.Source])
	} else {
		o.human.add("", "%s; the definition is too costly here (--by-definition insists)", sourceTexts[m.Source])
	}
}
