package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
)

type facesCommand struct {
	input   inputFlags
	jobs    jobsFlag
	list    bool
	outPath string
}

func newFacesCommand() *cobra.Command {
	var c facesCommand
	cmd := &cobra.Command{
		Use:   "faces INPUT",
		Short: "Find the vertices, facets and faces of a polytope",
		Long: `Print the dimension, the f-vector, the vertices and the facets of conv(INPUT).
The f-vector counts the proper faces of each dimension, vertices first.

--out writes the facets (FILE.ine) or the vertices (FILE.ext) for cddlib and lrs.
The file is written before the faces are counted, which can take much longer.`,
		Example: `  verify faces cube:3 --list
  verify faces atoms.csv --out facets.ine
  verify faces facets.ine --out vertices.ext`,
		Args: exactly("INPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.input.register(cmd)
	c.jobs.register(cmd)
	cmd.Flags().BoolVar(&c.list, "list", false, "list every vertex, facet and face")
	cmd.Flags().StringVar(&c.outPath, "out", "", "write the facets or the vertices to `FILE`, ending in .ine or .ext")
	return cmd
}

func (c *facesCommand) outFormat() string {
	return strings.ToLower(filepath.Ext(strings.TrimSuffix(c.outPath, ".gz")))
}

func (c *facesCommand) run(cmd *cobra.Command, source string) error {
	if format := c.outFormat(); c.outPath != "" && format != ".ine" && format != ".ext" {
		return fmt.Errorf("cannot write %s: the name must end in .ine for facets or .ext for vertices", c.outPath)
	}
	if err := probeOutputs([]string{source}, c.outPath); err != nil {
		return err
	}
	data, err := c.input.readAtoms(cmd, source)
	if err != nil {
		return err
	}
	polytope, err := faces.New(cmd.Context(), data.Rows)
	if err != nil {
		return fmt.Errorf("%s: %w", atomfile.Name(source), err)
	}
	h := newHullAnswer(data.Rows, polytope)
	if c.outPath != "" {
		write := h.writeIne
		if c.outFormat() == ".ext" {
			write = h.writeExt
		}
		if err := writeFile(c.outPath, write); err != nil {
			return err
		}
	}
	if h.fVector, err = polytope.FVector(cmd.Context()); err != nil {
		return err
	}
	if c.list {
		return listFaces(cmd, h, polytope)
	}
	const mostShown = 20
	return emit(cmd, h.object(), h.report(mostShown))
}

// A hullAnswer is what verify faces knows without listing the faces.
type hullAnswer struct {
	atoms     rational.Matrix
	vertices  []int
	facets    []faces.Facet
	equations []faces.Equation
	fVector   []*big.Int
}

func newHullAnswer(atoms rational.Matrix, polytope *faces.Polytope) *hullAnswer {
	h := &hullAnswer{atoms: atoms, vertices: polytope.Vertices(), facets: polytope.Facets(), equations: polytope.Equations()}
	slices.SortFunc(h.facets, func(a, b faces.Facet) int { return slices.Compare(a.Atoms, b.Atoms) })
	for i, e := range h.equations { // x1 + x2 = 1 reads better than -x1 - x2 = -1
		if e.Normal[slices.IndexFunc(e.Normal, func(x *big.Rat) bool { return x.Sign() != 0 })].Sign() < 0 {
			h.equations[i] = faces.Equation{Normal: e.Normal.Scale(big.NewRat(-1, 1)), Offset: new(big.Rat).Neg(e.Offset)}
		}
	}
	return h
}

func (h *hullAnswer) writeExt(w io.Writer) error {
	return atomfile.WriteExt(w, h.atoms.Rows(h.vertices))
}

func (h *hullAnswer) writeIne(w io.Writer) error {
	row := func(normal rational.Vector, offset *big.Rat) rational.Vector {
		return slices.Concat(rational.Vector{new(big.Rat).Neg(offset)}, normal)
	}
	var inequalities, equations rational.Matrix
	for _, f := range h.facets {
		inequalities = append(inequalities, row(f.Normal, f.Offset))
	}
	for _, e := range h.equations {
		equations = append(equations, row(e.Normal, e.Offset))
	}
	return atomfile.WriteIne(w, inequalities, equations)
}

func (h *hullAnswer) object() any {
	type plane struct {
		Normal []string `json:"normal"`
		Offset string   `json:"offset"`
		Atoms  []int    `json:"atoms,omitempty"`
	}
	facets, equations := []plane{}, []plane{}
	for _, f := range h.facets {
		facets = append(facets, plane{f.Normal.Strings(), f.Offset.RatString(), fromOne(f.Atoms)})
	}
	for _, e := range h.equations {
		equations = append(equations, plane{Normal: e.Normal.Strings(), Offset: e.Offset.RatString()})
	}
	return struct {
		Atoms        int        `json:"atoms"`
		Coordinates  int        `json:"coordinates"`
		Dimension    int        `json:"dimension"`
		FVector      []*big.Int `json:"f_vector"`
		Vertices     []int      `json:"vertices"`
		VertexPoints [][]string `json:"vertex_points"`
		Equations    []plane    `json:"equations"`
		Facets       []plane    `json:"facets"`
	}{
		len(h.atoms), h.atoms.Columns(), len(h.fVector), h.fVector,
		fromOne(h.vertices), h.atoms.Rows(h.vertices).Strings(), equations, facets,
	}
}

// report shows at most the given number of vertices, of equations and of facets.
func (h *hullAnswer) report(most int) *report {
	var r report
	r.add("input", "%d atoms in R^%d, dimension %d", len(h.atoms), h.atoms.Columns(), len(h.fVector))
	total := new(big.Int)
	for _, count := range h.fVector {
		total.Add(total, count)
	}
	r.add("f-vector", "%s (%d proper faces)", strings.Trim(fmt.Sprint(h.fVector), "[]"), total)
	section := func(label string, count int, line func(i int) string) {
		for i := range min(count, most) {
			r.add(label, "%s", line(i))
			label = ""
		}
		if count > most {
			r.add("", "and %d more, which --list shows", count-most)
		}
	}
	section("vertices", len(h.vertices), func(i int) string {
		return fmt.Sprintf("atom %d: %s", h.vertices[i]+1, h.atoms[h.vertices[i]])
	})
	section("equations", len(h.equations), func(i int) string {
		return linearForm(h.equations[i].Normal) + " = " + h.equations[i].Offset.RatString()
	})
	section("facets", len(h.facets), func(i int) string {
		f := h.facets[i]
		return fmt.Sprintf("%s ≥ %s on %s", linearForm(f.Normal), f.Offset.RatString(), listAtoms(f.Atoms))
	})
	return &r
}

// linearForm writes ⟨coefficients, x⟩ as "x1 - 2 x3".
func linearForm(coefficients rational.Vector) string {
	var text strings.Builder
	for i, c := range coefficients {
		size, negative := strings.CutPrefix(c.RatString(), "-")
		switch {
		case c.Sign() == 0:
			continue
		case negative && text.Len() == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		if size != "1" {
			text.WriteString(size + " ")
		}
		fmt.Fprintf(&text, "x%d", i+1)
	}
	return text.String()
}

// listFaces prints the answer and then each face as it is found, since there may
// be too many to hold.
func listFaces(cmd *cobra.Command, h *hullAnswer, polytope *faces.Polytope) error {
	r := h.report(len(h.atoms) + h.atoms.Columns() + len(h.facets))
	r.add("faces", "by dimension and atoms, depth first")
	opening, line, between, separator, closing := r.String(), "  %d: %s\n", "", " ", ""
	if asJSON, _ := cmd.Flags().GetBool("json"); asJSON {
		object, err := json.Marshal(h.object())
		if err != nil {
			return err
		}
		opening = string(bytes.TrimSuffix(object, []byte("}"))) + `,"faces":[`
		line, between, separator, closing = `{"dimension":%d,"atoms":[%s]}`, ",", ",", "]}\n"
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	before := opening
	for face := range polytope.Faces() {
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		atoms := strings.ReplaceAll(strings.Trim(fmt.Sprint(fromOne(face.Atoms)), "[]"), " ", separator)
		if _, err := fmt.Fprintf(out, "%s"+line, before, face.Dimension, atoms); err != nil {
			break // Flush reports it
		}
		before = between
	}
	fmt.Fprint(out, closing)
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}
