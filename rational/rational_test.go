package rational_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

func ExampleSqrtDecimal() {
	fmt.Println(rational.SqrtDecimal(big.NewRat(1, 2), 20))
	// Output: 0.7071067811865475244
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"010/3": "10/3", "-.5": "-1/2", "+3.": "3", "1e-3": "1/1000", "1.5E+2/-0.5": "-300", "-0": "0",
		"9223372036854775808": "9223372036854775808",
	} {
		if got, err := rational.Parse(text); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v and %v, want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "-", "1/0", "1/2/3", "0x10", "1_000", "1e", "e5", "--1", "1.2.3", "NaN", " 1", "1e+-2"} {
		if got, err := rational.Parse(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
	for _, text := range []string{"1e5001", "1e-99999999999999999999", strings.Repeat("7", rational.MaxDigits+1)} {
		if _, err := rational.Parse(text); !errors.Is(err, rational.ErrTooLarge) {
			t.Errorf("%.30s: got %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-12.5e-3/7")
	f.Fuzz(func(t *testing.T, text string) {
		x, err := rational.Parse(text)
		if err != nil || len(x.RatString()) > rational.MaxDigits {
			return
		}
		if y, err := rational.Parse(x.RatString()); err != nil || x.Cmp(y) != 0 {
			t.Errorf("%q gives %v, which reads back as %v, %v", text, x, y, err)
		}
	})
}

func TestDecimalsAreCorrectlyRounded(t *testing.T) {
	for _, c := range []struct {
		square string
		digits int
		want   string
	}{
		{"2", 17, "1.414213562373095"},
		{"1.5625", 2, "1.2"}, // a tie goes to the even digit
		{"1.8225", 2, "1.4"},
		{"1.56250000000000000000000000000001", 2, "1.3"},
		{"99.99", 3, "10"},
		{"25e-62", 5, "5e-31"},
		{"1e-10", 5, "0.00001"},
		{"15241383936", 3, "123000"},
		{"2e800", 3, "1.41e+400"},
		{"0", 3, "0"},
	} {
		square, _ := rational.Parse(c.square)
		if got := rational.SqrtDecimal(square, c.digits); got != c.want {
			t.Errorf("√%s to %d digits is %s, want %s", c.square, c.digits, got, c.want)
		}
		lower, upper := rational.SqrtBounds(square, c.digits)
		if lower.Mul(lower, lower).Cmp(square) > 0 || upper.Mul(upper, upper).Cmp(square) < 0 {
			t.Errorf("the bounds on √%s do not hold it", c.square)
		}
	}
	if got := rational.Decimal(big.NewRat(-2, 3), 3); got != "-0.667" {
		t.Errorf("got %s, want -0.667", got)
	}
}

func TestElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		m := reference.Grid(r, 1+r.IntN(4), 1+r.IntN(4), 3)
		kernel := m.NullSpace()
		if m.Rank() != m.Transpose().Rank() || m.Rank()+kernel.Rank() != m.Columns() {
			t.Fatalf("%v has rank %d and kernel %v", m, m.Rank(), kernel)
		}
		for _, x := range kernel {
			if !m.MulVec(x).IsZero() {
				t.Fatalf("%v is not in the kernel of %v", x, m)
			}
		}
		b := reference.Grid(r, 1, len(m), 3)[0]
		x, ok := m.Solve(b)
		if solvable := append(m.Transpose(), b).Rank() == m.Rank(); ok != solvable || ok && !m.MulVec(x).Equal(b) {
			t.Fatalf("%v·x = %v gives %v, %v", m, b, x, ok)
		}
		inverse, ok := m.Inverse()
		if ok != (len(kernel) == 0 && len(m) == m.Columns()) || ok && !inverse.MulVec(m.MulVec(b)).Equal(b) {
			t.Fatalf("%v has the inverse %v, %v", m, inverse, ok)
		}
	}
}

func TestValidateMetricShowsANegativeDirection(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		root := reference.Grid(r, 1+r.IntN(3), 4, 3)
		metric := root.Transpose().Mul(root)
		if err := metric.ValidateMetric(4); err != nil {
			t.Fatalf("%v %v", metric, err)
		}
		// Subtracting vvᵀ for a v in the kernel makes the form negative there.
		v := rational.Matrix{root.NullSpace()[0]}
		for i, row := range v.Transpose().Mul(v) {
			metric[i] = metric[i].Sub(row)
		}
		shown, ok := errors.AsType[*rational.IndefiniteError](metric.ValidateMetric(4))
		if !ok || metric.Form(shown.Direction, shown.Direction).Sign() >= 0 {
			t.Fatalf("%v: got %v", metric, shown)
		}
	}
}

func TestZeroPivotBesideANonzeroEntryIsIndefinite(t *testing.T) {
	for _, rows := range [][][]int64{{{0, 1}, {1, 50}}, {{0, -1}, {-1, -3}}, {{2, 2, 2}, {2, 2, 3}, {2, 3, 9}}} {
		metric := rational.FromInts(rows)
		shown, ok := errors.AsType[*rational.IndefiniteError](metric.ValidateMetric(len(rows)))
		if !ok || shown.Value.Sign() >= 0 {
			t.Errorf("%v: got %v", rows, shown)
		}
	}
}
