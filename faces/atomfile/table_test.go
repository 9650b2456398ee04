package atomfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func fileWith(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const triangle = "1/2 0; 2 -3/2; 4 7"

func tables() []reading {
	return []reading{
		{"blanks", " 0.5   0\n2 -1.5 \n\n4\t7", triangle},
		{"commas", "1/2, 0\n2,-1.5,\n+4 ,7e0\n,,\n", triangle},
		{"comma and tab", ".5,\t0\n2.,\t-1.5\n4,\t7\n", triangle},
		{"decimal commas", "0,5;0\n2;-1,5\n4;7\n", triangle},
		{"decimal commas and tabs", "0,5\t0\n2\t-1,5\n4\t7\n", triangle},
		{"decimal commas and blanks", "0,5 0,0\n2,0 -1,5\n4,0 7,0\n", triangle},
		{"decimal commas, one integer row", "0,5 0\n2 -1,5\n4 7\n", triangle},
		{"quoted decimal commas", "\"0,5\",0\n2,\"-1,5\"\n\"4\",\"7\"\n", triangle},
		{"declared delimiter", "sep=;\nx;y\n0,5;0\n2;-1,5\n4;7\n", triangle},
		{"tabs by hand", "0.5\t0\n2\t\t-1.5\n4\t7\n", triangle},
		{"tabs and blanks", "0.5\t0 1\n2\t-1.5 1\n", "1/2 0 1; 2 -3/2 1"},
		{"Markdown", "| x | y |\n|---|--:|\n| 0.5 | 0 |\n| 2 | -1.5 |\n| 4 | 7 |\n", triangle},
		{"coloured", "\x1b[1;32mx y\x1b[0m\n0.5 \x1b[31m0\x1b[m\n2 -1.5\n4 7\n", triangle},
		{"title like a property with attributes", "VERTICES (x y)\n1 0\n1 5\n1 1\n", "1 0; 1 5; 1 1"},
		{"header like a declaration", "_type x y\na 0 0\nb 1 0\n", "0 0; 1 0"},
		{"fenced", "```csv\n0.5,0\n2,-1.5\n4,7\n```\n", triangle},
		{"columns named by number", "name,1,2\nA,0.5,0\nB,2,-1.5\nC,4,7\n", triangle},
		{"title like data, above a header", "Run 7\n2024-05-01\nx y\n0.5 0\n2 -1.5\n4 7\n", triangle},
		{"title like polymake's", "POINTS\n0.5,0\n2,-1.5\n4,7\n", triangle},
		{"index of any name", "Probe;x;y\n101;0,5;0\n102;2;-1,5\n103;4;7\n", triangle},
		{"index called i", "i,x,y\n1,0.5,0\n2,2,-1.5\n3,4,7\n", triangle},
		{"coordinate called i", "i,j\n0,0\n1,0\n2,5\n", "0 0; 1 0; 2 5"},
		{"rows on one line", "0.5 0; 2 -1.5; 4 7\n", triangle},
		{"title as wide as the rows", "Row vectors\n0 0\n1 0\n2 5\n", "0 0; 1 0; 2 5"},
		{"MATLAB rows", "0.5, 0;\n2, -1.5;\n4, 7\n", triangle},
		{"typography", "1⁄2\u00a00\n2 −3//2\n4 0.7D1\n", triangle},
		{"spaced fractions", "1 / 2,0\n2,-3 / 2\n4,7\n", triangle},
		{"kept from dates", "=\"1/2\",0\n2,'-3/2\n4,7\n", triangle},
		{"comments", "# a, b; c\n% d\n// e\n0.5 0 # 1 2\n2 -1.5 % two\n4 7 // three\n#9 9\n", triangle},
		{"title and header", "My triangle, version 2\n\nx,y\n0.5,0\n2,-1.5\n4,7\n", triangle},
		{"padded title", "Triangle;;\n;;\n;x;y\n;0,5;0\n;2;-1,5\n;4;7\n", triangle},
		{"title with a number", "Triangle number 3\n0.5 0\n2 -1.5\n4 7\n", triangle},
		{"title in brackets", "[triangle]\n0.5 0\n2 -1.5\n4 7\n", triangle},
		{"header over two lines", "\"x\n(m)\",\"y\n(m)\"\n0.5,0\n2,-1.5\n4,7\n", triangle},
		{"indexed header", "x[1],x[2]\n0.5,0\n2,-1.5\n4,7\n", triangle},
		{"units", "id,x,y\n,[m],[m]\n7,0.5,0\n8,2,-1.5\n9,4,7\n", triangle},
		{"closing remark", "0.5,0\n2,-1.5\n4,7\nExported from a sheet\n", triangle},
		{"labels", "A 0.5 0\nB 2 -1.5\nC 4 7\n", triangle},
		{"labels with numbers", "point 1\t0.5\t0\npoint 2\t2\t-1.5\npoint 3\t4\t7\n", triangle},
		{"labels with hashes", "point #1,0.5,0\npoint #2,2,-1.5\npoint #3,4,7\n", triangle},
		{"labels last", "x,y,remark\n0.5,0,\"a, b\"\n2,-1.5,\n4,7,c\n", triangle},
		{"remarks with no header", "0.5,0,apex\n2,-1.5,\n4,7,\n", triangle},
		{"numbered rows", "1: 0.5 0\n2: 2 -1.5\n3: 4 7\n", triangle},
		{"id column", "id,x,y\n17,0.5,0\n4,2,-1.5\n9,4,7\n", triangle},
		{"hash column", "#,x,y\n1,0.5,0\n2,2,-1.5\n3,4,7\n", triangle},
		{"header in a comment", "# id x y\n1 0.5 0\n2 2 -1.5\n3 4 7\n", triangle},
		{"pandas", ",0,1\n0,0.5,0\n1,2,-1.5\n2,4,7\n", triangle},
		{"pandas, filtered", ",x,y\n3,0.5,0\n8,2,-1.5\n9,4,7\n", triangle},
		{"pandas, printed", "     0    1\n0  0.5  0.0\n1  2.0 -1.5\n2  4.0  7.0\n", triangle},
		{"pandas, printed with names", "     x    y\n0  0.5  0.0\n1  2.0 -1.5\n2  4.0  7.0\n", triangle},
		{"R, write.csv", "\"\",\"V1\",\"V2\"\n\"1\",0.5,0\n\"2\",2,-1.5\n\"3\",4,7\n", triangle},
		{"R, write.table", "\"V1\" \"V2\"\n\"1\" 0.5 0\n\"2\" 2 -1.5\n\"3\" 4 7\n", triangle},
		{"R, printed", "     [,1] [,2]\n[1,]  0.5  0.0\n[2,]  2.0 -1.5\n[3,]  4.0  7.0\n", triangle},
		{"title one word short", "Triangle\n0 0\n1 0\n2 5\n", "0 0; 1 0; 2 5"},
		{"coordinate that counts", "x,y,z\n0,5,1\n1,0,2\n2,7,0\n3,1,1\n4,0,0\n", "0 5 1; 1 0 2; 2 7 0; 3 1 1; 4 0 0"},
		{"moment curve", "1 1 1\n2 4 8\n3 9 27\n4 16 64\n5 25 125\n", "1 1 1; 2 4 8; 3 9 27; 4 16 64; 5 25 125"},
		{"permutations", "0,1,2\n0,2,1\n1,0,2\n", "0 1 2; 0 2 1; 1 0 2"},
		{"one column", "0\n0.25\n1\n", "0; 1/4; 1"},
		{"one column with a header", "x\n2\n3\n1\n", "2; 3; 1"},
		{"German thousands", "1.234,5;2.000\n0;1\n", "2469/2 2000; 0 1"},
		{"English thousands", "\"1,234.5\",\"2,000\"\n0,1\n", "2469/2 2000; 0 1"},
		{"French thousands", "1\u202f234,5;2 000\n0;1\n", "2469/2 2000; 0 1"},
		{"three decimals after a comma", "1,234;0\n0;1\n", "617/500 0; 0 1"},
		{"three decimals after a point", "1.234 0\n0 1\n", "617/500 0; 0 1"},
		{"leading zeros are not octal", "010 010/3\n0 1\n", "10 10/3; 0 1"},
		{"savetxt", "1.000000000000000056e-01\n2.000000000000000000e+00\n", "1/10; 2"},
		{"19 digits that are no double", "1.000000000000000001e-01\n2\n", "1000000000000000001/10000000000000000000; 2"},
		{"17 digits", "0.10000000000000001\n2\n", "10000000000000001/100000000000000000; 2"},
	}
}

func TestTables(t *testing.T) { expectAtoms(t, Options{}, tables()) }

func badTables() []reading {
	return []reading{
		{"empty", " \n# nothing\n", "there are no numbers"},
		{"ragged", "1 2\n3 4 5\n6 7\n", ":2: ragged row: it has 3 entries, but the row on line 1 has 2"},
		{"short first row", "1\n3 4\n6 7\n", ":1: ragged row"},
		{"row longer than the header", "x,y\n1,2\n3,4,5\n", "ragged row"},
		{"header narrower than the rows", "x,y\n0,5,1,5\n2,5,0,5\n", ":1: the header names 2 columns, but the rows have 4"},
		{"printed frame with gaps in its index", "  x y\n3 0 1\n8 1 0\n", "--labels"},
		{"first entry missing, like a pandas header", "\t0\n2\t-1.5\n4\t7\n", ":1: entry 1: the cell is empty"},
		{"first entry missing of three", ",0,1\n5,6,7\n2,3,4\n", ":1: entry 1: the cell is empty"},
		{"inequalities", "1 0 <= 1\n0 1 <= 1\n-1 -1 <= 0\n", `"<=" is not a number`},
		{"spaced fractions between blanks", "1 / 3 2 / 3\n2 / 3 1 / 3\n", `"/" is not a number`},
		{"accountants' negatives", "(1),2\n3,4\n", `"(1)" is not a number`},
		{"calls", "Point(0,0,1)\nPoint(1,5,0)\n", `"Point(0" is not a number`},
		{"title like data", "Dimension 2\n0 0\n1 0\n", "--header N"},
		{"labels and numbers in a column", "7,1,2\nB,3,4\n9,5,6\n", ":2: entry 1: \"B\" is not a number; if this column holds labels"},
		{"numbered list", "1. 0 0\n2. 1 0\n3. 0 1\n4. 1 1\n", "--labels 1"},
		{"index beside decimals", "0,0.5,1.5\n1,2.5,0.5\n2,0.25,0.75\n", "--labels 1"},
		{"index under a title", "A small square\n1 0 0\n2 1 0\n3 0 1\n4 1 1\n", "--labels 1"},
		{"label joined to a coordinate", "A 0,0,0\nB 1,0,0\nC 0,1,0\n", `"A 0" is ambiguous`},
		{"slip under a title", "Corners of it\nO,3\n1,2\n5,4\n", ":2: entry 1"},
		{"empty cell", "1,,2\n3,4,5\n", ":1: entry 2: the cell is empty"},
		{"empty cells between tabs", "1\t\t2\n\t4\t5\n", ":1: entry 2: the cell is empty"},
		{"empty last cell", "x,y\n1,2\n3,\n", ":3: entry 2: the cell is empty"},
		{"empty named column", "x,y,z\n1,,2\n3,,4\n", "the cell is empty"},
		{"NaN", "1 2\nnan 4\n", `:2: entry 1: "nan" is not a finite number`},
		{"first row of NaN", "NaN NaN\n1 2\n3 4\n", ":1: entry 1"},
		{"column of Inf", "1,2,Inf\n3,4,-Inf\n", "not a finite number"},
		{"spreadsheet error", "1,2\n#N/A,#N/A\n3,4\n", ":2: entry 1"},
		{"slip in the first row", "1 O 3\n4 5 6\n7 8 9\n", `:1: entry 2: "O" is not a number`},
		{"slip in the last row", "4 5 6\n7 8 9\nl O 3\n", ":3: entry 1"},
		{"symbols in the first row", "a b 0\n4 5 6\n7 8 9\n", ":1: entry 1"},
		{"words in the middle", "1 2\nsecond block\n3 4\n", ":2: entry 1"},
		{"root", "sqrt(2) sqrt(3)\n0 1\n1 0\n", "--metric"},
		{"column of roots", "0 1 2*sqrt(3)\n1 0 -sqrt(3)\n", "--metric"},
		{"column with units", "0,1,2 metres\n1,0,3 metres\n", "not a number"},
		{"per cent", "50%,1\n20 %,2\n", `"50%" is not a number`},
		{"date", "1,2-Jan\n3,4\n", `"2-Jan" is not a number`},
		{"column of dates", "1,Jan-02\n3,Jan-03\n", `"Jan-02" is not a number`},
		{"mixed fraction", "1 1/2,2\n3 1/2,4\n", "not a number"},
		{"mixed fraction between tabs", "1 1/2\t2\n3 1/2\t4\n", "not a number"},
		{"hexadecimal", "0x10 1\n0 1\n", "not a number"},
		{"complex", "(1+2j) (0+0j)\n(1+0j) (0+0j)\n", ":1: "},
		{"zero denominator", "1/0 1\n0 1\n", "zero denominator"},
		{"elided", "0 1 2\n.. ... ...\n7 8 9\n", ":2: entry 1: the array is elided"},
		{"shortened by tibble", "x y\n1 2\n3 4\n# ℹ 90 more rows\n", ":4: the array is elided"},
		{"shortened by R", "1 2\n3 4\n [ reached getOption(\"max.print\") -- omitted 20 rows ]\n", ":3: the array is elided"},
		{"shortened by DataFrames.jl", "1 2\n3 4\n   5 columns and 90 rows omitted\n", "elided"},
		{"empty last coordinate", "Corner;x;y\nA;0;\nB;1,5;\n", `:2: column "y": the cell is empty`},
		{"total", "A,1,2\nB,3,4\nTotal,4,6\n", ":3: the row \"Total\" looks like a summary"},
		{"both marks", "0,5;1\n0.25;2\n", "has a decimal point"},
		{"comma that may group", "1,234\t2\n0\t1\n", `:1: "1,234" is ambiguous`},
		{"point that may group", "1.234;2\n0;1\n", "--decimal point or --decimal comma"},
		{"split decimals", "0,05\n1,25\n", `"0,05" is ambiguous`},
		{"pandas without an index", "0,1,2\n5,0,0\n0,5,0\n", "--header 1"},
		{"pandas floats without an index", "0,1\n0.5,0.0\n1.0,5.0\n", "--header 1"},
		{"size", "3 2\n0 0\n1 0\n0 1\n", "--header 1"},
		{"index without a header", "0 5 1\n1 0 2\n2 7 0\n3 1 1\n4 0 0\n", "--labels 1"},
	}
}

func TestBadTables(t *testing.T) { expectRefusals(t, badTables()) }

func TestOptionsSettleAmbiguities(t *testing.T) {
	const counted = "0 5 1\n1 0 2\n2 7 0\n3 1 1\n4 0 0\n"
	for _, c := range []struct {
		options Options
		reading
	}{
		{Options{Decimal: DecimalPoint}, reading{"grouping comma", "1,234\t2\n0\t1\n", "1234 2; 0 1"}},
		{Options{Decimal: DecimalComma}, reading{"decimal comma", "1,234\t2\n0\t1\n", "617/500 2; 0 1"}},
		{Options{Decimal: DecimalComma}, reading{"grouping point", "1.234;2\n0;1\n", "1234 2; 0 1"}},
		{Options{Decimal: DecimalComma}, reading{"one column", "0,05\n1,25\n", "1/20; 5/4"}},
		{Options{Decimal: DecimalComma}, reading{"quoted", "\"1,234\",2\n0,1\n", "617/500 2; 0 1"}},
		{Options{Decimal: DecimalPoint}, reading{"two columns", "0,05\n1,25\n", "0 5; 1 25"}},
		{Options{HeaderRows: new(1)}, reading{"header", "0,1,2\n5,0,0\n0,5,0\n", "5 0 0; 0 5 0"}},
		{Options{HeaderRows: new(1)}, reading{"title like MPS", "ROWS\n0 0\n1 0\n", "0 0; 1 0"}},
		{Options{HeaderRows: new(0)}, reading{"no header", "0,1,2\n5,0,0\n0,5,0\n", "0 1 2; 5 0 0; 0 5 0"}},
		{Options{HeaderRows: new(2)}, reading{"Qhull", "2\n3\n0 0\n1 0\n0 1\n", "0 0; 1 0; 0 1"}},
		{Options{LabelColumns: new(1)}, reading{"index", counted, "5 1; 0 2; 7 0; 1 1; 0 0"}},
		{Options{LabelColumns: new(0)}, reading{"no index", counted, "0 5 1; 1 0 2; 2 7 0; 3 1 1; 4 0 0"}},
		{Options{LabelColumns: new(1)}, reading{"mixed labels", "A,1,2\n7,3,4\nC,5,6\n", "1 2; 3 4; 5 6"}},
		{Options{Columns: true}, reading{"columns", "x,1,2,3\ny,4,5,6\n", "1 4; 2 5; 3 6"}},
		{Options{ExactBinary: true}, reading{"binary", "0.1 1/3 9007199254740993\n", "3602879701896397/36028797018963968 1/3 9007199254740993"}},
	} {
		expectAtoms(t, c.options, []reading{c.reading})
	}
}

func TestInterpretationsAreNoted(t *testing.T) {
	for content, want := range map[string]string{
		"A 0 0\nB 1 0\n":               "column 1 is read as labels",
		"0,5;1\n2;3\n":                 "commas are read as decimal marks",
		"# incomplete run\n0 0\n1 0\n": "on line 1 that the list may be incomplete",
		"x,y,remarks\n0,0,\n1,0,\n":    `from "remarks" on are empty`,
		"n = 2\n0 0\n1 0\n":            "line 1 is read as text",
		"x,y,weight\n0,0,1\n1,0,2\n":   `the coordinates are the columns ["x" "y" "weight"]`,
		"1 5\n2 0\n3 7\n4 1\n":         "column 1 counts the rows",
		"0,1\n5,5\n1,0\n":              "if it is a header from pandas",
		"1.0000000000000001e-01\n2\n":  "may be the double 0.1 printed in full",
	} {
		data, err := Atoms(t.Context(), fileWith(t, content), Options{})
		if err != nil || !strings.Contains(strings.Join(data.Notes, "\n"), want) {
			t.Errorf("%q: got %+v, %v; want the note %q", content, data, err, want)
		}
	}
}

func TestAMetricIsWhicheverReadingIsSquare(t *testing.T) {
	for _, r := range []reading{
		{"first column counts", "1 2 3 4\n2 9 0 0\n3 0 9 0\n4 0 0 9\n", "1 2 3 4; 2 9 0 0; 3 0 9 0; 4 0 0 9"},
		{"pandas header", "0,1\n2.0,0.5\n0.5,2.0\n", "2 1/2; 1/2 2"},
		{"names on both sides", ",u,v\nu,2,1\nv,1,2\n", "2 1; 1 2"},
	} {
		if data, err := Metric(t.Context(), fileWith(t, r.content), strings.Count(r.want, ";")+1, Options{}); err != nil || show(data.Rows) != r.want {
			t.Errorf("%s: got %+v, %v; want %s", r.name, data, err, r.want)
		}
	}
}
