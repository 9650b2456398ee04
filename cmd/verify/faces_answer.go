package main

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
)

// A hullAnswer is what verify faces knows without listing the faces.
type hullAnswer struct {
	atoms     rational.Matrix
	dimension int
	vertices  []int
	facets    []faces.Facet
	equations []faces.Equation
	fVector   []*big.Int // nil if the faces are not counted
	stopped   bool       // while they were being counted
}

func newHullAnswer(atoms rational.Matrix, polytope *faces.Polytope) *hullAnswer {
	h := &hullAnswer{
		atoms:     atoms,
		dimension: polytope.Dimension(),
		vertices:  polytope.Vertices(),
		facets:    polytope.Facets(),
	}
	slices.SortFunc(h.facets, func(a, b faces.Facet) int { return slices.Compare(a.Atoms, b.Atoms) })
	for _, e := range polytope.Equations() {
		h.equations = append(h.equations, withPositiveLead(e))
	}
	return h
}

// withPositiveLead turns -x1 - x2 = -1 into x1 + x2 = 1.
func withPositiveLead(e faces.Equation) faces.Equation {
	lead := slices.IndexFunc(e.Normal, func(x *big.Rat) bool { return x.Sign() != 0 })
	if e.Normal[lead].Sign() > 0 {
		return e
	}
	return faces.Equation{Normal: e.Normal.Scale(big.NewRat(-1, 1)), Offset: new(big.Rat).Neg(e.Offset)}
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

type hullObject struct {
	Atoms        int           `json:"atoms"`
	Coordinates  int           `json:"coordinates"`
	Dimension    int           `json:"dimension"`
	FVector      []*big.Int    `json:"f_vector,omitempty"`
	Vertices     []int         `json:"vertices"`
	VertexPoints [][]string    `json:"vertex_points"`
	Equations    []planeObject `json:"equations"`
	Facets       []planeObject `json:"facets"`
	Stopped      bool          `json:"stopped,omitempty"`
}

type planeObject struct {
	Normal []string `json:"normal"`
	Offset string   `json:"offset"`
	Atoms  []int    `json:"atoms,omitempty"`
}

func (h *hullAnswer) object() hullObject {
	object := hullObject{
		Atoms:        len(h.atoms),
		Coordinates:  h.atoms.Columns(),
		Dimension:    h.dimension,
		FVector:      h.fVector,
		Vertices:     fromOne(h.vertices),
		VertexPoints: h.atoms.Rows(h.vertices).Strings(),
		Equations:    make([]planeObject, len(h.equations)),
		Facets:       make([]planeObject, len(h.facets)),
		Stopped:      h.stopped,
	}
	for i, e := range h.equations {
		object.Equations[i] = planeObject{Normal: e.Normal.Strings(), Offset: e.Offset.RatString()}
	}
	for i, f := range h.facets {
		object.Facets[i] = planeObject{Normal: f.Normal.Strings(), Offset: f.Offset.RatString(), Atoms: fromOne(f.Atoms)}
	}
	return object
}

// report shows at most the given number of vertices, of equations and of facets.
func (h *hullAnswer) report(most int) *report {
	var r report
	r.add("input", "%d atoms in R^%d, dimension %d", len(h.atoms), h.atoms.Columns(), h.dimension)
	h.reportCounts(&r)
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

func (h *hullAnswer) reportCounts(r *report) {
	if h.fVector == nil {
		r.add("counts", "%d vertices and %d facets", len(h.vertices), len(h.facets))
		return
	}
	total := new(big.Int)
	for _, count := range h.fVector {
		total.Add(total, count)
	}
	r.add("f-vector", "%s (%d proper faces)", strings.Trim(fmt.Sprint(h.fVector), "[]"), total)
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
