package rule

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// A block is a set of coordinates, with the classes of the atoms that agree on it.
type block struct {
	axes    []int
	classes *labelling
}

// splitProduct returns the atoms as a product along the axes, or nil if that gains
// nothing. Constant coordinates and segments are gathered into one box.
func splitProduct(ctx context.Context, t *atomTable) shape.Shape {
	blocks, constant := primeBlocks(ctx, t)
	if ctx.Err() != nil {
		return nil
	}
	boxAxes := constant
	var factors []shape.Shape
	var axes [][]int
	for _, b := range blocks {
		if len(b.axes) == 1 && b.classes.count == 2 {
			boxAxes = append(boxAxes, b.axes[0])
			continue
		}
		if len(b.axes) == len(t.columns) {
			return nil
		}
		factor := t.factorOn(ctx, b, len(blocks) == 1)
		if factor == nil {
			return nil
		}
		factors = append(factors, factor)
		axes = append(axes, b.axes)
	}
	if boxAxes != nil {
		slices.Sort(boxAxes)
		factors = append(factors, t.boxOn(boxAxes))
		axes = append(axes, boxAxes)
	}
	if len(factors) == 1 {
		return factors[0]
	}
	product, err := shape.NewProductOn(factors, axes)
	if err != nil {
		return nil // it is past a limit on shapes, and stays a list
	}
	return product
}

// factorOn returns the atoms' projection onto a block. If the other coordinates are
// all constant, the projection is of use only when it is recognised.
func (t *atomTable) factorOn(ctx context.Context, b block, isAlone bool) shape.Shape {
	var rows rational.Matrix
	for _, row := range b.classes.firstRows() {
		rows = append(rows, entriesAt(t.rows[row], b.axes))
	}
	if isAlone {
		return recognisePrime(ctx, newAtomTable(rows))
	}
	list, err := shape.NewList(rows)
	if err != nil {
		return nil
	}
	return list
}

// boxOn returns the box around the atoms on some axes, or nil if it is past a limit.
func (t *atomTable) boxOn(axes []int) shape.Shape {
	var lower, upper rational.Vector
	for _, j := range axes {
		lower = append(lower, slices.MinFunc(t.values(j), (*big.Rat).Cmp))
		upper = append(upper, slices.MaxFunc(t.values(j), (*big.Rat).Cmp))
	}
	box, err := shape.NewBox(lower, upper)
	if err != nil {
		return nil
	}
	return box
}

// primeBlocks returns the finest split of the atoms into a product, and apart from it
// the constant coordinates.
//
// It keeps the finest split of the coordinates so far, and adds one at a time. A factor
// without the new coordinate was a factor before. So each block either stays a factor,
// which counting shows, or joins the new coordinate. Every block has two classes or more,
// so there are at most log₂ of the atoms' number.
func primeBlocks(ctx context.Context, t *atomTable) (blocks []block, constant []int) {
	for j := range t.columns {
		if ctx.Err() != nil {
			return nil, nil
		}
		switch {
		case t.isConstant(j):
			constant = append(constant, j)
		case len(blocks) == 1 && blocks[0].classes.count == len(t.rows):
			// The block tells all atoms apart, and so determines this coordinate.
			blocks[0].axes = append(blocks[0].axes, j)
		default:
			blocks = addCoordinate(blocks, block{axes: []int{j}, classes: t.column(j)})
		}
	}
	for _, b := range blocks {
		slices.Sort(b.axes)
	}
	slices.SortFunc(blocks, func(a, b block) int { return a.axes[0] - b.axes[0] })
	return blocks, constant
}

func (t *atomTable) isConstant(j int) bool {
	if t.columns[j] == nil && t.rows[0][j].Cmp(t.rows[1][j]) != 0 {
		return false
	}
	return t.column(j).count == 1
}

func addCoordinate(blocks []block, added block) []block {
	// The blocks form a product, so a number in mixed radix labels their classes together.
	rows := len(added.classes.of)
	codes := make([]int, rows)
	radix := make([]int, len(blocks))
	size := 1
	for k, b := range blocks {
		radix[k] = size
		for row, class := range b.classes.of {
			codes[row] += class * size
		}
		size *= b.classes.count
	}
	column := added.classes
	countClasses := func(code func(row int) int) int {
		return labelBy(rows, func(row int) int64 { return int64(code(row))*int64(column.count) + int64(column.of[row]) }).count
	}
	together := countClasses(func(row int) int { return codes[row] })
	if together == size*column.count {
		return append(blocks, added)
	}
	var kept []block
	for k, b := range blocks {
		without := countClasses(func(row int) int { return codes[row] - b.classes.of[row]*radix[k] })
		if without*b.classes.count == together {
			kept = append(kept, b)
		} else {
			added = block{axes: append(b.axes, added.axes...), classes: b.classes.refinedBy(added.classes)}
		}
	}
	return append(kept, added)
}
