package atomfile

import (
	"strings"
	"testing"
)

const extBody = "begin\n3 3 rational\n1 1/2 0\n1 2 -3/2\n1 4 7\nend\n"

// The square |x|, |y| ≤ 1, and what keywords can make of its rows.
const (
	square = "begin\n4 3 rational\n1 1 0\n1 -1 0\n1 0 1\n1 0 -1\nend\n"

	wholeSquare = "-1 -1; -1 1; 1 -1; 1 1"
	leftEdge    = "-1 -1; -1 1" // with linearity in row 1
	lowerEdge   = "-1 -1; 1 -1" // with linearity in row 3
	diamond     = "1 0; -1 0; 0 1; 0 -1"
)

// lrsOutput is what lrs prints for a segment, with a line above and one below.
func lrsOutput(echo, notice string) string {
	return "*lrs:lrslib v.7.1\n" + echo + "\nV-representation\nbegin\n***** 2 rational\n 1 0\n 1 1\nend\n" + notice +
		"\n*Totals: vertices=2 rays=0 bases=2 integer_vertices=2\n*Dictionary Cache: max size= 2 misses= 0/1   Tree Depth= 1\n"
}

func cddFiles() []reading {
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
		{"the last representation counts", "H-representation\nV-representation\n" + extBody, triangle},
		{"# is no comment to either program", "# linearity 1 1\n" + square, leftEdge},
		{"a comment that neither program heeds", "*linearity 1 1\n" + square, wholeSquare},
		{"linearity over two lines", "linearity 2 1\n3\n" + square, "-1 -1"},
		{"linearity with a colon", "linearity: 1 1\n" + square, leftEdge},
		{"the same linearity twice", "linearity 1 1\n" + square + "linearity 1 1\n", leftEdge},
		{"options commented out", square + "*maxoutput 2\n*maxdepth 1\n*truncate\n", wholeSquare},
		{"options for lrs to read", square + "maxoutput 2\n", wholeSquare},
		{"a truncated cube is whole", "*truncated cube\n" + square, wholeSquare},
		{"output limit not reached", lrsOutput("*maxoutput  9", "*Maximum number of output lines = 9"), "0; 1"},
		{"depth limit not reached", lrsOutput("*maxdepth  2", "*Tree truncated at depth 2"), "0; 1"},
		{"limit on bases not reached", lrsOutput("*maxcobases  3", "*maxcobases = 3"), "0; 1"},
		{"restart in the middle of the rows", "*lrs:lrslib\nx\nV-representation\nbegin\n***** 2 rational\n1 7\n" + lrsOutput("x", ""), "0; 1"},
	}
}

func TestCddFiles(t *testing.T) { expectAtoms(t, Options{}, cddFiles()) }

func badCddFiles() []reading {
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
		{"misspelt representation", "v-representation\n" + extBody, `:1: "v-representation" is ambiguous`},
		{"misspelt linearity", square + "Linearity 1 1\n", "neither cdd nor lrs heeds it"},
		{"depth limit", lrsOutput("", "*Tree truncated at depth 1"), "cut short"},
		{"limit on bases", lrsOutput("", "*maxcobases = 2"), "cut short"},
		{"least depth", lrsOutput("*mindepth  2", ""), ":2: the file says that the list was cut short"},
		{"truncate", lrsOutput("", "*Tree truncated at each new vertex"), "cut short"},
		{"bound", lrsOutput("*Lower bound on objective function: 2", ""), "cut short"},
		{"restart", lrsOutput("*restart V#3 R#0 B#3 h=2 facets", ""), "cut short"},
		{"lponly", "*lrs:lrslib\n 1 1 1\n*Obj=6 pivots=3\n", "cut short"},
		{"count put in by hand", v + extBody + "*Maximum number of output lines = 3\n", "cut short"},
		{"Voronoi", strings.Replace(lrsOutput("", ""), v, "*Voronoi Diagram: Voronoi vertices and rays are output\n", 1), "Voronoi diagram"},
		{"rows lost", strings.Replace(lrsOutput("", ""), " 1 0\n", "", 1), "lrs found 2 vertices, but only 1"},
		{"two finished runs", lrsOutput("", "") + lrsOutput("", ""), "a second matrix"},
	}
}

func TestBadCddFiles(t *testing.T) { expectRefusals(t, badCddFiles()) }

// The expected readings are those of cddexec 0.94m and lrs 7.1.
func TestFilesThatCddAndLrsReadDifferently(t *testing.T) {
	for _, c := range []struct{ name, content, cdd, lrs string }{
		{"linearity in a comment", "x\n* linearity 1 1\n" + square, leftEdge, wholeSquare},
		{"representation in a comment", "H-representation\n* from a V-representation\n" + square, diamond, wholeSquare},
		{"hull in a title", "the hull of four points\n" + square, wholeSquare, diamond},
		{"hull after the end", "H-representation\n" + square + "hull\n", diamond, wholeSquare},
		{"nonnegative in a title", "a nonnegative square\n" + square, wholeSquare, "0 0; 0 1; 1 0; 1 1"},
		{"linearity on both sides", "linearity 1 1\n" + square + "linearity 1 3\n", "-1 -1", lowerEdge},
		{"two linearities after the end", square + "linearity 1 1\nlinearity 1 3\n", leftEdge, lowerEdge},
		{"linearity in a remark", square + "it had linearity 1 1 once\n", wholeSquare, leftEdge},
		{"a sentence cancels a linearity", "linearity 1 1\n* the equality is x = -1\n" + square, wholeSquare, leftEdge},
	} {
		expectRefusals(t, []reading{{c.name, c.content, "pass --dialect cdd or --dialect lrs"}})
		expectAtoms(t, Options{Dialect: Cddlib}, []reading{{c.name + ", cdd", c.content, c.cdd}})
		expectAtoms(t, Options{Dialect: Lrs}, []reading{{c.name + ", lrs", c.content, c.lrs}})
	}
}
