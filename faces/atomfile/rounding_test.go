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
