package atomfile

import "testing"

func literals() []reading {
	return []reading{
		{"JSON", `[[0.5, 0], [2, "-3/2"], [4, 7e0]]`, triangle},
		{"JSON object", `{"name": "t", "points": [[0.5, 0], [2, -1.5], [4, 7]]}`, triangle},
		{"JSON object of one key", `{"A": [[0.5, 0], [2, -1.5], [4, 7]]}`, triangle},
		{"JSON object under a comment", "// corners\n" + `{"A": [[0.5, 0], [2, -1.5], [4, 7]]}`, triangle},
		{"tuples", "[(0.5, 0), (2, -1.5), (4, 7),]", triangle},
		{"a tuple to a line", "(0.5, 0)\n(2, -1.5)\n(4, 7)\n", triangle},
		{"tuples of one", "[(1,), (2,)]", "1; 2"},
		{"Python", "import numpy as np\n\n# corners\nA = np.array([[0.5, 0],  # first\n  [2, -1.5],\n  [4, 7]], dtype=np.float64)\n", triangle},
		{"dtype as a string", "np.array([[0.5, 0], [2, -1.5], [4, 7]], dtype='f8')", triangle},
		{"fractions", "[[Fraction(1, 2), 0], [2, -Fraction('3/2')], [np.int64(4), np.float64(7.0)]]", triangle},
		{"SymPy", "Matrix([[1/2, 0], [2, Rational(-3, 2)], [4, 7]])", triangle},
		{"transposed in NumPy", "np.array([[0.5, 2, 4], [0, -1.5, 7]]).T", triangle},
		{"IPython", "Out[3]: \narray([[ 0.5, -0. ],\n       [ 2. , -1.5],\n       [ 4. ,  7. ]])", triangle},
		{"NumPy on one line", "[[0.5 0.] [2. -1.5] [4. 7.]]", triangle},
		{"Mathematica", "{{1/2, 0}, {2, -3/2}, {4, 7}}", triangle},
		{"MATLAB", "A = [.5 0; 2 -1.5; 4 +7];", triangle},
		{"MATLAB over lines", "% corners\nA = [ ...\n .5, 0 % first\n 2, ...\n -1.5;\n 4, 0.7d1\n];\n", triangle},
		{"MATLAB, transposed", "A = [.5 2 4; 0 -1.5 7]';", triangle},
		{"MATLAB rows in brackets", "[[.5, 0]; [2, -1.5]; [4, 7]]", triangle},
		{"Julia", "const A = Rational{BigInt}[1//2 0; 2 -3//2; big(4)//1 7] #= done =#", triangle},
		{"Julia, spaced", "[1 // 2 0; 2.0f0 −1.5; 4 7_0//10]", triangle},
		{"Julia vectors", "Vector{Rational{Int64}}[[1//2, 0], [2, -3//2], [4, 7]]", triangle},
		{"Julia columns", "[[0.5, 2, 4] [0, -1.5, 7]]", triangle},
		{"Julia columns by semicolons", "[0.5; 2; 4;; 0; -1.5; 7]", triangle},
		{"Julia vectors, displayed", "3-element Vector{Vector{Float64}}:\n [0.5, 0.0]\n [2.0, -1.5]\n [4.0, 7.0]\n", triangle},
		{"Julia, displayed", "julia> A\n3×2 Matrix{Rational{Int64}}:\n 1//2  0\n 2  -3//2\n 4  7\n", triangle},
		{"MATLAB, displayed", ">> A\n\nA =\n\n    0.5000         0\n    2.0000   -1.5000\n    4.0000    7.0000\n", triangle},
		{"MATLAB, with a factor", "A =\n\n   1.0e+03 *\n\n  0.0005  0\n  0.0020  -0.0015\n  0.0040  0.0070\n", triangle},
		{"MATLAB, in blocks", "A =\n  Columns 1 through 2\n 1 2\n 4 5\n  Column 3\n 3\n 6\n", "1 2 3; 4 5 6"},
		{"Octave, in blocks", " Columns 1 and 2:\n 1 2\n 5 6\n Columns 3 and 4:\n 3 4\n 7 8\n", "1 2 3 4; 5 6 7 8"},
	}
}

func TestLiterals(t *testing.T) { expectAtoms(t, Options{}, literals()) }

func badLiterals() []reading {
	return []reading{
		{"difference", "[1 - 1; 2 3]", "expression"},
		{"tight difference", "[1-1 0; 2 3]", `unexpected "-"`},
		{"range", "[1:3; 4 5 6]", `unexpected ":"`},
		{"root", "[np.sqrt(2), 1]", "--metric"},
		{"scaled", "A = [1 2; 3 4] / 7", `unexpected "/"`},
		{"scaled in front", "A = 2 * [1 2; 3 4]", `unexpected "*"`},
		{"negated", "A = -[1 2; 3 4]", "a sign stands before a list"},
		{"reshaped", "np.array([1, 2, 3, 4]).reshape(2, 2)", "unexpected"},
		{"two matrices", "A = [1 2; 3 4];\nb = [5 6];", `:2: unexpected "b"`},
		{"two bare matrices", "[[1, 2]]\n[[3, 4]]", ":2: expected one matrix"},
		{"rounding division", "np.array([[1//3, 0], [1, 1]])", "rounds down"},
		{"ragged", "[[1, 2],\n [3],\n [4, 5]]", ":2: ragged row"},
		{"ragged transpose", "[1 2; 3]'", "ragged row"},
		{"missing entry", "[[1,, 2], [3, 4]]", "an entry is missing"},
		{"NaN", "[[1, 2],\n [NaN, 4]]", `:2: "NaN" is not a finite number`},
		{"null", "[[null, 2], [3, 4]]", `"null" is not a number`},
		{"imaginary", "[[1j, 2], [3, 4]]", `"1j" is not a number`},
		{"per cent", "[1 50%; 3 4\n]", `"50%" is not a number`},
		{"unclosed", "[[1, 2],\n [3, 4]", "never closed"},
		{"three axes", "[[[1, 2]], [[3, 4]]]", "two axes"},
		{"empty", "[[], []]", "there are no numbers"},
		{"decimal commas", "[0,5 1,5; 2,5 3,5]", "ambiguous"},
		{"wrapped flat list", "[1, 2,\n 3, 4]", "ambiguous"},
		{"blocks", "[[1 2; 3 4] [5; 6]]", "blocks"},
		{"rows elided", "[[1 2]\n ...\n [3 4]]", ":2: the array is elided"},
		{"rows elided in a repr", "array([[1, 2],\n ...,\n [3, 4]], shape=(2000, 2))", "elided"},
		{"columns elided", "[[1 2 ... 3]\n [4 5 ... 6]]", "elided"},
		{"elided at the end of a line", "[[1 2 ...\n 3]\n [4 5 ...\n 6]]", "elided"},
		{"elided by Julia", "[1 2 … 3; 4 5 … 6]", "elided"},
		{"display elided", "100×2 Matrix{Int64}:\n 1 2\n ⋮\n 3 4\n", ":3: the array is elided"},
		{"display cut short", "3×2 Matrix{Int64}:\n 1 2\n 3 4\n", ":1: wrong row count: 3 declared, 2 present"},
		{"block missing", "  Columns 3 through 4\n 1 2\n 3 4\n", "part of the display is missing"},
		{"two Octave variables", "# name: A\n# type: matrix\n# rows: 1\n# columns: 1\n1\n# name: B\n", ":6: a second variable"},
		{"Octave diagonal", "# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2\n", "not a full real matrix"},
		{"system in JSON", `{"A": [[1, 0]], "b": [1]}`, "exactly one of the keys"},
		{"points and rays", `{"vertices": [[0, 0], [1, 0]], "rays": [[0, 1]]}`, "unbounded"},
		{"a problem", `{"atoms": "p.txt", "objective": {}}`, `as INPUT give its atoms, "p.txt"`},
		{"a problem with a scale", `{"atoms": "cross:6", "scale": 2, "objective": {}}`, `{"type": "product", "factors": ["cross:6"], "scale": 2}`},
		{"invalid JSON", "{\"atoms\": [[1, 0],\n[1 1]]}", ":2: invalid JSON"},
	}
}

func TestBadLiterals(t *testing.T) { expectRefusals(t, badLiterals()) }
