package quadratic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An Oracle returns an atom at which ⟨cost,·⟩ is about least: a name for it, and its
// coordinates, which the caller does not change.
type Oracle[Name any] func(cost []float64) (Name, []float64)

// A Mix is a convex combination of atoms, in floats.
type Mix[Name any] struct {
	Atoms   []Name
	Weights []float64
	Point   []float64
}

// Estimate minimises ½⟨u,Qu⟩ + ⟨b,u⟩ in floats. It always returns a mix of at least one
// atom. That is a poor one if ctx ends, or the data are beyond the reach of float64.
func Estimate[Name any](ctx context.Context, q [][]float64, b []float64, oracle Oracle[Name]) Mix[Name] {
	name, origin := oracle(b)
	c := corral[Name]{q: q, b: b, origin: origin}
	c.Mix = Mix[Name]{Atoms: []Name{name}, Weights: []float64{1}}
	c.offsets = [][]float64{make([]float64, len(b))}
	c.locate()

	// Rounding can make the method cycle. In practice it admits each atom once or twice.
	mostAdmissions := 1000 + 20*len(b)
	for range mostAdmissions {
		if ctx.Err() != nil || !c.admit(oracle(c.gradient)) || !c.descend() {
			break
		}
	}
	return c.Mix
}

// A corral is the state of Wolfe's method in floats.
//
// With dᵢ = aᵢ − origin, let Gᵢⱼ = ⟨dᵢ,Qdⱼ⟩ + lift. The constant changes nothing for moves
// of the weights that sum to 0, and makes G definite when Q sees the atoms as affinely
// independent.
type corral[Name any] struct {
	Mix[Name]
	q        [][]float64
	b        []float64
	gradient []float64 // at Point

	origin  []float64
	offsets [][]float64 // the dᵢ
	lift    float64
	factor  triangle // of G; empty while there is only the first atom
}

// noise is the relative size of the rounding in a sum of products.
const noise = 1e-15

// locate sets the point and the gradient from the weights.
func (c *corral[Name]) locate() {
	c.Point = slices.Clone(c.origin)
	for i, offset := range c.offsets {
		floats.AddScaled(c.Point, c.Weights[i], offset)
	}
	c.gradient = Times(c.q, c.Point)
	floats.Add(c.gradient, c.b)
}

// Times returns Q·v for a symmetric Q, and is quick if v is sparse.
func Times(q [][]float64, v []float64) []float64 {
	image := make([]float64, len(v))
	for j, x := range v {
		if x != 0 {
			floats.AddScaled(image, x, q[j])
		}
	}
	return image
}

// admit adds an atom with weight 0, unless it is not clearly downhill.
func (c *corral[Name]) admit(name Name, atom []float64) bool {
	var descent, size float64
	for j, slope := range c.gradient {
		move := atom[j] - c.Point[j]
		descent -= slope * move
		size += (math.Abs(slope) + math.Abs(c.b[j])) * math.Abs(move)
	}
	offset := floats.SubTo(make([]float64, len(atom)), atom, c.origin)
	isPresent := slices.ContainsFunc(c.offsets, func(d []float64) bool { return slices.Equal(d, offset) })
	if isDownhill := descent > noise*size; !isDownhill || isPresent {
		return false
	}
	image := Times(c.q, offset)
	if c.factor == nil {
		c.lift = max(floats.Dot(offset, image), descent)
		c.factor.extend([]float64{c.lift})
	}
	c.Atoms = append(c.Atoms, name)
	c.Weights = append(c.Weights, 0)
	c.offsets = append(c.offsets, offset)
	row := make([]float64, len(c.offsets))
	for i, other := range c.offsets {
		row[i] = floats.Dot(other, image) + c.lift
	}
	c.factor.extend(row)
	return true
}

// descend moves towards the minimum on the corral's affine hull, and drops the atoms
// that it leaves. It reports whether the newest atom was of any use.
func (c *corral[Name]) descend() bool {
	for isFirst := true; ; isFirst = false {
		move := c.newtonMove()
		newest := len(move) - 1
		if !isFinite(floats.Sum(move)) || isFirst && move[newest] <= 0 {
			if isFirst {
				c.drop(newest)
			}
			return false
		}
		length := 1.0
		blocking := -1
		for i, change := range move {
			if change < 0 && c.Weights[i]+length*change <= 0 {
				length = -c.Weights[i] / change
				blocking = i
			}
		}
		floats.AddScaled(c.Weights, length, move)
		if blocking >= 0 {
			c.drop(blocking)
		}
		floats.Scale(1/floats.Sum(c.Weights), c.Weights)
		c.locate()
		if blocking < 0 {
			return true
		}
	}
}

// newtonMove returns the Δ with sum 0 that minimises ⟨s,Δ⟩ + ½⟨Δ,GΔ⟩, for the slopes
// sᵢ = ⟨∇f,dᵢ⟩. That is Δ = G⁻¹(θ·1 − s), with θ = ⟨1,G⁻¹s⟩/⟨1,G⁻¹1⟩.
func (c *corral[Name]) newtonMove() []float64 {
	slopes := make([]float64, len(c.offsets))
	for i, offset := range c.offsets {
		slopes[i] = floats.Dot(c.gradient, offset)
	}
	floats.AddConst(-slopes[0], slopes) // changes only θ, and keeps it small
	uphill := c.factor.solve(slopes)
	move := c.factor.solve(slices.Repeat([]float64{1}, len(slopes)))
	floats.Scale(floats.Sum(uphill)/floats.Sum(move), move)
	floats.Sub(move, uphill)
	return move
}

func (c *corral[Name]) drop(i int) {
	c.Atoms = slices.Delete(c.Atoms, i, i+1)
	c.Weights = slices.Delete(c.Weights, i, i+1)
	c.offsets = slices.Delete(c.offsets, i, i+1)
	c.factor.remove(i)
}

// A triangle is the rows of a Cholesky factor L of G, each up to the diagonal.
type triangle [][]float64

// extend adds the last row of G. If that makes G singular, a tiny pivot stands in for 0.
// The next move is then a long one in the flat direction, and ends by dropping an atom.
func (l *triangle) extend(row []float64) {
	last := len(row) - 1
	solved := l.forward(row[:last])
	pivot := max(row[last]-floats.Dot(solved, solved), 10*noise*row[last])
	*l = append(*l, append(solved, math.Sqrt(pivot)))
}

// remove deletes row and column i of G. That leaves each later row of L one entry too
// long, which a rotation of two columns clears.
func (l *triangle) remove(i int) {
	rows := slices.Delete(*l, i, i+1)
	for j := i; j < len(rows); j++ {
		length := math.Hypot(rows[j][j], rows[j][j+1])
		cos := rows[j][j] / length
		sin := rows[j][j+1] / length
		for _, row := range rows[j:] {
			row[j], row[j+1] = cos*row[j]+sin*row[j+1], cos*row[j+1]-sin*row[j]
		}
		rows[j] = rows[j][:j+1]
	}
	*l = rows
}

// forward returns L⁻¹v.
func (l *triangle) forward(v []float64) []float64 {
	x := make([]float64, len(v))
	for i, row := range *l {
		x[i] = (v[i] - floats.Dot(row[:i], x[:i])) / row[i]
	}
	return x
}

// solve returns G⁻¹v.
func (l *triangle) solve(v []float64) []float64 {
	x := l.forward(v)
	for i, row := range slices.Backward(*l) {
		x[i] /= row[i]
		floats.AddScaled(x[:i], -x[i], row[:i])
	}
	return x
}
