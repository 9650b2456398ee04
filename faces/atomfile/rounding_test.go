package atomfile

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/rational"
)

func TestRounding(t *testing.T) {
	for content, want := range map[string]string{
		"1 2\n1/3 4e2":                         "none",
		"0.333 0.5\n1 100.25":                  "0.001",
		"0.285714285714 1.000000000000":        "1e-12",
		"1234.57 0.00123457":                   "0.01",
		"6.123233995736766e-17 1.0":            "1e-14",
		"0 0.123456789012345678901234567890":   "1e-30",
		"7.071067811865475727e-01 0":           "1e-15",
		"0 1 0.000000000000000000000000000001": "1e-30",
	} {
		data, err := parseMatrix(content, Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := "none"
		if data.Rounding != nil {
			got = rational.Decimal(data.Rounding.Unit, 3)
		}
		if got != want {
			t.Errorf("%q: unit %s, want %s", content, got, want)
		}
	}
}

func TestSuggestedSnap(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"measurements", "5.1 3.5\n4.9 3.0\n4.7 3.2", "none"},
		{"finer measurements", "14.23 1.71\n13.20 1.78\n13.16 2.36", "none"},
		{"six random digits", "0.548814 0.715189\n0.602763 0.544883\n0.423655 0.645894", "none"},
		{"nothing would move", "0.500 0.250\n1.000 0.125", "none"},
		{"thirds to two digits", "0.33 0.67\n1.00 0.00", "0.01"},
		{"sevenths to two digits", "0.29 0.43\n0.86 1.14", "0.01"},
		{"several denominators", "0.333333 0.142857\n0.090909 0.076923\n0.058824 0.052632", "0.00001"},
		{"twelve digits", "0.285714285714 1\n0 0.428571428571", "1e-9"},
		{"irrational doubles", "0.5000000000000001 0.8660254037844386\n6.123233995736766e-17 0.7071067811865476", "1e-12"},
		{"doubles of unlike sizes", "0.8660254037844386 1.4142135623730951e-09\n0.7071067811865476 0", "none"},
	} {
		data, err := Atoms(t.Context(), fileWith(t, c.content), Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := "none"
		if tolerance := data.Rounding.SuggestedSnap(); tolerance != nil {
			got = rational.Decimal(tolerance, 1)
		}
		if got != c.want {
			t.Errorf("%s: the snap is %s, want %s", c.name, got, c.want)
		}
	}
}

func TestSnapReportsTheLargestMove(t *testing.T) {
	data, err := Atoms(t.Context(), fileWith(t, "0.3333 -0.66667\n0.5 2.0000001\n"), Options{Snap: big.NewRat(1, 10000)})
	if err != nil {
		t.Fatal(err)
	}
	if got := show(data.Rows); got != "1/3 -2/3; 1/2 2" {
		t.Errorf("got %s", got)
	}
	if !slices.ContainsFunc(data.Notes, func(note string) bool {
		return strings.HasSuffix(note, "moved 3 of 4 coordinates; the largest move is 0.0000333")
	}) {
		t.Errorf("notes: %q", data.Notes)
	}
}

func BenchmarkTable(b *testing.B) {
	for _, format := range []string{"%.0f", "%.17g", "%.18e"} {
		random := rand.New(rand.NewPCG(1, 2))
		var text strings.Builder
		for i := range 3000 * 4 {
			fmt.Fprintf(&text, format+"%c", 1000*random.NormFloat64(), ",,,\n"[i%4])
		}
		content := text.String()
		b.Run("3000×4 "+format, func(b *testing.B) {
			for b.Loop() {
				if _, err := parseMatrix(content, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
