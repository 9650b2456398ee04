package symmetry

// Representatives returns the least point of each orbit of n points, in order.
func Representatives(n int, generators [][]int32) []int32 {
	o := newOrbits(n)
	for _, g := range generators {
		o.join(g)
	}
	var points []int32
	for p := range int32(n) {
		if o.least(p) == p {
			points = append(points, p)
		}
	}
	return points
}

// orbits is a partition of the points, as a union-find forest.
type orbits []int32

// newOrbits returns n orbits of one point each.
func newOrbits(n int) orbits {
	o := make(orbits, n)
	for p := range o {
		o[p] = int32(p)
	}
	return o
}

// least returns the least point in p's orbit.
func (o orbits) least(p int32) int32 {
	for o[p] != p {
		o[p] = o[o[p]]
		p = o[p]
	}
	return p
}

// join merges each point's orbit with that of its image.
func (o orbits) join(generator []int32) {
	for p, image := range generator {
		a, b := o.least(int32(p)), o.least(image)
		o[max(a, b)] = min(a, b)
	}
}
