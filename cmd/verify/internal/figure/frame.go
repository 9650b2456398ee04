package figure

import (
	"errors"
	"math"
	"math/big"

	"gonum.org/v1/gonum/spatial/r3"

	"example.com/polycond/rational"
)

// A frame is an orthogonal basis, in the metric, of the space that some atoms span.
// It is exact, so that a picture is right for atoms far beyond the range of float64.
type frame struct {
	origin  rational.Vector
	axes    rational.Matrix
	duals   rational.Matrix // ⟨duals[k], d⟩ is the multiple of axes[k] in d
	squares rational.Vector // of the axes' lengths, in units of the atoms' extent
}

func newFrame(atoms, metric rational.Matrix) (*frame, error) {
	f := &frame{origin: atoms[0]}
	for _, atom := range atoms {
		f.extend(atom.Sub(f.origin), metric)
		if len(f.axes) > 3 {
			return nil, errors.New("cannot draw a polytope of dimension above 3")
		}
	}
	m := atoms.Columns()
	if len(f.axes) == m { // the user's own axes, as far as the metric allows
		f = &frame{origin: atoms[0]}
		for _, unit := range rational.Identity(m) {
			f.extend(unit, metric)
		}
	}
	extent := new(big.Rat) // the greatest squared distance from the origin
	for _, atom := range atoms {
		d := atom.Sub(f.origin)
		square := metric.Form(d, d)
		if square.Cmp(extent) > 0 {
			extent = square
		}
	}
	if extent.Sign() > 0 {
		f.squares = f.squares.Scale(extent.Inv(extent))
	}
	return f, nil
}

// extend takes a step of Gram-Schmidt. What the metric gives no length is no axis.
func (f *frame) extend(d rational.Vector, metric rational.Matrix) {
	for k, axis := range f.axes {
		d = d.Sub(axis.Scale(f.duals[k].Dot(d)))
	}
	dual := d
	if metric != nil {
		dual = metric.MulVec(d)
	}
	square := dual.Dot(d)
	if square.Sign() > 0 {
		f.axes = append(f.axes, d)
		f.squares = append(f.squares, square)
		f.duals = append(f.duals, dual.Scale(new(big.Rat).Inv(square)))
	}
}

// chart returns a point's exact coordinates, in which the axes need not be of one length.
func (f *frame) chart(point rational.Vector) rational.Vector {
	return f.duals.MulVec(point.Sub(f.origin))
}

// place returns where a point of the chart is, in the unit ball, with distances true to scale.
func (f *frame) place(point rational.Vector) r3.Vec {
	var v [3]float64
	for k, x := range point {
		square := new(big.Rat).Mul(x, x)
		v[k] = signedRoot(x, square.Mul(square, f.squares[k]))
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// direction returns where a normal vector of the chart points, as a unit vector. Where a
// point's coordinate is multiplied by its axis's length, a normal's is divided by it.
func (f *frame) direction(normal rational.Vector) r3.Vec {
	squares := rational.Zeros(len(normal))
	sum := new(big.Rat)
	for k, x := range normal {
		squares[k].Mul(x, x)
		squares[k].Quo(squares[k], f.squares[k])
		sum.Add(sum, squares[k])
	}
	var v [3]float64
	for k, x := range normal {
		v[k] = signedRoot(x, squares[k].Quo(squares[k], sum))
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func signedRoot(sign, square *big.Rat) float64 {
	x, _ := square.Float64() // a picture needs no more
	return float64(sign.Sign()) * math.Sqrt(x)
}
