package atomfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/rational"
)

// fuzzParser demands that whatever a parser accepts is a matrix that survives
// being written as a table and read again.
func fuzzParser(f *testing.F, parse func(string) (*grid, error), seeds ...[]reading) {
	for _, seed := range slices.Concat(seeds...) {
		f.Add(seed.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		g, err := parse(content)
		if err != nil {
			return
		}
		rows, _, err := g.numbers(false)
		if err != nil {
			return
		}
		if err := rows.Validate(); err != nil {
			t.Fatal(err)
		}
		if g.meaning == generators && rows.Columns() > 1 {
			if points, err := g.points(rows); err == nil && points.Validate() != nil {
				t.Fatalf("invalid points %v", points)
			}
		}
		table := strings.ReplaceAll(show(rows), "; ", "\n")
		again, err := parseMatrix(table, Options{HeaderRows: new(0), LabelColumns: new(0)})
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

func FuzzAnyFormat(f *testing.F) {
	fuzzParser(f, func(content string) (*grid, error) {
		unzipped, err := gunzip(content)
		if err != nil {
			return nil, err
		}
		return parseGrid(unzipped, Options{})
	}, fixtures(f, "*"), foreignFiles(), tables(), literals(), polyhedra())
}

func FuzzTable(f *testing.F) {
	fuzzParser(f, func(text string) (*grid, error) {
		choices := []Options{{}, {}, {Decimal: DecimalComma, HeaderRows: new(1)}, {Decimal: DecimalPoint, LabelColumns: new(1)}}
		return parseTable(text, choices[len(text)%len(choices)])
	}, tables(), badTables())
}

func FuzzLiteral(f *testing.F) {
	fuzzParser(f, func(text string) (*grid, error) { return parseLiteral(text, 1) }, literals(), badLiterals())
}

func FuzzDisplay(f *testing.F) { fuzzParser(f, parseDisplay, literals(), badLiterals()) }

func FuzzOctaveText(f *testing.F) { fuzzParser(f, parseOctaveText, fixtures(f, "octave-text*")) }

func FuzzCdd(f *testing.F) {
	fuzzParser(f, parseCdd, polyhedra(), badPolyhedra(), fixtures(f, "*.ext"))
}

func FuzzObject(f *testing.F) {
	fuzzParser(f, func(text string) (*grid, error) {
		text, ok := asObject(text)
		if !ok {
			return nil, errNoNumbers
		}
		return parseObject(text)
	}, polyhedra(), badPolyhedra(), literals())
}

func FuzzPolymakeText(f *testing.F) { fuzzParser(f, parsePolymakeText, polyhedra()) }

func FuzzNpy(f *testing.F) {
	fuzzParser(f, func(content string) (*grid, error) {
		return parseNpy([]byte(npyMagic + strings.TrimPrefix(content, npyMagic)))
	}, arrays(), fixtures(f, "*.npy"))
}

// The fast path must agree with rational.Parse, down to lowest terms.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{
		"0", "-0.000", "1.", "+.5", "-0.125", "1e-27", "1e-28", "25e-2", "12e3", "9999999999999999999", "18446744073709551616",
		"0.12345678901234567", "0.0000000037252902984619140625", "1.5/-3e2", "1e", ".", "1/", "0x1", "1e99999999",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table := Table{Rows: []Row{{Cells: []string{text}}}}
		got, err := table.Number(0, 0)
		want, wantErr := rational.Parse(text)
		if (err == nil) != (wantErr == nil) || err == nil && got.String() != want.String() {
			t.Fatalf("%q: got %v, %v; want %v, %v", text, got, err, want, wantErr)
		}
	})
}
