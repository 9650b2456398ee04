package problemfile

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/floatsolver"
)

// parseAlone reads a problem that is in no file.
func parseAlone(text string) (*File, error) {
	return parse(context.Background(), "p.json", text, atomfile.Options{})
}

func withObjective(objective string) string {
	return `{"atoms": [[0, 0], [1, 1]],` + "\n" + `"objective": ` + objective + "}"
}

var goodObjectives = map[string]string{
	`{"type": "quadratic", "Q": [[0.1, "1/3"], ["1/3", 1e30]], "b": [[1], [2]], "E": null}`:              "{[(1/10, 1/3) (1/3, 1000000000000000000000000000000)] [] (1, 2) <nil> false <nil>}",
	`{"type": "quadratic", "Q": [[1, 2], [3, 4]], "repair": true}`:                                       "{[(1, 2) (3, 4)] [] () <nil> true <nil>}",
	`{"type": "logistic", "X": [[1, 2]], "y": [1]}`:                                                      "{[(1, 2)] (1) () 0/1 false}",
	`{"type": "least-squares", "X": [[1, 2]], "y": [3]}`:                                                 "{[(1, 2)] (3) ()}",
	`{"type": "logistic", "X": [[1, 2], [3, 4]], "y": [0, 1], "ridge": 1, "ridge_on_predictions": true}`: "{[(1, 2) (3, 4)] (-1, 1) () 1/1 true}",
	`{"type": "stated", "mu": 1, "lipschitz": "2.5", "minimiser": [0, 0]}`:                               "{1/1 5/2 [] () <nil> (0, 0)}",
}

func TestObjectivesAreReadExactly(t *testing.T) {
	for objective, want := range goodObjectives {
		file, err := parseAlone(withObjective(objective))
		if err != nil || fmt.Sprint(file.Objective) != want {
			t.Errorf("%s: got %v, %v", objective, file.Objective, err)
		}
	}
}

func TestBadProblemsAreRefusedWithTheirLine(t *testing.T) {
	quadratic := func(rest string) string { return withObjective(`{"type": "quadratic", ` + rest + "}") }
	for want, text := range map[string]string{
		"p.json: a PROBLEM is a JSON object":                    "1 2\n3 4",
		"p.json:2: the box is empty":                            "{\"objective\": {\"type\": \"quadratic\", \"Q\": [[1]]},\n" + `"atoms": {"type": "box", "lower": [1], "upper": [0]}}`,
		`p.json:1: a problem needs the key "objec`:              `{"atoms": [[1]]}`,
		"p.json:2: the JSON ends too early":                     "{\n\"atoms\": [[1",
		"p.json:3: \"NaN\" is not a finite":                     "{\"atoms\":\n[[1],\n[NaN]]}",
		"p.json:3: text follows":                                withObjective("{}") + "\n{}",
		`p.json:2: the objective needs a "type"`:                withObjective(`{"type": "cubic"}`),
		`p.json:2: a quadratic has no key "B"`:                  quadratic(`"Q": [[1]], "B": [1]`),
		`p.json:3: the key "Q" is repeated`:                     quadratic("\"Q\": [[1]],\n\"Q\": [[2]]"),
		"p.json:3: Q, row 2 has 1 entry":                        quadratic("\"Q\": [[1, 0],\n[1]]"),
		`p.json:2: Q, row 1: "0x10" is not a number`:            quadratic(`"Q": [["0x10"]]`),
		"p.json:2: Q, row 1: expected a number":                 quadratic(`"Q": [[null]]`),
		"p.json:2: Q, row 1: expected a list":                   quadratic(`"Q": [1, 2]`),
		"p.json:2: Q has no rows":                               quadratic(`"Q": []`),
		"p.json:2: Q must be a list, or the name":               quadratic(`"Q": 1`),
		"p.json:2: Q: ./q.csv: no such file":                    quadratic(`"Q": "q.csv"`),
		"p.json:2: b must be one row or one column":             quadratic(`"Q": [[1]], "b": [[1, 2], [3, 4]]`),
		`p.json:2: decimal must be "point"`:                     quadratic(`"Q": {"file": "q.csv", "decimal": []}`),
		"p.json:2: columns must be true or false":               quadratic(`"Q": {"file": "q.csv", "columns": 1}`),
		"p.json:2: header must be 0 or a positive":              quadratic(`"Q": {"file": "q.csv", "header": -1}`),
		`p.json:2: Q, row 1: "1e999999": number past`:           quadratic(`"Q": [[1e999999]]`),
		"p.json:2: past the limit of 40 levels":                 quadratic(`"Q": ` + strings.Repeat("[", 100)),
		"p.json:2: past the limit of 4100000 values":            quadratic(`"Q": [[` + strings.Repeat("0,", 4_100_000) + "0]]"),
		"p.json:2: Q, row 1: past the limit of 64000000 digits": quadratic(`"Q": [[` + strings.Repeat("1e5000,", 13000) + "0]]"),
	} {
		if _, err := parseAlone(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFilesAreFoundBesideTheProblem(t *testing.T) {
	directory := t.TempDir()
	for name, content := range map[string]string{
		"-": "0;1,5;2\n0;0;3\n", "x.csv": "a,b\n1,2\n", "y.csv": "y\n7\n",
		"p.json": "\ufeff" + `{"atoms": {"file": "-", "columns": true, "decimal": "comma"}, "scale": 2,
			"objective": {"type": "least_squares", "X": "x.csv", "y": "y.csv"}}`,
	} {
		if err := os.WriteFile(filepath.Join(directory, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	file, err := Read(t.Context(), filepath.Join(directory, "p.json"))
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(file.Atoms, file.Objective, len(file.Paths)); got != "[(0, 0) (3, 0) (4, 6)] {[(1, 2)] (7) ()} 4" {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	for objective := range goodObjectives {
		f.Add(withObjective(objective))
	}
	f.Add(`{"atoms": {"file": "a", "header": 1, "decimal": "comma"}, "scale": 2, "objective": 1}`)
	f.Add(`{"atoms": {"type": "product", "factors": ["cube:2"], "repeat": 2}, "objective": {"type": "stated", "mu": 1, "lipschitz": 1}}`)
	path := filepath.Join(f.TempDir(), "p.json")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(text, "\ufeff", "")
		if strings.Contains(text, `"/`) || strings.Contains(text, "..") || strings.ContainsAny(text, "\\\x00") || !utf8.ValidString(text) {
			return // it might name a file outside the empty directory
		}
		file, err := parse(t.Context(), path, text, atomfile.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), path+":") {
				t.Errorf("the error has no place: %v", err)
			}
			return
		}
		// What rounds to floats must have the right shape for the solver.
		if rounded, step, err := Floats(file.Problem); err == nil {
			_, err = floatsolver.Minimise(t.Context(), rounded, floatsolver.Settings{Step: step, Iterations: 3})
			if err != nil && !strings.Contains(err.Error(), "finite") && !strings.Contains(err.Error(), "Inf") {
				t.Error(err)
			}
		}
	})
}

func TestDescribedAtomsAreScaledAndListedOnlyIfFew(t *testing.T) {
	const objective = `"objective": {"type": "stated", "mu": 1, "lipschitz": 1}}`
	for atoms, want := range map[string]string{
		`"cross:1"`:                         "an l1 ball in R^1 [(3) (-3)]",
		`{"type": "l1_ball", "radii": [2]}`: "an l1 ball in R^1 [(6) (-6)]",
		`"cube:500"`:                        "a box in R^500 []",
		`[[1], [2]]`:                        "<nil> [(3) (6)]",
	} {
		file, err := parseAlone(`{"atoms": ` + atoms + `, "scale": 3, ` + objective)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(file.Shape, " ", file.Atoms); got != want {
			t.Errorf("%s: got %s, want %s", atoms, got, want)
		}
	}
}

func TestRoundingIsOfTheScaledAtomsAlone(t *testing.T) {
	file, err := parseAlone(`{"atoms": [[0.333], [1]], "scale": -2, "objective": {"type": "quadratic", "Q": [[1.23456]]}}`)
	if err != nil || file.Rounding.Unit.RatString() != "1/500" {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestKeysWithNoEffectAreNoted(t *testing.T) {
	for text, want := range map[string]string{
		`{"atoms": "cross:1", "scale": null, "objective": {"type": "least_squares", "X": [[1]], "y": [1]}}`: "so the scale is 1",
		withObjective(`{"type": "quadratic", "Q": [[1]], "b": null}`):                                       `"b" is null on line 2`,
		withObjective(`{"type": "logistic", "X": [[1]], "y": [1], "ridge_on_predictions": true}`):           "has no effect",
	} {
		file, err := parseAlone(text)
		if err != nil || !strings.Contains(strings.Join(file.Notes, "\n"), want) {
			t.Errorf("got %+v, %v; want the note %q", file, err, want)
		}
	}
}
