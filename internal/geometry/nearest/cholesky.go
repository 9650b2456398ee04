package nearest

import (
	"math"
	"slices"
	"sync"
)

// A cholesky is the factor L of the Gram matrix of a float corral's edges. It
// grows by a row when a member joins, and keeps the rows that a departure leaves valid.
type cholesky struct {
	edges  []edge
	rows   [][]float64
	stores [][]float64 // behind each edge and row, kept for reuse

	// Scratch space for Estimate.step.
	free         []int
	slopes, move []float64
}

var factors = sync.Pool{New: func() any { return new(cholesky) }}

// An edge is how the difference changes as weight moves from base to point.
type edge struct {
	point, base int32
	vector      []float64
}

// keep drops the rows from the first edge that is no longer in its place.
func (c *cholesky) keep(members []member, bases [2]int) {
	kept := 0
	for i, m := range members {
		if i == bases[m.side] {
			continue
		}
		if kept == len(c.edges) || c.edges[kept].point != m.point || c.edges[kept].base != members[bases[m.side]].point {
			break
		}
		kept++
	}
	c.edges, c.rows = c.edges[:kept], c.rows[:kept]
}

// extend adds m's edge. If that depends on the others, it instead returns the
// multiples of all of them that sum to a direction of length 0.
func (c *cholesky) extend(s *shadow, m member, base int32) (dependence []float64) {
	n, k := len(s.points[base]), len(c.rows)
	if k == len(c.stores) {
		c.stores = append(c.stores, nil)
	}
	store := slices.Grow(c.stores[k][:0], 2*n+k+1)[:2*n+k+1]
	c.stores[k] = store
	vector, image, row := store[:n], store[n:2*n], store[2*n:]
	for j := range vector {
		vector[j] = m.sign() * (s.points[m.point][j] - s.points[base][j])
		image[j] = m.sign() * (s.images[m.point][j] - s.images[base][j])
	}
	for i, e := range c.edges {
		row[i] = dot(e.vector, image)
	}
	c.forward(row[:k])
	square := dot(vector, image)
	if pivot := square - dot(row[:k], row); pivot > 1e-14*square && pivot > 0 {
		row[k] = math.Sqrt(pivot)
		c.edges, c.rows = append(c.edges, edge{m.point, base, vector}), append(c.rows, row)
		return nil
	}
	c.backward(row[:k])
	row[k] = -1
	return row
}

// solve replaces x by (LLᵀ)⁻¹x, and returns it.
func (c *cholesky) solve(x []float64) []float64 {
	c.forward(x)
	c.backward(x)
	return x
}

func (c *cholesky) forward(x []float64) {
	for i, row := range c.rows {
		x[i] = (x[i] - dot(row[:i], x)) / row[i]
	}
}

func (c *cholesky) backward(x []float64) {
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= c.rows[i][i]
		for j, l := range c.rows[i][:i] {
			x[j] -= l * x[i]
		}
	}
}
