package atomfile

import (
	"context"
	"errors"
	"math/big"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// atoms returns the atoms that a grid describes.
func (g *grid) atoms(ctx context.Context, exactBinary bool) (*Data, error) {
	switch {
	case len(g.rows) == 0 && g.meaning == generators:
		return nil, errors.New("the polyhedron is empty: no points are listed")
	case len(g.rows) == 0 && g.meaning == inequalities:
		return nil, errors.New("the polyhedron is unbounded: no inequalities are listed")
	}
	rows, rounding, err := g.numbers(exactBinary)
	switch {
	case err != nil || g.meaning == coordinates:
	case rows.Columns() < 2:
		err = errorAt(g.rows[0].Line, "a homogeneous row needs at least two entries")
	case g.meaning == generators:
		rows, err = g.points(rows)
	default:
		rows, err = g.vertices(ctx, rows)
	}
	if err != nil {
		return nil, err
	}
	return &Data{Rows: rows, Notes: g.notes, Rounding: rounding, oriented: g.meaning != coordinates}, nil
}

func (g *grid) points(rows rational.Matrix) (points rational.Matrix, err error) {
	one := big.NewRat(1, 1)
	for i, row := range rows {
		switch line := g.rows[i].Line; {
		case row.IsZero(): // a ray of length 0 adds nothing
		case g.linear[i]:
			return nil, errorAt(line, "the polyhedron is unbounded: this row is a linearity, so it spans a line")
		case row[0].Sign() == 0:
			return nil, errorAt(line, "the polyhedron is unbounded: this row starts with 0, so it is a ray")
		case row[0].Sign() < 0:
			return nil, errorAt(line, "the row starts with a negative number, so it is neither a point nor a ray")
		case row[0].Cmp(one) == 0:
			points = append(points, row[1:])
		default:
			points = append(points, row[1:].Scale(new(big.Rat).Inv(row[0])))
		}
	}
	if len(points) == 0 {
		return nil, errors.New("the polyhedron is empty: no points are listed")
	}
	return points, nil
}

func (g *grid) vertices(ctx context.Context, rows rational.Matrix) (rational.Matrix, error) {
	if rows.Columns() > maxVariables+1 {
		return nil, pastLimit(g.rows[0].Line, maxVariables, "variables in a system of inequalities")
	}
	var bounds, equations rational.Matrix
	for i, row := range rows {
		if g.linear[i] {
			equations = append(equations, row)
		} else {
			bounds = append(bounds, row)
		}
	}
	if g.nonnegative {
		bounds = append(bounds, rational.Identity(rows.Columns())[1:]...)
	}
	vertices, err := faces.Vertices(ctx, bounds, equations)
	switch {
	case errors.Is(err, faces.ErrEmpty):
		return nil, errorAt(g.rows[0].Line, "%w: no point satisfies the inequalities that start here", err)
	case errors.Is(err, faces.ErrUnbounded):
		return nil, errorAt(g.rows[0].Line, "%w: the inequalities that start here do not enclose a polytope", err)
	case err != nil:
		return nil, errorAt(g.rows[0].Line, "%w", err)
	}
	g.notes.add("the rows are inequalities; the atoms are their %d vertices, in lexicographic order", len(vertices))
	return vertices, nil
}
