package atomfile

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/polycond/faces/atomfile/internal/cdd"
	"example.com/polycond/faces/atomfile/internal/display"
	"example.com/polycond/faces/atomfile/internal/literal"
	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/faces/atomfile/internal/polymake"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// fuzzParser demands that whatever a parser accepts is a matrix that survives
// being written as a table and read again.
func fuzzParser(f *testing.F, parse func(string) (*table.Grid, error), seeds ...[]reading) {
	for _, seed := range slices.Concat(seeds...) {
		f.Add(seed.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		g, err := parse(content)
		if err != nil {
			return
		}
		rows, err := g.Numbers(t.Context(), false)
		if err != nil {
			return
		}
		if err := rows.Validate(); err != nil {
			t.Fatal(err)
		}
		text := strings.ReplaceAll(show(rows), "; ", "\n")
		again, err := parseMatrix(text, Options{HeaderRows: new(0), LabelColumns: new(0)})
		if err == nil && show(again.Rows) != show(rows) {
			t.Fatalf("%s came back as %s", show(rows), show(again.Rows))
		}
	})
}

func fixtures(f *testing.F, pattern string) (files []reading) {
	paths, _ := filepath.Glob("testdata/five/" + pattern)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		files = append(files, reading{content: string(content)})
	}
	return files
}

// fuzzPolyhedron is fuzzParser for a format with homogeneous rows.
func fuzzPolyhedron(f *testing.F, parse func(string) (*polyhedron.Polyhedron, error), seeds ...[]reading) {
	fuzzParser(f, func(text string) (*table.Grid, error) {
		p, err := parse(text)
		if err != nil {
			return nil, err
		}
		return &p.Grid, p.Check()
	}, seeds...)
}

// parseAlone reads a polytope that can name no file, as the limit on files is used
// up. It gives up after a second.
func parseAlone(t *testing.T, content string) (*Data, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	s := newLoader(ctx)
	s.paths = make([]string, maxFiles)
	return s.newFile("in", Options{OracleOnly: true}).polytope(content)
}

// FuzzDescription demands that a refusal is short, and that a shape which is small
// has as many atoms and coordinates as it says.
func FuzzDescription(f *testing.F) {
	for _, seed := range slices.Concat(descriptions(), badDescriptions()) {
		f.Add(seed.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		data, err := parseAlone(t, content)
		if err != nil && len(err.Error()) > 2000 {
			t.Fatalf("the error has %d bytes", len(err.Error()))
		}
		if err != nil || data.Shape == nil || data.Shape.Count() == nil || data.Shape.Count().BitLen() > 8 || data.List() != nil {
			return
		}
		if data.Rows.Validate() != nil || int64(len(data.Rows)) != data.Shape.Count().Int64() || data.Rows.Columns() != data.Coordinates() {
			t.Fatalf("%s has the atoms %v", data.Shape, data.Rows)
		}
	})
}

// FuzzAnyFormat runs the whole reader, short of the search for vertices.
func FuzzAnyFormat(f *testing.F) {
	for _, seed := range slices.Concat(fixtures(f, "*"), foreignFiles(), tables(), literals(), cddFiles(), polymakeFiles(), arrays()) {
		f.Add(seed.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		content, err := textfile.Gunzip(content, 1<<20)
		if err != nil {
			return
		}
		data, err := parseAlone(t, content)
		if err == nil && data.Shape == nil && data.Rows.Validate() != nil {
			t.Fatalf("invalid atoms %v", data.Rows)
		}
	})
}

func FuzzTable(f *testing.F) {
	fuzzParser(f, func(text string) (*table.Grid, error) {
		choices := []table.Options{{}, {}, {Decimal: DecimalComma, HeaderRows: new(1)}, {Decimal: DecimalPoint, LabelColumns: new(1)}}
		return table.ParseMatrix(text, choices[len(text)%len(choices)])
	}, tables(), badTables())
}

func FuzzLiteral(f *testing.F) {
	fuzzParser(f, func(text string) (*table.Grid, error) { return literal.Parse(text, 1) }, literals(), badLiterals())
}

func FuzzDisplay(f *testing.F) { fuzzParser(f, display.Parse, literals(), badLiterals()) }

func FuzzOctaveText(f *testing.F) { fuzzParser(f, display.ParseOctave, fixtures(f, "octave-text*")) }

func FuzzCdd(f *testing.F) {
	fuzzPolyhedron(f, func(text string) (*polyhedron.Polyhedron, error) {
		return cdd.Parse(text, Dialect(len(text)%3))
	}, cddFiles(), badCddFiles(), fixtures(f, "*.ext"))
}

func FuzzObject(f *testing.F) {
	fuzzParser(f, func(text string) (*table.Grid, error) {
		found, err := detectObject(text)
		switch {
		case err != nil:
			return nil, err
		case found.polyhedron != nil:
			return &found.polyhedron.Grid, nil
		case found.matrix != nil:
			return found.matrix, nil
		}
		return nil, table.ErrNoNumbers
	}, polymakeFiles(), badPolymakeFiles(), literals())
}

func FuzzPolymakeText(f *testing.F) {
	fuzzPolyhedron(f, polymake.ParseText, polymakeFiles(), badPolymakeFiles())
}

func FuzzNpy(f *testing.F) { fuzzParser(f, table.ParseNpy, arrays(), fixtures(f, "*.npy")) }
