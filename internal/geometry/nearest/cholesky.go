package nearest

import (
	"math"
	"slices"
)

// A cholesky is the factor L of the Gram matrix of a float corral's edges. It
// grows by a row when a member joins, and keeps the rows that a departure leaves valid.
type cholesky struct {
	edges  []floatEdge
	rows   [][]float64
	stores [][]float64 // behind each edge and row, kept for reuse
}

// A floatEdge is how the difference changes as weight moves from base to point.
type floatEdge struct {
	point, base int32
	vector      []float64
}

// truncate keeps the first rows only.
func (c *cholesky) truncate(rows int) {
	c.edges = c.edges[:rows]
	c.rows = c.rows[:rows]
}

// keepValid drops the rows from the first edge that is no longer in its place.
func (c *cholesky) keepValid(members []member, bases [2]int) {
	kept := 0
	for i, m := range members {
		if i == bases[m.side] {
			continue
		}
		base := members[bases[m.side]].point
		if kept == len(c.edges) || c.edges[kept].point != m.point || c.edges[kept].base != base {
			break
		}
		kept++
	}
	c.truncate(kept)
}

// extend adds m's edge. If that depends on the others, it instead returns the
// multiples of all of them that sum to a direction of length 0.
func (c *cholesky) extend(problem *floatProblem, m member, base int32) (dependence []float64) {
	n, k := len(problem.points[base]), len(c.rows)
	if k == len(c.stores) {
		c.stores = append(c.stores, nil)
	}
	store := slices.Grow(c.stores[k][:0], 2*n+k+1)[:2*n+k+1]
	c.stores[k] = store
	vector, image, row := store[:n], store[n:2*n], store[2*n:]

	sign := float64(m.side.sign())
	for j := range vector {
		vector[j] = sign * (problem.points[m.point][j] - problem.points[base][j])
		image[j] = sign * (problem.images[m.point][j] - problem.images[base][j])
	}
	for i, e := range c.edges {
		row[i] = dot(e.vector, image)
	}
	c.forward(row[:k])
	square := dot(vector, image)
	pivot := square - dot(row[:k], row) // the edge's squared distance from the span of the others
	if pivot > 1e-14*square && pivot > 0 {
		row[k] = math.Sqrt(pivot)
		c.edges = append(c.edges, floatEdge{point: m.point, base: base, vector: vector})
		c.rows = append(c.rows, row)
		return nil
	}
	c.backward(row[:k])
	row[k] = -1
	return row
}

// solve replaces x by (LLᵀ)⁻¹x.
func (c *cholesky) solve(x []float64) {
	c.forward(x)
	c.backward(x)
}

// forward replaces x by L⁻¹x.
func (c *cholesky) forward(x []float64) {
	for i, row := range c.rows {
		x[i] = (x[i] - dot(row[:i], x)) / row[i]
	}
}

// backward replaces x by L⁻ᵀx.
func (c *cholesky) backward(x []float64) {
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= c.rows[i][i]
		for j, l := range c.rows[i][:i] {
			x[j] -= l * x[i]
		}
	}
}
