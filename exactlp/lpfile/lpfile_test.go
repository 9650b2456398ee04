package lpfile

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
)

// summary writes a problem on one line: the objective, the columns, the rows.
func summary(p exactlp.Problem) string {
	text := func(x *big.Rat) string {
		if x == nil {
			return ""
		}
		return x.RatString()
	}
	parts := []string{map[bool]string{false: "min", true: "max"}[p.Maximise] + text(p.Constant)}
	for _, v := range p.Variables {
		parts = append(parts, fmt.Sprintf("%s*%s[%s,%s]", text(v.Cost), v.Name, text(v.Bounds.Lower), text(v.Bounds.Upper)))
	}
	for _, c := range p.Constraints {
		row := c.Name + ":"
		for _, term := range c.Terms {
			row += fmt.Sprintf("%s*%s", text(term.Coefficient), p.Variables[term.Variable].Name)
		}
		parts = append(parts, fmt.Sprintf("%s[%s,%s]", row, text(c.Bounds.Lower), text(c.Bounds.Upper)))
	}
	return strings.Join(parts, " ")
}

// lines turns each | of a test's text into a line break.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

// An acceptance is a file, its summary, and part of the note that it must get, if any.
type acceptance struct{ name, text, want, note string }

func testAccepted(t *testing.T, file string, cases []acceptance) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			model, err := Parse(t.Context(), file, lines(c.text), Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := summary(model.Problem); got != c.want {
				t.Errorf("read %s, want %s", got, c.want)
			}
			notes := strings.Join(model.Notes, "\n")
			if !strings.Contains(notes, c.note) || (notes == "") != (c.note == "") {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
			if !Recognise("-", lines(c.text)) {
				t.Error("it is not recognised by its text")
			}
		})
	}
}

// testRefused takes texts by part of the error that each must get.
func testRefused(t *testing.T, file string, cases map[string]string) {
	for want, text := range cases {
		_, err := Parse(t.Context(), file, lines(text), Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

// fuzz demands that an error has a place, and that the solver takes whatever is read.
func fuzz(f *testing.F, file string, seeds []acceptance) {
	for _, c := range seeds {
		f.Add(lines(c.text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		model, err := Parse(t.Context(), file, text, Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), file+":") {
				t.Errorf("the error %q gives no place", err)
			}
			return
		}
		solution, err := exactlp.Solve(t.Context(), model.Problem)
		if err != nil {
			t.Fatal(err)
		}
		region, err := model.Region()
		if err == nil && solution.Primal != nil && !contains(region, solution.Primal) {
			t.Errorf("the feasible point %s is outside the region", solution.Primal)
		}
	})
}

func contains(region *Region, point rational.Vector) bool {
	lifted := slices.Concat(rational.Ints(1), point)
	return !slices.ContainsFunc(region.Inequalities, func(row rational.Vector) bool { return row.Dot(lifted).Sign() < 0 }) &&
		!slices.ContainsFunc(region.Equations, func(row rational.Vector) bool { return row.Dot(lifted).Sign() != 0 })
}

func TestOtherFilesAreNotRecognised(t *testing.T) {
	for _, text := range []string{
		"", "1 2|3 4", "min max|1 2|3 4", "min,max|1,2", "max|1|2", "min max|st 1 2|end 3 4",
		"NAME x y|a 1 2", "ROWS x y|a 1 2", "* ROWS|H-representation|begin|1 2 integer|1 1|end",
		"max cut|V-representation|begin|1 2 integer|1 1|end", "NAME|begin|1 2 integer|1 1|end",
	} {
		if Recognise("points.txt", lines(text)) {
			t.Errorf("%q is taken for a model", text)
		}
	}
}

func TestParseStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{acceptedMPS[0].text, acceptedLP[0].text} {
		if _, err := Parse(ctx, "f", lines(text), Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestRegion(t *testing.T) {
	const text = `min|x2 + x1|\* constant term = 3 *\|st|1 <= x1 + 2 x2 <= 4|x1 - ~r_2 = 3|x1 <= inf|bounds|x1 free|x2 = 1|~r_2 <= 5|end`
	model, err := Parse(t.Context(), "f", lines(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	region, err := model.Region()
	if err != nil {
		t.Fatal(err)
	}
	const want = "[[-1 2 1 0] [4 -2 -1 0] [0 0 0 1] [5 0 0 -1]] [[-3 0 1 -1] [-1 1 0 0]]"
	if got := fmt.Sprint(region.Inequalities.Strings(), region.Equations.Strings()); got != want {
		t.Errorf("the rows are %s, want %s", got, want)
	}
	wantNotes := []string{"as they first appear: x2, x1, ~r_2", "x2 comes before x1", "the variable ~r_2"}
	if !slices.EqualFunc(region.Notes, wantNotes, strings.Contains) {
		t.Errorf("the notes are %q", region.Notes)
	}
}

func TestHugeRegionIsRefused(t *testing.T) {
	variables := slices.Repeat([]exactlp.Variable{{Bounds: exactlp.AtLeast(new(big.Rat))}}, 3000)
	model := Model{Problem: exactlp.Problem{Variables: variables}}
	if _, err := model.Region(); err == nil || !strings.Contains(err.Error(), "past the limit") {
		t.Errorf("the error is %v", err)
	}
}
