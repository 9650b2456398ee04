package atomfile

import "testing"

const extBody = "begin\n3 3 rational\n1 1/2 0\n1 2 -3/2\n1 4 7\nend\n"

func polyhedra() []reading {
	return []reading{
		{"ext", "triangle\n* no linearity here\nV-representation\n" + extBody, triangle},
		{"hull", "hull\n" + extBody, triangle},
		{"hull after the end", extBody + "hull\n", triangle},
		{"keywords in prose", "We begin with the hull of an H-representation\nV-representation\n" + extBody, triangle},
		{"wrapped and scaled", "V-representation\nbegin\n4 3 integer\n2 1\n0 2 4 -3 0 0 0 1. 4 7E+00\nend", triangle},
		{"one line", "V-representation begin 2 2 real 1 0 1 .5 end", "0; 1/2"},
		{"ine with no representation", "begin\n3 3 integer\n0 1 0\n0 0 1\n2 -1 -2\nend\nincidence\nproject\n0 1 1\n", "0 0; 0 1; 2 0"},
		{"equation after the end", "H-representation\nbegin\n3 3 integer\n0 1 0\n0 0 1\n2 -1 -2\nend\nequality 1, 3\n", "0 1; 2 0"},
		{"nonnegative", "nonnegative\nbegin\n1 3 integer\n2 -1 -2\nend\n", "0 0; 0 1; 2 0"},
		{"polymake facets", `{"FACETS": [[0, 1, 0], [0, 0, 1]], "AFFINE_HULL": [[2, -1, -2]]}`, "0 1; 2 0"},
		{"polymake", `{"_type": "polytope::Polytope<Rational>", "OTHER": {"POINTS": [["1"]]},
			"VERTICES": [{"0": "2", "1": "1"}, ["1", "2", "-3/2"], [1, 4, 7.0], {"cols": 3}], "LINEALITY_SPACE": [{"cols": 3}]}`, triangle},
		{"polymake text", "_type Polytope\n\nPOINTS\n1 1/2 0\n1 2 -3/2\n2 8 14\n\nVERTICES_IN_FACETS\n{0 1}\n", triangle},
		{"polymake, printed", "(3) (0 1)\n1 1 0\n1 0 1\n", "0 0; 1 0; 0 1"},
		{"Polymake.jl", "pm::Matrix<pm::Rational>\n1 1/2 0\n1 2 -3/2\n1 4 7\n", triangle},
	}
}

func TestPolyhedra(t *testing.T) { expectAtoms(t, Options{}, polyhedra()) }

func badPolyhedra() []reading {
	const v = "V-representation\n"
	return []reading{
		{"ray", v + "begin\n2 2 integer\n1 0\n0 1\nend", ":5: the polyhedron is unbounded"},
		{"linearity after the end", v + extBody + "linearity 1 3", ":6: the polyhedron is unbounded"},
		{"negative weight", v + "begin\n2 2 integer\n1 0\n-1 1\nend", ":5: the row starts with a negative number"},
		{"too many rows", v + "begin\n1 2 integer\n1 0\n1 1\nend", ":3: wrong row count: 1 declared, 2 present"},
		{"too few rows", v + "begin\n3 2 integer\n1 0\n1 1\nend", "3 declared, 2 present"},
		{"ragged", v + "begin\n2 3 integer\n1 0\n1 1 1 1\nend", ":4: ragged row"},
		{"no end", v + "begin\n2 2 integer\n1 0\n1 1\n", "cut short"},
		{"no size", v + "begin\n1 0\n1 1\nend", "the size and the type"},
		{"no begin", v + "1 0\n1 1\n", `no "begin"`},
		{"no rows", v + "begin\n0 2 integer\nend", "empty"},
		{"NaN", v + "begin\n***** 2 rational\n1 0\nnan 1\nend", ":5: "},
		{"two matrices", v + extBody + v + extBody, ":9: a second matrix"},
		{"linearity miscounted", v + "linearity 2 1\n" + extBody, "a count and that many"},
		{"linearity out of range", v + "linearity 1 4\n" + extBody, "names row 4"},
		{"lrs found nothing", "*lrs:lrslib\nbegin\n***** 2 rational\nend\n\nNo feasible solution\n", "empty"},
		{"contradiction", "begin\n2 2 integer\n-1 1\n0 -1\nend", ":3: the polyhedron is empty"},
		{"nonnegative after the end", "begin\n1 3 integer\n2 -1 -2\nend\nnonnegative\n", ":3: the polyhedron is unbounded"},
		{"polymake ray", "{\"VERTICES\": [[1, 0],\n[0, 1]]}", ":2: the polyhedron is unbounded"},
		{"polymake lineality", `{"POINTS": [[1, 0, 0], [1, 1, 0]], "INPUT_LINEALITY": [[0, 0, 1]]}`, "unbounded"},
		{"polymake cone", `{"_type": "polytope::Cone<Rational>", "RAYS": [[1, 0]]}`, "Cone<Rational>"},
		{"polymake without coordinates", `{"_type": "polytope::Polytope<Rational>", "N_VERTICES": 4}`, "none of POINTS"},
		{"polymake inf", `{"POINTS": [["1", "inf"]]}`, "not a finite number"},
		{"polymake sparse entry", `{"POINTS": [{"3": "1"}, {"cols": 3}]}`, "outside the columns"},
		{"polymake key repeated", `{"POINTS": [[1, 0]], "POINTS": [[1, 1]]}`, "repeated"},
		{"title or property", "POINTS\n0 0\n1 0\n0 1\n", "--header 1"},
	}
}

func TestBadPolyhedra(t *testing.T) { expectRefusals(t, badPolyhedra()) }
