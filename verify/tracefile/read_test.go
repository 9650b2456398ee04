package tracefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// segment has two atoms in R^3.
var segment = verify.Problem{Atoms: rational.FromInts([][]int64{{1, 0, 0}, {-1, 0, 0}}), Objective: verify.Quadratic{Q: rational.Identity(3)}}

func readText(t *testing.T, text string, options Options) (*Trace, error) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(t.Context(), path, segment, options)
}

// summarise writes each row as its iteration, then its readings as value±allowance: the objective
// and the weights, the gap after g, and the coordinates after u.
func summarise(rows []verify.TraceRow) string {
	var lines []string
	for _, row := range rows {
		line := fmt.Sprint(row.Iteration, ":")
		add := func(mark string, readings ...verify.Reading) {
			for _, reading := range readings {
				if reading.Value == nil {
					continue
				}
				line += " " + mark + rational.Decimal(reading.Value, 17)
				if reading.Allowance != nil {
					line += "±" + rational.Decimal(reading.Allowance, 1)
				}
			}
		}
		add("", row.Objective)
		add("", row.Weights...)
		add("g", row.Gap)
		add("u", row.Point...)
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// Three runs that many layouts below hold.
const (
	values     = "0: 2.5±0.05; 1: 1.5±0.05"
	weighted   = "0: 2.5±0.05 1 0; 1: 1.5±0.05 0 1"
	trajectory = "1: 2.5±0.05; 2: 1.5±0.05 g0.5±0.05"
)

const verboseTable = `
Blended Pairwise Conditional Gradient Algorithm.
MEMORY_MODE: FrankWolfe.InplaceEmphasis() STEPSIZE: Agnostic EPSILON: 1.0e-7 MAXITERATION: 10 TYPE: Float64
GRADIENT_TYPE: Vector{Float64} LAZY: true sparsity_control: 3.0
[ Info: In memory_mode memory iterates are written back into x0!

----------------------------------------------------------------------
  Type     Iteration   Primal      Dual   Dual Gap      Time    It/sec
----------------------------------------------------------------------` + "\x1b[s" + `
     I             1  2.5e+00      -Inf        Inf   0.0e+00       Inf
  Last             2  1.5e+00   1.0e+00    5.0e-01   1.0e-03   2.0e+03
----------------------------------------------------------------------
`

// npy returns a file of float64 entries.
func npy(shape string, entries ...float64) string {
	header := "{'descr': '<f8', 'fortran_order': False, 'shape': " + shape + ", }\n"
	content := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))
	content = append(content, header...)
	for _, x := range entries {
		content = binary.LittleEndian.AppendUint64(content, math.Float64bits(x))
	}
	return string(content)
}

var goodTraces = []struct {
	name, text string
	options    Options
	want       string
}{
	{"significant digits", "f\n20200\n99.8751\n1e-07", Options{}, "0: 20200±0.05; 1: 99.8751±0.00005; 2: 1e-7±5e-8"},
	{"decimal places", "Objective\n12.500\n0.001\n0.000", Options{}, "0: 12.5±0.0005; 1: 0.001±0.0005; 2: 0±0.0005"},
	{"scientific", "f\n1.50e+03\n2.25e-04\n0.00e+00", Options{}, "0: 1500±5; 1: 0.000225±5e-7; 2: 0"},
	{"zeros that only fill", "f\n1234570.0\n100.0", Options{}, "0: 1234570±5; 1: 100±5"},
	{"fractions", "f\n2\n1/3", Options{}, "0: 2; 1: 0.33333333333333333"},
	{"stated digits", "f\n2\n0", Options{Digits: 6}, "0: 2±5e-6; 1: 0"},
	{"no header", "2.5\n1.5", Options{}, "0: 2.5±0.05; 1: 1.5±0.05"},
	{"a column by name", "iter loss\n5 2.5\n15 1.5", Options{Column: "loss"}, "5: 2.5±0.05; 15: 1.5±0.05"},
	{"a column by number", "9 2.5\n8 1.5", Options{Column: "2"}, "0: 2.5±0.05; 1: 1.5±0.05"},
	{"t as time", "t,f\n0.1,2.5\n0.2,1.5", Options{}, "0: 2.5±0.05; 1: 1.5±0.05"},
	{"numpy", "# k f\n1.0e+00 2.5e+00\n2.0e+00 1.5e+00", Options{}, "1: 2.5±0.05; 2: 1.5±0.05"},
	{"a spreadsheet", "k;f\r\n0;2,5\r\n1;1,5\r\n", Options{}, "0: 2.5±0.05; 1: 1.5±0.05"},
	{"whole weights", "f,x1,x2\n2.5,1,0\n1.5,0.0,1.0", Options{}, "0: 2.5±0.05 1 0; 1: 1.5±0.05 0 1"},
	{"weights out of order", "f,w_1,w_0\n2.5,0.25,0.75", Options{}, "0: 2.5±0.05 0.75±0.005 0.25±0.005"},
	{"x as the point", "f,x1,x2,x3,lambda[1],lambda[2]\n2.5,7,8,9,1,0", Options{}, "0: 2.5±0.05 1 0"},
	{"only the point", "f,x1,x2,x3\n2.5,7,8,9", Options{}, "0: 2.5±0.05 u7±0.5 u8±0.5 u9±0.5"},
	{"the point ignored", "f,u1,u2,u3\n2.5,7,8,9", Options{Coordinates: "none"}, "0: 2.5±0.05"},
	{"weights ignored", "f,x1,x2\n2.5,7,8", Options{Weights: "none"}, "0: 2.5±0.05"},
	{"weights by prefix", "f,p1,p2\n2.5,1,0", Options{Weights: "p"}, "0: 2.5±0.05 1 0"},
	{"weights alone", "k,w1,w2\n0,1,0\n1,0,1", Options{}, "0: 1 0; 1: 0 1"},
	{"bare weights", "1,0\n0,1", Options{Weights: "all"}, "0: 1 0; 1: 0 1"},
	{"weights on some rows", "f,x1,x2\n2.5,1,0\n1.5,,\n1.5\n1.5,nan,nan", Options{}, "0: 2.5±0.05 1 0; 1: 1.5±0.05; 2: 1.5±0.05; 3: 1.5±0.05"},
	{"weights in one cell", "f,w\n2.5,\"[1, 0]\"\n1.5,[0. 1.]\n", Options{}, weighted},
	{"a gap", "f,Dual Gap\n2.5,0\n1.5,0.5", Options{}, values + " g0.5±0.05"},
	{"a negative gap", "f,gap\n2.5,nan\n1.5,-0.5", Options{}, values + " g0.5±0.05"},
	{"a gap with fewer digits", "f,gap\n2.5,0.5", Options{Digits: 3}, "0: 2.5±0.005 g0.5±0.05"},
	{"the gap ignored", "f,gap\n2.5,1\n1.5,high", Options{Gap: "none"}, values},
	{"a gap of words", "f,gap\n2.5,1\n1.5,high", Options{}, values},
	{"a primal gap", "f,gap\n7,6\n5,4\n3,2\n2,1", Options{}, "0: 7±0.5; 1: 5±0.5; 2: 3±0.5; 3: 2±0.5"},
	{"words as columns", "iter: 0 f: 2.5\niter: 1 f: 1.5\n", Options{Column: "4"}, values},
	{"a comment in JSON", "// run 1\n[2.5, // start\n 1.5]", Options{}, values},
	{"short rows", "f x1 x2\n2.5 1 0\n1.5\n1.5\n", Options{}, "0: 2.5±0.05 1 0; 1: 1.5±0.05; 2: 1.5±0.05"},
	{"counts in brackets", "[  1] f=2.5\n[  2] f=1.5 gap=0.5\n", Options{}, trajectory},
	{"one gap fewer", `{"f": [2.5, 1.5], "gap": [1.5]}`, Options{}, "0: 2.5±0.05 g1.5±0.05; 1: 1.5±0.05"},
	{"two notations", "f\n123.4567\n1.234e+01\n0.0012\n1.234e-09", Options{}, "0: 123.4567±0.00005; 1: 12.34±0.005; 2: 0.0012±0.00005; 3: 1.234e-9±5e-13"},
	{"one line", "2.5,1.5\n", Options{}, values},
	{"names down the side", "f,2.5,1.5\nk,0,1\n", Options{}, values},
	{"runs along the rows", "0 1 2 3 4 5 6\n7 6 5 4 3 2 1", Options{Column: "2"}, "0: 7±0.5; 1: 6±0.5; 2: 5±0.5; 3: 4±0.5; 4: 3±0.5; 5: 2±0.5; 6: 1±0.5"},
	{"a title in brackets", "[first run]\nf\n2.5\n1.5", Options{}, values},
	{"names and values", "starting, tol=1e-9\niter 1: f=2.5, gap=inf\niter 2: f=1.5, gap=0.5\n", Options{}, trajectory},

	{"FrankWolfe.jl", "t,primal,dual,dual_gap,time\n1,2.5,-Inf,Inf,0.0\n2,1.5,1.0,0.5,0.1", Options{}, trajectory},
	{"its writedlm", "1\t2.5\t-Inf\tInf\t0.0\n2\t1.5\t1.0\t0.5\t1.0e-6", Options{}, trajectory},
	{"its tuples", "(1, 2.5, -Inf, Inf, 0.0)\n(2, 1.5, 1.0, 0.5, 1.0e-6)", Options{}, trajectory},
	{"its tuples, with a title", "Run 7\n\n(1, 2.5, -Inf, Inf, 0.0)\n(2, 1.5, 1.0, 0.5, 1.0e-6)", Options{}, trajectory},
	{"one of its tuples", "(1, 2.5, -Inf, Inf, 0.0)\n", Options{}, "1: 2.5±0.05"},
	{"its println", "Any[(1, 2.5, -Inf, Inf, 0.0), (2, 1.5, 1.0, 0.5, 1.0e-6)]\n", Options{Column: "2"}, trajectory},
	{"its Float32", "Tuple{Int64, Float32}[(1, 2.5f0, -Inf32, Inf32, 0.0), (2, 1.5f0, 1.0f0, 0.5f0, 1.0e-6)]", Options{}, trajectory},
	{"its matrix", "[1.0 2.5 -Inf Inf 0.0; 2.0 1.5 1.0 0.5 0.1]", Options{}, trajectory},
	{"its named tuples", "[(t = 1, primal = 2.5, dual_gap = Inf), (t = 2, primal = 1.5, dual_gap = 0.5)]", Options{}, trajectory},
	{"its REPL", "julia> traj\n2-element Vector{Any}:\n (1, 2.5, -Inf, Inf, 0.0)\n (2, 1.5, 1.0, 0.5, 0.1)\n\njulia> ", Options{}, trajectory},
	{"its REPL, elided", "9-element Vector{Any}:\n (1, 2.5, -Inf, Inf, 0.0)\n ⋮\n (2, 1.5, 1.0, 0.5, 0.1)\n", Options{}, trajectory},
	{"its REPL's matrix", "2×5 Matrix{Float64}:\n 1.0  2.5  -Inf  Inf  0.0\n 2.0  1.5  1.0  0.5  0.1\n", Options{}, trajectory},
	{"its REPL's vector", "2-element Vector{Float64}:\n 2.5\n 1.5\n", Options{}, values},
	{"its DataFrame", "1,2,3,4,5\n1,2.5,-Inf,Inf,0.0\n2,1.5,1.0,0.5,0.1", Options{}, trajectory},
	{"its DataFrame of a matrix", "x1,x2,x3,x4,x5\n1,2.5,-Inf,Inf,0.0\n2,1.5,1.0,0.5,0.1", Options{}, trajectory},
	{"its DataFrame, shown", "2×3 DataFrame\n Row │ t      primal   dual_gap\n     │ Int64  Float64  Float64\n─────┼───────\n" +
		"   1 │     1      2.5     Inf\n   2 │     2      1.5       0.5\n", Options{}, trajectory},
	{"its table", verboseTable, Options{}, trajectory},

	{"a Python list", "[2.5, 1.5]", Options{}, values},
	{"NumPy 2's scalars", "losses = [np.float64(2.5), np.float64(1.5)]", Options{}, values},
	{"an array's repr", "array([2.5,\n       1.5], dtype=float32)", Options{}, values},
	{"an array's print", "[2.5 1.5]", Options{}, values},
	{"a dict of lists", "{'f': [2.5, 1.5], 'w': [array([1., 0.]), array([0., 1.])], 'x': [0, 0, 0], 'iterations': 2}", Options{}, weighted},
	{"tuples with a list", "[(2.5, [1, 0]), (1.5, [0, 1])]", Options{Column: "1", Weights: "2"}, weighted},
	{"JSON records", `[{"k": 1, "f": 2.5, "gap": null}, {"k": 2, "f": 1.5, "gap": 0.5}]`, Options{}, trajectory},
	{"JSON lines", `{"k": 1, "f": 2.5, "gap": Infinity}` + "\n" + `{"gap": 0.5, "k": 2, "f": 1.5}`, Options{}, trajectory},
	{"a JSON result", `{"objective": 1.5, "history": [{"f": 2.5}, {"f": 1.5}]}`, Options{}, values},
	{"pandas' JSON", `{"f": {"0": 2.5, "1": 1.5}}`, Options{}, values},
	{"pandas' split JSON", `{"columns": ["k", "f"], "index": [0, 1], "data": [[0, 2.5], [1, 1.5]]}`, Options{}, values},
	{"pandas' index", ",0,1,2,3,4\n0,1,2.5,-inf,inf,0.0\n1,2,1.5,1.0,0.5,0.1", Options{}, trajectory},
	{"a .npy vector", npy("(2,)", 2.5, 1.5), Options{}, values},
	{"a .npy trajectory", npy("(2, 5)", 1, 2.5, math.Inf(-1), math.Inf(1), 0, 2, 1.5, 1, 0.5, 0.1), Options{}, trajectory},
}

func TestRead(t *testing.T) {
	for _, c := range goodTraces {
		got, err := readText(t, c.text, c.options)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if summarise(got.Rows) != c.want {
			t.Errorf("%s: got %s, want %s", c.name, summarise(got.Rows), c.want)
		}
	}
}

func TestAZeroWeightHidesNothingAmongSignificantDigits(t *testing.T) {
	for format, hides := range map[string]bool{"%.4g": false, "%.4f": true} {
		text := "f,x1,x2\n1,1,0"
		for k := 101.0; k < 120; k++ {
			text += fmt.Sprintf("\n1,"+format+","+format, 1-7/k, 7/k)
		}
		got, err := readText(t, text, Options{})
		if err != nil || (got.Rows[0].Weights[1].Allowance != nil) != hides {
			t.Errorf("%s: %+v, %v", format, got, err)
		}
	}
}

func TestTheBannerDeclaresTheSolver(t *testing.T) {
	got, err := readText(t, verboseTable, Options{})
	if err != nil {
		t.Fatal(err)
	}
	d := got.Declared
	if d.Method != verify.Blended || !d.Lazy || !d.AnyStepLength || d.SparsityControl.Cmp(big.NewRat(3, 1)) != 0 || got.Lines[1] != 11 {
		t.Errorf("got %+v on the lines %v", d, got.Lines)
	}
}

var badTraces = []struct {
	want, text string
	options    Options
}{
	{"t.csv: no column is named f or objective or primal", "k,loss\n0,1", Options{}},
	{"t.csv: no column is named f or", "loss,x1,x2\n1,1,0", Options{}},
	{"t.csv: columns 1 and 2 could each be", "f,primal\n1,1", Options{}},
	{"t.csv: there is no header", "0 5 6 7 8\n1 4 6 7 8", Options{}},
	{`t.csv:3: column 2: "NaN" is not a finite number`, "k,f\n0,1\n1,NaN\n2,1", Options{}},
	{`t.csv:2: column 2: "Inf" is not a finite number`, "k,f\n0,Inf\n1,1\n2,1", Options{}},
	{"t.csv:3: column 3: the cell is empty", "f,x1,x2\n1,1,0\n1,1,\n1,1,0", Options{}},
	{`t.csv:3: the iteration "1.5" is not`, "k,f\n0,1\n1.5,1", Options{}},
	{"weights x1 to x2, one for each atom, but there are", "f,x1\n1,1", Options{}},
	{"weights w1 to w2, one for each atom", "f,w1,w3\n1,1,0", Options{}},
	{"expected 3 coordinates", "f,p1,p2\n1,1,0", Options{Coordinates: "p"}},
	{`--gap "g" names 0 columns`, "f\n1", Options{Gap: "g"}},
	{`t.csv:3: column 2: "high"`, "f,g\n2,1\n1,high\n1,1", Options{Gap: "g"}},
	{`t.csv:11: the iteration "2O" is not`, strings.Replace(verboseTable, "Last             2", "Last 2O", 1), Options{}},
	{"mixes items of different kinds", "[1] 2.5\n[2] 1.5", Options{}},
	{"there is no header", "（1, 2.5, 2.0, 0.5, 0.0）\n(2, 1.5, 1.0, 0.5, 0.1)\n(3, 1.5, 1.0, 0.5, 0.1)", Options{}},
	{"there is one row, of 4 entries", "4,3,2,1", Options{Column: "2"}},
	{"t.csv:1: a bracket is not closed", "Any[(1, 2.5, 2.0, 0.5, 0.0), (2, 1.5, 1.", Options{Column: "2"}},
	{"t.csv:2: ragged row", "(1, 2.5)\n(2)\n(3, 1.5)", Options{Column: "2"}},
	{"3 rows are announced, but there are 2", "3-element Vector{Float64}:\n 2.5\n 1.5\n", Options{}},
	{"some rows were not printed", "[2.5 2.0 ... 1.5]", Options{}},
	{`"f" is one number, not a run`, `{"f": 1.5, "values": [2.5, 1.5]}`, Options{}},
	{"a name comes twice", `[{"f": 1, "f": 2}]`, Options{}},
	{"levels of nesting", strings.Repeat("[", 99), Options{}},
	{"t.csv:11: the row is cut short", verboseTable[:strings.Index(verboseTable, "5.0e-01")+3], Options{}},
}

func TestReadRefuses(t *testing.T) {
	for _, c := range badTraces {
		if _, err := readText(t, c.text, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestOptionsWithNoEffectAreNoted(t *testing.T) {
	for _, options := range []Options{{Gap: "none"}, {Weights: "none"}, {Coordinates: "none"}, {HeaderRows: new(1)}} {
		got, err := readText(t, "[2.5, 1.5]", options)
		if err != nil || len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "no effect") {
			t.Errorf("%+v: %+v, %v", options, got, err)
		}
	}
}

// Whatever is read must be fit to audit, or be refused by the audit for a named row. The seeds
// have every layout.
func FuzzRead(f *testing.F) {
	for i, c := range goodTraces {
		f.Add(c.text, uint8(i))
	}
	for i, c := range badTraces {
		f.Add(c.text, uint8(i))
	}
	f.Add("k,f,x1,x2\n0,0.5,1,0\n1,0.000,0.50,0.50\n2,0,0.5,0.5", uint8(0))
	auditor, err := verify.NewAuditor(f.Context(), segment)
	if err != nil {
		f.Fatal(err)
	}
	choices := []Options{{}, {}, {Column: "2"}, {Weights: "all"}, {Gap: "1", Digits: 3}, {Coordinates: "3", Column: "1"}}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		got, err := readText(t, text, choices[int(choice)%len(choices)])
		if err != nil {
			return
		}
		options := verify.AuditOptions{Method: verify.Method(choice % 5), Lazy: choice%7 == 0, Rate: big.NewRat(1, 8), History: true}
		_, err = auditor.Audit(t.Context(), got.Rows, options)
		if _, named := errors.AsType[*verify.TraceError](err); err != nil && !named || len(got.Lines) != len(got.Rows) {
			t.Errorf("%d rows on %d lines: %v", len(got.Rows), len(got.Lines), err)
		}
	})
}
