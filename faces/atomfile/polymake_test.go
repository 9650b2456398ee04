package atomfile

import "testing"

const polymakePoints = "1 1/2 0\n1 2 -3/2\n1 4 7\n"

func polymakeFiles() []reading {
	return []reading{
		{"polymake facets", `{"FACETS": [[0, 1, 0], [0, 0, 1]], "AFFINE_HULL": [[2, -1, -2]]}`, "0 1; 2 0"},
		{"polymake", `{"_type": "polytope::Polytope<Rational>", "OTHER": {"POINTS": [["1"]]},
			"VERTICES": [{"0": "2", "1": "1"}, ["1", "2", "-3/2"], [1, 4, 7.0], {"cols": 3}], "LINEALITY_SPACE": [{"cols": 3}]}`, triangle},
		{"polymake text", "_type Polytope\n\nPOINTS\n1 1/2 0\n1 2 -3/2\n2 8 14\n\nVERTICES_IN_FACETS\n{0 1}\n", triangle},
		{"polymake, printed", "(3) (0 1)\n1 1 0\n1 0 1\n", "0 0; 1 0; 0 1"},
		{"Polymake.jl", "pm::Matrix<pm::Rational>\n1 1/2 0\n1 2 -3/2\n1 4 7\n", triangle},
		{"attributes and comments", "VERTICES(sorted) # three\n" + polymakePoints + "\n!SIMPLE\n\nGRAPH.ADJACENCY\n{1 2}\n", triangle},
		{"labels below", "POINTS\n" + polymakePoints + "\nVERTEX_LABELS\nA B C\n\nH2_VECTOR\n1 1 1\n", triangle},
		{"shown by Polymake.jl", "type: Polytope<Rational>\n\nPOINTS\n" + polymakePoints, triangle},
		{"no points, but vertices", `{"POINTS": [{"cols": 2}], "VERTICES": [[1, 0], [1, 1]]}`, "0; 1"},
		{"equations beside facets", `{"FACETS": [[0, 1, 0], [0, 0, 1]], "AFFINE_HULL": null, "EQUATIONS": [[2, -1, -2]]}`, "0 1; 2 0"},
		{"span beside inequalities", `{"INEQUALITIES": [[0, 1, 0], [0, 0, 1]], "LINEAR_SPAN": [[2, -1, -2]]}`, "0 1; 2 0"},
		{"an equation that only the inequalities imply",
			`{"FACETS": [[0, 1, 0], [1, -1, 0]], "INEQUALITIES": [[0, 1, 0], [1, -1, 0], [0, 0, 1], [0, 0, -1]]}`, "0 0; 1 0"},
	}
}

func TestPolymakeFiles(t *testing.T) { expectAtoms(t, Options{}, polymakeFiles()) }

func badPolymakeFiles() []reading {
	return []reading{
		{"polymake ray", "{\"VERTICES\": [[1, 0],\n[0, 1]]}", ":2: the polyhedron is unbounded"},
		{"polymake lineality", `{"POINTS": [[1, 0, 0], [1, 1, 0]], "INPUT_LINEALITY": [[0, 0, 1]]}`, "unbounded"},
		{"polymake cone", `{"_type": "polytope::Cone<Rational>", "RAYS": [[1, 0]]}`, "Cone<Rational>"},
		{"polymake without coordinates", `{"_type": "polytope::Polytope<Rational>", "N_VERTICES": 4}`, "none of POINTS"},
		{"polymake inf", `{"POINTS": [["1", "inf"]]}`, "not a finite number"},
		{"polymake sparse entry", `{"POINTS": [{"3": "1"}, {"cols": 3}]}`, "outside the columns"},
		{"polymake key repeated", `{"POINTS": [[1, 0]], "POINTS": [[1, 1]]}`, "repeated"},
		{"title or property", "POINTS\n0 0\n1 0\n0 1\n", "--header 1"},
		{"tropical", "_application tropical\n_type TropicalPolytope\n\nPOINTS\n" + polymakePoints, `:1: the polymake object is of the application "tropical"`},
		{"a type that only ends like a polytope", "_type TropicalPolytope\n\nPOINTS\n" + polymakePoints, "TropicalPolytope"},
		{"a cone as Polymake.jl shows it", "type: Cone<Rational>\n\nFACETS\n1 0\n0 1\n", "Cone<Rational>"},
		{"input lineality beside vertices", `{"VERTICES": [[1, 0, 0], [1, 1, 0]], "INPUT_LINEALITY": [[0, 0, 1]]}`, "unbounded"},
		{"fewer rows than counted", "N_VERTICES\n4\n\nVERTICES\n" + polymakePoints, ":1: the list is incomplete"},
		{"a word among the rows", "POINTS\n1 0 0\nand\n1 1 0\n", `:3: "and" stands among the rows`},
		{"sparse entry repeated", `{"POINTS": [{"0": "1", "0": "2"}, {"cols": 3}]}`, "two entries in column 0"},
		{"sparse rows of two widths", "(3) (0 1)\n(4) (0 1) (1 1)\n", ":2: ragged row"},
	}
}

func TestBadPolymakeFiles(t *testing.T) { expectRefusals(t, badPolymakeFiles()) }
