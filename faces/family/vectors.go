package family

import (
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

func cube(n, _ int) rational.Matrix {
	b := newBuilder(n)
	for bits := range 1 << n {
		row := b.add()
		for i := range row {
			if bits>>(n-1-i)&1 == 1 {
				row[i] = b.one
			}
		}
	}
	return b.rows
}

func simplex(n, _ int) rational.Matrix { return hypersimplex(n, 1) }

func cross(n, _ int) rational.Matrix { return ksparse(n, 1) }

func hypersimplex(n, k int) rational.Matrix {
	b := newBuilder(n)
	for support := range subsets(n, k) {
		b.add(support...)
	}
	return b.rows
}

func ksparse(n, k int) rational.Matrix {
	b := newBuilder(n)
	for support := range subsets(n, k) {
		for signs := range 1 << k {
			row := b.add(support...)
			for place, i := range support {
				if signs>>(k-1-place)&1 == 1 {
					row[i] = b.minusOne
				}
			}
		}
	}
	return b.rows
}

func birkhoff(n, _ int) rational.Matrix {
	b := newBuilder(n * n)
	for permutation := range permutations(n) {
		row := b.add()
		for i, j := range permutation {
			row[i*n+j] = b.one
		}
	}
	return b.rows
}

func permutahedron(n, _ int) rational.Matrix {
	values := make(rational.Vector, n)
	for i := range values {
		values[i] = big.NewRat(int64(i+1), 1)
	}
	b := newBuilder(n)
	for permutation := range permutations(n) {
		row := b.add()
		for i, j := range permutation {
			row[i] = values[j]
		}
	}
	return b.rows
}

// cyclic centres the parameters on 0, which keeps the powers small.
func cyclic(d, n int) rational.Matrix {
	b := newBuilder(d)
	for i := range n {
		row := b.add()
		for j := range row {
			row[j] = new(big.Rat).SetInt(power(i-n/2, j+1))
		}
	}
	return b.rows
}

// subsets yields the k-subsets of 0, …, n−1 in lexicographic order, in one reused slice.
func subsets(n, k int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		subset := firstIntegers(k)
		for yield(subset) {
			i := k - 1
			for i >= 0 && subset[i] == n-k+i {
				i--
			}
			if i < 0 {
				return
			}
			for subset[i]++; i+1 < k; i++ {
				subset[i+1] = subset[i] + 1
			}
		}
	}
}

// permutations yields the orders of 0, …, n−1 in lexicographic order, in one reused slice.
func permutations(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		p := firstIntegers(n)
		for yield(p) {
			i := n - 2
			for i >= 0 && p[i] > p[i+1] {
				i--
			}
			if i < 0 {
				return
			}
			j := n - 1
			for p[j] < p[i] {
				j--
			}
			p[i], p[j] = p[j], p[i]
			slices.Reverse(p[i+1:])
		}
	}
}

func firstIntegers(n int) []int {
	integers := make([]int, n)
	for i := range integers {
		integers[i] = i
	}
	return integers
}
