package symmetry

import "example.com/polycond/internal/arith/intvec"

// A gram gives the points' inner products about their centroid, which every isometry
// keeps. They are scaled by n², for n points, and taken modulo [intvec.Prime].
type gram struct {
	points, images [][]uint64 // x and Mx
}

func newGram(points []intvec.Vec, form intvec.Form) *gram {
	residues := centred(points)
	if form.IsIdentity() {
		return &gram{points: residues, images: residues}
	}
	images := make([]intvec.Vec, len(points))
	for i, point := range points {
		images[i] = form.ApplyToPoint(point)
	}
	return &gram{points: residues, images: centred(images)}
}

// centred returns n·x − Σx for each of the n points. A denominator that the prime divides
// spoils the result, and so at worst hides a symmetry.
func centred(points []intvec.Vec) [][]uint64 {
	const minusOne = intvec.Prime - 1
	m := points[0].Len() - 1
	rows := make([][]uint64, len(points))
	negatedSum := make([]uint64, m)
	reciprocals := make(map[uint64]uint64)
	for i, point := range points {
		residues := point.Residues()
		denominator := residues[m]
		if _, isKnown := reciprocals[denominator]; !isKnown {
			reciprocals[denominator] = intvec.Reciprocal(denominator)
		}
		reciprocal := reciprocals[denominator]
		row := residues[:m]
		for j := range row {
			row[j] = intvec.AddProduct(0, row[j], reciprocal)
			negatedSum[j] = intvec.AddProduct(negatedSum[j], row[j], minusOne)
		}
		rows[i] = row
	}
	for _, row := range rows {
		for j, x := range row {
			row[j] = intvec.AddProduct(negatedSum[j], x, uint64(len(points)))
		}
	}
	return rows
}

func (g *gram) product(p, q int) uint64 {
	image := g.images[q]
	var sum uint64
	for j, x := range g.points[p] {
		sum = intvec.AddProduct(sum, x, image[j])
	}
	return sum
}
