package atomfile

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/polycond/rational"
)

// WriteExt writes points as a V-representation that cddlib and lrs read.
func WriteExt(w io.Writer, points rational.Matrix) error {
	rows := make(rational.Matrix, len(points))
	for i, point := range points {
		rows[i] = slices.Concat(rational.Ints(1), point)
	}
	return writeCdd(w, "V-representation", rows, 0)
}

// WriteIne writes an H-representation that cddlib and lrs read. A row (b, a)
// stands for b + ⟨a,x⟩ ≥ 0, or = 0 among the equations.
func WriteIne(w io.Writer, inequalities, equations rational.Matrix) error {
	return writeCdd(w, "H-representation", slices.Concat(equations, inequalities), len(equations))
}

// writeCdd writes a fixed name, since cddlib finds keywords even inside comments.
func writeCdd(w io.Writer, representation string, rows rational.Matrix, linearities int) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "polytope\n%s\n", representation)
	if linearities > 0 {
		fmt.Fprint(out, "linearity ", linearities)
		for i := range linearities {
			fmt.Fprint(out, " ", i+1)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "begin\n%d %d rational\n", len(rows), rows.Columns())
	for _, row := range rows {
		fmt.Fprintln(out, strings.Join(row.Strings(), " "))
	}
	fmt.Fprintln(out, "end")
	return out.Flush()
}
