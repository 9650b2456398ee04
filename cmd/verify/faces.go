package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/shape"
)

type facesCommand struct {
	input   inputFlags
	jobs    jobsFlag
	list    bool
	noCount bool
	outPath string
}

func newFacesCommand() *cobra.Command {
	var c facesCommand
	cmd := &cobra.Command{
		Use:   "faces INPUT",
		Short: "Find the vertices, facets and faces of a polytope",
		Long: `Print the dimension, the f-vector, the vertices and the facets of conv(INPUT).
The f-vector counts the proper faces of each dimension, vertices first.
Counting can take far longer than the rest, and --no-count leaves it out.

--out writes the facets (FILE.ine) or the vertices (FILE.ext) for cddlib and lrs.
The file is written before the faces are counted.`,
		Example: `  verify faces cube:3 --list
  verify faces atoms.csv --out facets.ine
  verify faces facets.ine --no-count --out vertices.ext`,
		Args: exactly("INPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.input.register(cmd)
	c.jobs.register(cmd)
	cmd.Flags().BoolVar(&c.list, "list", false, "list every vertex, facet and face")
	cmd.Flags().BoolVar(&c.noCount, "no-count", false, "give the vertices and facets, and neither count nor list the faces")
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
	phase(cmd, "hull")
	inequalities, _ := shape.Inequalities(data.Shape) // the equations are not needed
	polytope, err := faces.NewWithin(cmd.Context(), data.Rows, inequalities)
	if err != nil {
		return fmt.Errorf("%s: %w", atomfile.Name(source), err)
	}
	h := newHullAnswer(data.Rows, polytope)
	c.input.warnOfSlivers(cmd, data, h.facets)
	if err := c.writeOut(h); err != nil {
		return err
	}
	if c.noCount {
		return c.print(cmd, h)
	}
	phase(cmd, "counting the faces")
	h.fVector, err = polytope.FVector(cmd.Context())
	switch {
	case isInterruption(err):
		h.stopped = true
		note(cmd, "stopped before the faces were counted; --no-count leaves that out")
		return cmp.Or(c.print(cmd, h), error(exitStopped))
	case err != nil:
		return err
	case c.list:
		return listFaces(cmd, h, polytope)
	}
	return c.print(cmd, h)
}

func (c *facesCommand) writeOut(h *hullAnswer) error {
	switch c.outFormat() {
	case ".ine":
		return writeFile(c.outPath, h.writeIne)
	case ".ext":
		return writeFile(c.outPath, h.writeExt)
	}
	return nil
}

// print shows the answer without the list of faces.
func (c *facesCommand) print(cmd *cobra.Command, h *hullAnswer) error {
	watchdog.dismiss()
	if wantsJSON(cmd) {
		return emit(cmd, h.object(), nil)
	}
	mostShown := 20
	if c.list {
		mostShown = math.MaxInt
	}
	return emit(cmd, nil, h.report(mostShown))
}

// A listStyle is the text of a list of faces.
type listStyle struct {
	opening      string
	face         string // a format for its dimension and its atoms
	betweenFaces string
	betweenAtoms string
	closing      string
}

func newListStyle(cmd *cobra.Command, h *hullAnswer) (listStyle, error) {
	if !wantsJSON(cmd) {
		r := h.report(math.MaxInt)
		r.add("faces", "by dimension and atoms, depth first")
		return listStyle{opening: r.String(), face: "  %d: %s\n", betweenAtoms: " "}, nil
	}
	object, err := json.Marshal(h.object())
	return listStyle{
		opening:      strings.TrimSuffix(string(object), "}") + `,"faces":[`,
		face:         `{"dimension":%d,"atoms":[%s]}`,
		betweenFaces: ",",
		betweenAtoms: ",",
		closing:      "]}\n",
	}, err
}

// listFaces prints the answer and then each face as it is found, since there may
// be too many to hold.
func listFaces(cmd *cobra.Command, h *hullAnswer, polytope *faces.Polytope) error {
	style, err := newListStyle(cmd, h)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	before := style.opening
	for face := range polytope.Faces() {
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		numbers := strings.Trim(fmt.Sprint(fromOne(face.Atoms)), "[]")
		numbers = strings.ReplaceAll(numbers, " ", style.betweenAtoms)
		if _, err := fmt.Fprintf(out, "%s"+style.face, before, face.Dimension, numbers); err != nil {
			break // Flush reports it
		}
		before = style.betweenFaces
	}
	fmt.Fprint(out, style.closing)
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}
