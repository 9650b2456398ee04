package tracefile

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// readText reads a trace of a problem with two atoms in R^3.
func readText(t *testing.T, text string, options Options) (*Trace, error) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	options.Atoms, options.Coordinates = 2, 3
	return Read(path, options)
}

// summarise writes each row as its iteration, then its readings as value±allowance.
func summarise(rows []verify.TraceRow) string {
	var lines []string
	for _, row := range rows {
		line := fmt.Sprint(row.Iteration, ":")
		for _, reading := range append([]verify.Reading{row.Objective}, row.Weights...) {
			if line += " " + rational.Decimal(reading.Value, 17); reading.Allowance != nil {
				line += "±" + rational.Decimal(reading.Allowance, 1)
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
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
	{"only the point", "f,x1,x2,x3\n2.5,7,8,9", Options{}, "0: 2.5±0.05"},
	{"weights ignored", "f,x1,x2\n2.5,7,8", Options{Weights: "none"}, "0: 2.5±0.05"},
	{"weights by prefix", "f,p1,p2\n2.5,1,0", Options{Weights: "p"}, "0: 2.5±0.05 1 0"},
	{"FrankWolfe.jl", "t,primal,dual,dual_gap,time\n1,2.5,-Inf,Inf,0.0\n2,1.5,1.0,0.5,0.1\n2,1.5,1.0,0.5,0.2", Options{},
		"1: 2.5±0.05; 2: 1.5±0.05; 2: 1.5±0.05"},
	{"its writedlm", "0\t2.5\t-Inf\tInf\t0.0\n1\t1.5\t1.0\t0.5\t1.0e-6", Options{}, "0: 2.5±0.05; 1: 1.5±0.05"},
	{"its println", "(0, 2.5, -Inf, Inf, 0.0)\n(1, 1.5, 1.0, 0.5, 1.0e-6)", Options{}, "0: 2.5±0.05; 1: 1.5±0.05"},
}

func TestRead(t *testing.T) {
	for _, c := range goodTraces {
		if got, err := readText(t, c.text, c.options); err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if summarise(got.Rows) != c.want {
			t.Errorf("%s: got %s, want %s", c.name, summarise(got.Rows), c.want)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for want, text := range map[string]string{
		"t.csv: no column is named f or objective or primal": "k,loss\n0,1",
		"t.csv: columns 1 and 2 could each be":               "f,primal\n1,1",
		"t.csv: there is no header":                          "0 5 6 7 8\n1 4 6 7 8",
		`t.csv:3: column 2: "NaN" is not a finite number`:    "k,f\n0,1\n1,NaN\n2,1",
		`t.csv:2: column 2: "Inf" is not a finite number`:    "k,f\n0,Inf\n1,1\n2,1",
		"t.csv:3: column 3: the cell is empty":               "f,x1,x2\n1,1,0\n1,1,\n1,1,0",
		`t.csv:3: the iteration "1.5" is not`:                "k,f\n0,1\n1.5,1",
		"weights x1 to x2, one for each atom, but there are": "f,x1\n1,1",
		"weights w1 to w2, one for each atom":                "f,w1,w3\n1,1,0",
	} {
		if _, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// Whatever is read must be fit to audit, or be refused by the audit for a named row.
func FuzzRead(f *testing.F) {
	for _, c := range goodTraces {
		f.Add(c.text)
	}
	f.Add("k,f,x1,x2\n0,0.5,1,0\n1,0.000,0.50,0.50\n2,0,0.5,0.5")
	atoms := rational.FromInts([][]int64{{1, 0, 0}, {-1, 0, 0}})
	problem := verify.Problem{Atoms: atoms, Objective: verify.Quadratic{Q: rational.Identity(3)}}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := readText(t, text, Options{})
		if err != nil {
			return
		}
		_, err = verify.Audit(t.Context(), problem, got.Rows, verify.AuditOptions{Method: got.Method, Rate: big.NewRat(1, 8)})
		if _, named := errors.AsType[*verify.TraceError](err); err != nil && !named || len(got.Lines) != len(got.Rows) {
			t.Errorf("%d rows on %d lines: %v", len(got.Rows), len(got.Lines), err)
		}
	})
}
