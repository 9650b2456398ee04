package atomfile

import (
	"errors"
	"fmt"
	"strings"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// polytope reads the content of a file in any format.
func (f *file) polytope(content string) (*Data, error) {
	f.checkSize = f.options.checkAtoms
	found, err := f.parse(content)
	if err != nil {
		return nil, err
	}
	if err := f.checkOptions(found.format); err != nil {
		return nil, err
	}
	switch {
	case found.matrix != nil:
		return f.fromMatrix(found.matrix)
	case found.polyhedron != nil:
		return f.fromPolyhedron(found.polyhedron)
	case found.format == programFormat:
		return f.fromProgram(found.program)
	}
	return f.fromDescription(found.description)
}

func (f *file) fromMatrix(g *table.Grid) (*Data, error) {
	count, coordinates := g.Size()
	if f.options.Columns {
		count, coordinates = coordinates, count
	}
	if err := checkAtomCount(count); err != nil {
		return nil, err
	}
	rows, err := f.numbers(g, true)
	switch {
	case err != nil:
		return nil, err
	case f.options.Columns:
		rows = rows.Transpose()
	case coordinates > count:
		f.remarks.Add("the matrix is %d×%d and each row is read as an atom; if the atoms are the columns, pass --columns", count, coordinates)
	}
	return &Data{Rows: rows}, nil
}

// checkAtoms is the [sizeCheck] of a matrix of atoms.
func (o Options) checkAtoms(rows, columns int) error {
	if o.Columns {
		return checkAtomCount(columns)
	}
	return checkAtomCount(rows)
}

func checkAtomCount(count int) error {
	if count > table.MaxAtoms {
		return fmt.Errorf("%d atoms are past the limit of %d", count, table.MaxAtoms)
	}
	return nil
}

func (f *file) fromPolyhedron(p *polyhedron.Polyhedron) (*Data, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	if p.Meaning == polyhedron.Inequalities {
		return f.fromInequalities(p)
	}
	values, err := f.numbers(&p.Grid, true)
	if err != nil {
		return nil, err
	}
	points, err := p.Points(values)
	return &Data{Rows: points}, err
}

func (f *file) fromInequalities(p *polyhedron.Polyhedron) (*Data, error) {
	line := p.Rows[0].Line
	if err := checkVariables(len(p.Rows[0].Cells) - 1); err != nil {
		return nil, textfile.ErrorAt(line, "%w", err)
	}
	values, err := f.numbers(&p.Grid, true)
	if err != nil {
		return nil, err
	}
	polytope, err := f.System(p.System(values))
	switch {
	case errors.Is(err, faces.ErrEmpty):
		return nil, textfile.ErrorAt(line, "%w: no point satisfies the inequalities that start here", err)
	case errors.Is(err, faces.ErrUnbounded):
		return nil, textfile.ErrorAt(line, "%w: the inequalities that start here do not enclose a polytope", err)
	case err != nil:
		return nil, textfile.ErrorAt(line, "%w", err)
	}
	f.remarks.Add("the rows are inequalities; the atoms are their %s", verticesText(polytope))
	return &Data{Shape: polytope}, nil
}

// fromProgram reads the feasible region of an MPS or LP file.
func (f *file) fromProgram(text string) (*Data, error) {
	model, err := lpfile.Parse(f.ctx, Name(f.path), text, lpfile.Options{MPS: f.options.MPS})
	if err != nil {
		return nil, namedError{err}
	}
	region, err := model.Region()
	if err != nil {
		return nil, err
	}
	for _, note := range region.Notes {
		f.remarks.Add("%s", strings.TrimPrefix(note, Name(f.path)+": "))
	}
	polytope, err := f.System(region.Inequalities, region.Equations)
	switch {
	case errors.Is(err, faces.ErrEmpty):
		return nil, fmt.Errorf("%w: this linear program is infeasible", err)
	case errors.Is(err, faces.ErrUnbounded):
		return nil, fmt.Errorf("%w: the feasible region of this linear program is no polytope", err)
	case err != nil:
		return nil, err
	}
	f.remarks.Add("the atoms are the region's %s", verticesText(polytope))
	return &Data{Shape: polytope}, nil
}

// System returns the polytope of rows (b, a), which stand for b + ⟨a,x⟩ ≥ 0 or = 0.
func (f *file) System(inequalities, equations rational.Matrix) (shape.Shape, error) {
	if len(inequalities)+len(equations) == 0 {
		return nil, faces.ErrUnbounded
	}
	if err := checkVariables(max(inequalities.Columns(), equations.Columns()) - 1); err != nil {
		return nil, err
	}
	if f.options.OracleOnly {
		return shape.FromInequalitiesForOracle(f.ctx, inequalities, equations)
	}
	return shape.FromInequalities(f.ctx, inequalities, equations)
}

func checkVariables(count int) error {
	if count > table.MaxVariables {
		return fmt.Errorf("past the limit of %d variables in a system of inequalities", table.MaxVariables)
	}
	return nil
}

func verticesText(polytope shape.Shape) string {
	count := polytope.Count()
	if count == nil || !count.IsInt64() {
		return "vertices, which are not listed"
	}
	return count.String() + " vertices, in lexicographic order"
}
