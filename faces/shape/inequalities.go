package shape

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// FromInequalities returns the shape whose atoms are the vertices of a system, in
// lexicographic order. Rows are as for [faces.Vertices], and so are the errors for a
// system that is empty or unbounded.
//
// Variables that no row links are split into independent blocks before any vertex is
// sought, which gives a [Product]. A block is a [List] or, if it has too many
// vertices, a [System]. A slice of a cube and an assignment problem with that many become
// [Permutations] and [Birkhoff].
func FromInequalities(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
	return fromBlocks(ctx, inequalities, equations, fromBlock)
}

// A blockSolver returns the shape of a system that does not split.
type blockSolver func(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error)

func fromBlocks(ctx context.Context, inequalities, equations rational.Matrix, solve blockSolver) (Shape, error) {
	rows := slices.Concat(inequalities, equations)
	if err := rows.Validate(); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	if err := checkCoordinates(rows.Columns() - 1); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	solveBlock := func(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
		// A shorter list is still searched for, as that gives the order of its atoms.
		if s := standardShape(inequalities, equations); s != nil && s.Count().Cmp(big.NewInt(maxAtoms)) > 0 {
			return s, nil
		}
		return solve(ctx, inequalities, equations)
	}
	blocks := linkedVariables(rows)
	if len(blocks) == 1 {
		return solveBlock(ctx, inequalities, equations)
	}
	inequalitiesOf := splitRows(inequalities, blocks)
	equationsOf := splitRows(equations, blocks)
	factors := make([]Shape, len(blocks))
	var unbounded error // it gives way to a block that is empty
	for i := range blocks {
		var err error
		factors[i], err = solveBlock(ctx, inequalitiesOf[i], equationsOf[i])
		if errors.Is(err, faces.ErrUnbounded) {
			unbounded = err
		} else if err != nil {
			return nil, err
		}
	}
	if unbounded != nil {
		return nil, unbounded
	}
	product := newProduct(factors, blocks)
	product.inequalities = inequalities
	product.equations = equations
	return product, nil
}

// Inequalities returns the system of a shape that [FromInequalities] made, or of one
// of its blocks. Every facet is among the inequalities. For other shapes both are nil.
func Inequalities(s Shape) (inequalities, equations rational.Matrix) {
	switch s := s.(type) {
	case *List:
		return s.inequalities, s.equations
	case *Product:
		return s.inequalities, s.equations
	case *System:
		return s.inequalities, s.equations
	}
	return nil, nil
}

// linkedVariables returns the classes of variables that the rows tie together.
func linkedVariables(rows rational.Matrix) [][]int {
	linked := newPartition(rows.Columns() - 1)
	for _, row := range rows {
		first := firstVariable(row)
		for j, coefficient := range row[1:] {
			if !isZero(coefficient) {
				linked.join(first, j)
			}
		}
	}
	return linked.classes()
}

// firstVariable returns the first variable that a row uses. A row that uses none
// counts as variable 0's, since it may still be false.
func firstVariable(row rational.Vector) int {
	for j, coefficient := range row[1:] {
		if !isZero(coefficient) {
			return j
		}
	}
	return 0
}

// splitRows gives each row to the block of its variables, and drops the other columns.
func splitRows(rows rational.Matrix, blocks [][]int) []rational.Matrix {
	blockOf := make(map[int]int)
	for i, block := range blocks {
		for _, variable := range block {
			blockOf[variable] = i
		}
	}
	split := make([]rational.Matrix, len(blocks))
	for _, row := range rows {
		i := blockOf[firstVariable(row)]
		split[i] = append(split[i], slices.Concat(row[:1], gather(row[1:], blocks[i])))
	}
	return split
}

func fromBlock(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
	if len(inequalities)+len(equations) == 0 {
		return nil, faces.ErrUnbounded
	}
	vertices, err := faces.Vertices(ctx, inequalities, equations)
	if errors.Is(err, faces.ErrTooManyVertices) {
		return newSystem(ctx, inequalities, equations)
	}
	if err != nil {
		return nil, err
	}
	return &List{rows: vertices, inequalities: inequalities, equations: equations}, nil
}
