package atomfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// A reading is a file with its atoms, as "1 2; 3 4", or with part of its refusal.
type reading struct{ name, content, want string }

func show(m rational.Matrix) string {
	var rows []string
	for _, row := range m {
		rows = append(rows, strings.Join(row.Strings(), " "))
	}
	return strings.Join(rows, "; ")
}

// parseMatrix is [Matrix] for content that is in no file.
func parseMatrix(content string, options Options) (*Data, error) {
	f := newLoader(context.Background()).newFile("in", options)
	g, err := f.matrixGrid(content)
	if err != nil {
		return nil, err
	}
	rows, err := f.numbers(g, true)
	if err != nil {
		return nil, err
	}
	return f.finish(&Data{Rows: rows}, Options{})
}

func expectAtoms(t *testing.T, options Options, readings []reading) {
	t.Helper()
	for _, r := range readings {
		if data, err := Atoms(t.Context(), fileWith(t, r.content), options); err != nil {
			t.Errorf("%s: %v", r.name, err)
		} else if got := show(data.Rows); got != r.want {
			t.Errorf("%s: got %s, want %s", r.name, got, r.want)
		}
	}
}

func expectRefusals(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		if data, err := Atoms(t.Context(), fileWith(t, r.content), Options{}); err == nil {
			t.Errorf("%s: read as %.200s, want %q", r.name, show(data.Rows), r.want)
		} else if !strings.Contains(err.Error(), r.want) {
			t.Errorf("%s: %v, want %q", r.name, err, r.want)
		}
	}
}

// The files in testdata/five were written by the programs that they are named after.
func TestOnePolytopeFromRealPrograms(t *testing.T) {
	const want = "-1/10 -3/10 -1/10; -1/10 -3/10 3/10; -1/5 0 1/10; 0 1/5 1/10; 3/10 1/5 -1/5"
	paths, _ := filepath.Glob("testdata/five/*")
	if len(paths) == 0 {
		t.Fatal("no files")
	}
	for _, path := range paths {
		data, err := Atoms(t.Context(), path, Options{})
		if err != nil {
			t.Error(err)
			continue
		}
		if got := strings.Join(slices.Sorted(strings.SplitSeq(show(data.Rows), "; ")), "; "); got != want {
			t.Errorf("%s: got %s", path, got)
		}
	}
}

func zipped(content []byte) string {
	var buffer bytes.Buffer
	w, _ := gzip.NewWriterLevel(&buffer, gzip.BestSpeed)
	_, _ = w.Write(content)
	_ = w.Close()
	return buffer.String()
}

func TestEncodings(t *testing.T) {
	const text, want = "Größe;Länge\r\n–0,5;2\r\n3;4\r\n", "-1/2 2; 3 4"
	readings := []reading{{"gzip", zipped([]byte(text)), want}, {"old Mac", strings.ReplaceAll(text, "\n", ""), want}}
	for name, code := range map[string]encoding.Encoding{
		"UTF-8 with BOM":       unicode.UTF8BOM,
		"UTF-16LE":             unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":             unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE without BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-32":               utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1250":         charmap.Windows1250,
	} {
		content, err := code.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		readings = append(readings, reading{name, content, want})
	}
	expectAtoms(t, Options{}, readings)
}

func foreignFiles() []reading {
	return []reading{
		{"Normaliz", "/* a triangle */\namb_space 3\npolytope 3\n0 0\n1 0\n0 1\n", ":2: this is a Normaliz file"},
		{"old Normaliz", "3\n2\n0 0\n1 0\n0 1\npolytope\n", "Normaliz"},
		{"PORTA", "DIM = 2\n\nCONV_SECTION\n0 0\n1 0\n0 1\nEND\n", ":3: this is a PORTA file"},
		{"OFF", "# cube\nOFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n", ":2: this is an OFF file"},
		{"nOFF", "nOFF\n2\n3 0 0\n0 0\n", "an OFF file"},
		{"Qhull", "2\n3\n0 0\n1 0\n0 1\n", "a Qhull file"},
		{"rbox", "2 rbox\n3\n0 0\n1 0\n0 1\n", "a Qhull file"},
		{"rbox in R^4", "4 rbox c D4\n2\n0 0 0 0\n1 0 0 0\n", "a Qhull file"},
		{"Qhull, size on one line", "2 3\n0 0\n1 0\n0 1\n", "Qhull"},
		{"4ti2", "2 3\n0 0 0\n1 0 0\n", "4ti2"},
		{"OBJ", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ"},
		{"Matrix Market", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n2 2 7\n", "Matrix Market"},
		{"polymake XML", "<?xml version=\"1.0\"?>\n<object/>", "polymake 3"},
		{"workbook", "PK\x03\x04....", "save the sheet as CSV"},
		{"binary", "\x01\x00\x00\x00\x02\x03\x04\x05\x06\x07\x08\x09", "not a text file"},
		{"damaged gzip", zipped([]byte("1 2\n3 4\n"))[:20], "cannot gunzip"},
	}
}

func TestForeignFormatsAreRefusedByName(t *testing.T) { expectRefusals(t, foreignFiles()) }

func TestLimits(t *testing.T) {
	expectRefusals(t, []reading{
		{"bytes after gunzip", strings.Repeat(zipped(make([]byte, 1<<20)), textfile.MaxBytes>>20+1), "limit of 64 MiB"},
		{"lines", strings.Repeat("\n", textfile.MaxLines+1), "lines"},
		{"cells", strings.Repeat("1 ", table.MaxEntries+1), ":1: past the limit of 4000000 cells"},
		{"atoms", strings.Repeat("1\n", table.MaxAtoms+1), "200001 atoms are past the limit"},
		{"digits", "1\n" + strings.Repeat("7", rational.MaxDigits+1), ":2: entry 1"},
		{"digits of a huge file", strings.Repeat("7", table.MaxEntries+1), ":1: past the limit of 10000 digits"},
		{"exponent", "1\n1e999999999999999999999\n", "on exponents"},
		{"exponent of zero", "1\n0e-999999\n", "on exponents"},
		{"all digits", strings.Repeat("1e5000\n", 20000), "digits in all"},
		{"nesting", strings.Repeat("[", 1000), "levels of nesting"},
		{"nested calls", strings.Repeat("array(", 1000), "levels of nesting"},
		{"coordinates of a box", `{"type": "box", "upper": [1], "lower": [` + strings.Repeat("0,", 100_000) + "0]}", "limit of 100000 coordinates"},
		{"variables", `{"type": "inequalities", "b": [1], "A": [[` + strings.Repeat("0,", 1000) + "0]]}", "limit of 1000 variables"},
		{"atoms in an array", npy("<f8", "(200001, 1)", ""), "200001 atoms are past the limit"},
		{"shape", npy("<f8", "(99999999999, 99999999999)", ""), "past the limit"},
		{"sparse width", `{"POINTS": [{"0": "1"}, {"cols": 999999999999}]}`, "past the limit"},
	})
}

func TestSourcesThatAreNotFiles(t *testing.T) {
	for source, want := range map[string]string{
		"cubes:3": "not one of the families cube:N",
		"cube:x":  "whole numbers",
		"absent":  "absent: ",
	} {
		if _, err := Atoms(t.Context(), source, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", source, err, want)
		}
	}
}

func TestReadingWatchesItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, inFile := Read(ctx, fileWith(t, "0\n1\n"), Options{})
	_, inJSON := Embedded(ctx, "p.json", 1, "[[0], [1]]", Options{})
	_, inGrid := (&table.Grid{Rows: []table.Row{{Cells: []string{"1"}}}}).Numbers(ctx, false)
	for _, err := range []error{inFile, inJSON, inGrid} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
