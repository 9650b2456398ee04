package atomfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func descriptions() []reading {
	return []reading{
		{"box", `{"type": "box", "lower": [0, "-1/2"], "upper": [1, -0.5]}`, "0 -1/2; 1 -1/2"},
		{"l1 ball", `{"type": "L1-ball", "radii": [[1], [2]], "description": "a column"}`, "1 0; -1 0; 0 2; 0 -2"},
		{"permutations", `{"type": "permutations", "of": [1, 0, 0], "scale": 3}`, "3 0 0; 0 3 0; 0 0 3"},
		{"signed permutations", `{"type": "permutations", "of": [1, 0], "signs": true}`, "1 0; -1 0; 0 1; 0 -1"},
		{"paths", `{"type": "paths", "edges": [["s", 1], [1.0, "t"], ["s", "t"]], "source": "s", "sink": "t"}`, "1 1 0; 0 0 1"},
		{"paths between tuples", `{"type": "paths", "edges": [[[0,0], [1, 0]], [[0, 0], [1,0]]], "source": [0, 0], "sink": [1, 0]}`, "1 0; 0 1"},
		{"inequalities", `{"type": "inequalities", "A": [[-1, 0], [0, -1], [1, 2]], "b": [0, 0, 2], "A_eq": [], "b_eq": []}`, "0 0; 0 1; 2 0"},
		{"equations", `{"type": "inequalities", "A": [[-1, 0], [0, -1]], "b": [0, 0], "A_eq": [[1, 2]], "b_eq": [2]}`, "0 1; 2 0"},
		{"product", `{"type": "product", "factors": ["simplex:2", [[5], [6]]], "scale": "1/2"}`, "1/2 0 5/2; 1/2 0 3; 0 1/2 5/2; 0 1/2 3"},
		{"repeat", `{"type": "product", "factors": [[[7]], {"type": "l1_ball", "radii": [1]}], "repeat": 2}`,
			"7 1 7 1; 7 1 7 -1; 7 -1 7 1; 7 -1 7 -1"},
		{"rows with a type that is none of ours", `{"type": "triangle", "points": [[0.5, 0], [2, -1.5], [4, 7]]}`, triangle},
	}
}

func TestDescriptions(t *testing.T) { expectAtoms(t, Options{}, descriptions()) }

func nested(levels int) string {
	return strings.Repeat(`{"type": "product", "factors": [`, levels) + `"cube:1"` + strings.Repeat("]}", levels)
}

func badDescriptions() []reading {
	return []reading{
		{"unknown type", `{"type": "ball", "radius": 1}`, `:1: no description has the type "ball"; the types are product, box`},
		{"no type", `{"radii": [1, 2]}`, `with the key "type"`},
		{"factor with no type", "{\"type\": \"product\", \"factors\": [\n{\"radii\": [1]}]}", `:2: a description needs the key "type"`},
		{"unknown key", "{\"type\": \"l1_ball\", \"radii\": [1],\n\"centre\": [1]}", `:2: an l1 ball has no key "centre"`},
		{"key of another type", `{"type": "l1_ball", "radii": [1], "repeat": 2}`, `has no key "repeat"`},
		{"repeated key", "{\"type\": \"l1_ball\", \"radii\": [1],\n\"radii\": [2]}", `:2: the key "radii" is repeated`},
		{"missing key", `{"type": "box", "lower": [0]}`, `a box needs the key "upper"`},
		{"empty box", "\n" + `{"type": "box", "lower": [0, 2], "upper": [1, 1]}`, ":2: the box is empty: in coordinate 2"},
		{"box of two lengths", `{"type": "box", "lower": [0, 0], "upper": [1]}`, "upper has 1 entr"},
		{"infinite bound", "{\"type\": \"box\", \"lower\": [0],\n\"upper\": [Infinity]}", `:2: "Infinity" is not a finite number`},
		{"radius 0", `{"type": "l1_ball", "radii": [1, 0]}`, "radius 2 is 0"},
		{"scale 0", `{"type": "l1_ball", "radii": [1], "scale": 0}`, "the scale is 0"},
		{"signs as a word", `{"type": "permutations", "of": [1], "signs": "yes"}`, "signs must be true or false"},
		{"cycle", `{"type": "paths", "edges": [[0, 1], [1, 2], [2, 1], [2, 3]], "source": 0, "sink": 3}`, "has a cycle, through edge"},
		{"weighted edge", "{\"type\": \"paths\", \"edges\": [[0, 1],\n[1, 2, 0.5]], \"source\": 0, \"sink\": 2}", ":2: edge 2 must be a pair"},
		{"no path", `{"type": "paths", "edges": [[0, 1], [2, 1]], "source": 0, "sink": 2}`, "no path leads"},
		{"short right side", `{"type": "inequalities", "A": [[1], [-1]], "b": [1]}`, "b has 1 entry, but A has 2 rows"},
		{"half of the equations", `{"type": "inequalities", "A": [[1], [-1]], "b": [1, 1], "A_eq": [[1]]}`, "A_eq and b_eq go together"},
		{"wider equations", `{"type": "inequalities", "A": [[1]], "b": [1], "A_eq": [[1, 1]], "b_eq": [1]}`, "A_eq has 2 columns, but A has 1"},
		{"bounds left implicit", `{"type": "inequalities", "A": [[1, 1]], "b": [1]}`, "unbounded; the variables are free"},
		{"contradiction", `{"type": "inequalities", "A": [[1], [-1]], "b": [0, -1]}`, "is empty"},
		{"no factors", `{"type": "product", "factors": []}`, "at least one polytope"},
		{"a number as a factor", `{"type": "product", "factors": ["cube:1", 3]}`, "factor 2 must be a family"},
		{"bad family", `{"type": "product", "factors": ["cube:0"]}`, "factor 1: cube:0"},
		{"repeat 0", `{"type": "product", "factors": ["cube:1"], "repeat": 0}`, "repeat must be at least 1"},
		{"repeated too often", `{"type": "product", "factors": ["cube:2"], "repeat": 9223372036854775807}`, "limit of 100000 coordinates"},
		{"repeats multiply", `{"type": "product", "repeat": 400, "factors": [{"type": "product", "repeat": 400, "factors": ["cube:1"]}]}`,
			"limit of 100000 coordinates"},
		{"nested too deep", nested(maxDepth + 1), "limit of 16 levels of products"},
		{"too many to list", `{"type": "product", "factors": ["simplex:20"], "repeat": 33}`, "has at least 10^42 atoms"},
	}
}

func TestBadDescriptions(t *testing.T) { expectRefusals(t, badDescriptions()) }

// directoryWith writes files, and returns their directory.
func directoryWith(t *testing.T, files map[string]string) string {
	t.Helper()
	directory := t.TempDir()
	for name, content := range files {
		path := filepath.Join(directory, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return directory
}

func TestFilesAreFoundBesideTheDescriptionThatNamesThem(t *testing.T) {
	directory := directoryWith(t, map[string]string{
		"top.json":        `{"type": "product", "factors": ["parts/ball.json", {"file": "point.csv", "columns": true}, "segment.ine"]}`,
		"parts/ball.json": `{"type": "l1_ball", "radii": "radii.txt"}`,
		"parts/radii.txt": "3\n",
		"point.csv":       "8\n9\n",
		"segment.ine":     "begin\n2 2 integer\n0 1\n1 -1\nend\n",
	})
	data, err := Atoms(t.Context(), filepath.Join(directory, "top.json"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := show(data.Rows); got != "3 8 9 0; 3 8 9 1; -3 8 9 0; -3 8 9 1" || len(data.Paths) != 5 {
		t.Errorf("got %s from %q", got, data.Paths)
	}
}

func TestFilesThatNameEachOtherAreRefused(t *testing.T) {
	product := func(factors ...string) string {
		return `{"type": "product", "factors": ["` + strings.Join(factors, `", "`) + `"]}`
	}
	files := map[string]string{"a": product("sub/b"), "sub/b": product("../a"), "chain0": product("cube:1"), "tree0": product("cube:1")}
	for i := range maxDepth {
		files[fmt.Sprint("chain", i+1)] = product(fmt.Sprint("chain", i))
		files[fmt.Sprint("tree", i+1)] = product(slices.Repeat([]string{fmt.Sprint("tree", i)}, 10)...)
	}
	directory := directoryWith(t, files)
	for name, want := range map[string]string{
		"a":       "the description includes itself",
		"chain16": "limit of 16 levels",
		"tree15":  "limit of 100000 coordinates",
	} {
		if _, err := Read(t.Context(), filepath.Join(directory, name), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestReadListsNothingThatIsDescribed(t *testing.T) {
	var box strings.Builder
	box.WriteString("begin\n100 51 integer\n")
	for i := range 100 {
		row := slices.Repeat([]string{"0"}, 50)
		row[i/2] = [...]string{"1", "-1"}[i%2]
		fmt.Fprintln(&box, 1, strings.Join(row, " "))
	}
	box.WriteString("end\n")
	for source, want := range map[string]string{
		"cube:1000":                   "a box in R^1000",
		fileWith(t, box.String()):     "a product of 50 polytopes in R^50",
		fileWith(t, nested(maxDepth)): "a box in R^1",
	} {
		data, err := Read(t.Context(), source, Options{})
		if err != nil || data.Rows != nil || data.Shape.String() != want {
			t.Errorf("got %+v, %v; want %s", data, err, want)
		}
	}
}

func TestOracleOnlySeeksVerticesOnlyWhereThereIsHope(t *testing.T) {
	// A simplex in R^20, with so many redundant rows that it might have 10¹⁶ vertices.
	rows := [][]int{slices.Repeat([]int{1}, 20)}
	sides := []int{1}
	for i := range 200 {
		row := make([]int, 20)
		row[i%20] = -1
		rows = append(rows, row)
		sides = append(sides, i/20)
	}
	text, err := json.Marshal(map[string]any{"type": "inequalities", "A": rows, "b": sides})
	if err != nil {
		t.Fatal(err)
	}
	for content, wantList := range map[string]bool{string(text): false, square: true} {
		data, err := Read(t.Context(), fileWith(t, content), Options{OracleOnly: true})
		if err != nil || (data.List() == nil) != wantList {
			t.Errorf("got %+v, %v; want a list: %v", data, err, wantList)
		}
	}
}

func TestVerticesOnlyReachesTheFactors(t *testing.T) {
	const description = `{"type": "product", "factors": [[[0], [1], [2], [2]]], "repeat": 100, "scale": 2}`
	data, err := Read(t.Context(), fileWith(t, description), Options{VerticesOnly: true})
	if err != nil || data.Shape.Count().Cmp(new(big.Int).Lsh(big.NewInt(1), 100)) != 0 {
		t.Errorf("got %+v, %v; want 2^100 atoms", data, err)
	}
}

const program = "NAME t\nROWS\n N c\n L r\nCOLUMNS\n x c 5 r 1\n y r 2\nRHS\n b r 2\nENDATA\n"

func TestALinearProgramMeansItsFeasibleRegion(t *testing.T) {
	expectAtoms(t, Options{}, []reading{
		{"MPS", program, "0 0; 0 1; 2 0"},
		{"LP", "Min\n obj: 5 x\nSubject To\n r: x + 2 y <= 2\nEnd\n", "0 0; 0 1; 2 0"},
	})
	expectRefusals(t, []reading{
		{"unbounded", strings.Replace(program, " L r", " G r", 1), "is no polytope"},
		{"infeasible", strings.Replace(program, "b r 2", "b r -2", 1), "is infeasible"},
	})
}
