// Package reference computes faces and facial distances straight from their
// definitions, in big.Rat, with no floats and no screen. It is exponentially slow
// and exists for tests to compare the fast code with.
package reference

import (
	"math/big"
	"math/bits"
	"slices"

	"example.com/polycond/rational"
)

// A Set holds atom i in bit i.
type Set uint

// Atoms lists the set's atoms.
func (s Set) Atoms() []int {
	var atoms []int
	for ; s != 0; s &= s - 1 {
		atoms = append(atoms, bits.TrailingZeros(uint(s)))
	}
	return atoms
}

// Faces returns the nonempty proper faces, as all intersections of the hyperplanes
// through enough atoms that have the rest on one side.
func Faces(atoms rational.Matrix) []Set {
	lifted := make(rational.Matrix, len(atoms))
	for i, atom := range atoms {
		lifted[i] = slices.Concat(atom, rational.Ints(1))
	}
	dimension := lifted.Rank() - 1
	var faces []Set
	add := func(face Set) {
		if face != 0 && !slices.Contains(faces, face) {
			faces = append(faces, face)
		}
	}
	for s := Set(1); s < 1<<len(atoms); s++ {
		if bits.OnesCount(uint(s)) == dimension {
			for _, plane := range lifted.Rows(s.Atoms()).NullSpace() {
				add(supported(lifted.MulVec(plane)))
			}
		}
	}
	for i := 0; i < len(faces); i++ {
		for _, other := range faces[:i] {
			add(faces[i] & other)
		}
	}
	return faces
}

// supported returns the atoms at height 0, if all others are on one side and there
// are any others.
func supported(heights rational.Vector) Set {
	var bySign [3]Set
	for i, height := range heights {
		bySign[height.Sign()+1] |= 1 << i
	}
	if (bySign[0] == 0) == (bySign[2] == 0) {
		return 0
	}
	return bySign[1]
}

// Phi returns Φ² under a metric, which may be nil. It returns nil for one point.
func Phi(atoms, metric rational.Matrix) *big.Rat {
	return Local(atoms, metric, 1<<len(atoms)-1)
}

// Local returns Theorem 3's bound for the smallest face that holds the given atoms.
func Local(atoms, metric rational.Matrix, support Set) *big.Rat {
	images := atoms
	if metric != nil {
		images = atoms.Mul(metric)
	}
	faces := Faces(images)
	root := Set(1<<len(atoms) - 1)
	for _, face := range faces {
		if face&support == support {
			root &= face
		}
	}
	var least *big.Rat
	for _, face := range faces {
		if face&root == face {
			least = lesser(least, Value(atoms, metric, nil, face))
		}
	}
	return least
}

func lesser(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) < 0 {
		return b
	}
	return a
}

// Value returns the least dᵀMd + cᵀd over d in conv(the other atoms) − conv(inside),
// by trying the stationary point of every support. M and c may be nil.
func Value(atoms, metric rational.Matrix, linear rational.Vector, inside Set) *big.Rat {
	if linear == nil {
		linear = rational.Zeros(atoms.Columns())
	}
	signed := slices.Clone(atoms)
	for _, i := range inside.Atoms() {
		signed[i] = atoms[i].Scale(big.NewRat(-1, 1))
	}
	hessian := signed.Transpose()
	if metric != nil {
		hessian = metric.Mul(hessian)
	}
	hessian = signed.Mul(hessian).Scale(big.NewRat(2, 1))
	var least *big.Rat
	for support := Set(1); support < 1<<len(atoms); support++ {
		if support&inside == 0 || support&^inside == 0 || bits.OnesCount(uint(support)) > atoms.Columns()+2 {
			continue
		}
		if weights := stationary(hessian, signed.MulVec(linear), support.Atoms(), inside); weights != nil {
			d := signed.Rows(support.Atoms()).Combine(weights)
			value := metric.Form(d, d)
			least = lesser(least, value.Add(value, linear.Dot(d)))
		}
	}
	return least
}

// stationary solves the optimality conditions on a support, with weights that sum to
// 1 on each side. It returns nil unless it finds weights of which none is negative.
// With H the Hessian, and column k of S marking the atoms on side k:
//
//	H·w + S·λ = −slopes
//	Sᵀ·w      = (1, 1)
func stationary(hessian rational.Matrix, slopes rational.Vector, support []int, inside Set) rational.Vector {
	var system, sides rational.Matrix
	var right rational.Vector
	for _, i := range support {
		side := rational.Ints(int64(inside>>i&1), int64(^inside>>i&1))
		row := make(rational.Vector, len(support))
		for k, j := range support {
			row[k] = hessian[i][j]
		}
		system = append(system, append(row, side...))
		sides = append(sides, side)
		right = append(right, new(big.Rat).Neg(slopes[i]))
	}
	for _, row := range sides.Transpose() {
		system = append(system, append(row, rational.Zeros(2)...))
	}
	solution, ok := system.Solve(append(right, rational.Ints(1, 1)...))
	if !ok || slices.ContainsFunc(solution[:len(support)], func(w *big.Rat) bool { return w.Sign() < 0 }) {
		return nil
	}
	return solution[:len(support)]
}
