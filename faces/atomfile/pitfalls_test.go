package atomfile

import (
	"path/filepath"
	"strings"
	"testing"
)

// Each file in testdata/pitfalls would mislead a reader that did not follow its
// program's own parser. The lrs-output files were written by lrs 7.1.
func TestPitfalls(t *testing.T) {
	const corner = "0 0; 1 0; 0 1"
	for name, want := range map[string]struct {
		atoms   string
		count   int // in place of the atoms
		note    string
		refusal string
	}{
		"lrs-output-maxoutput.ext":         {refusal: ":15: the file says that the list was cut short"},
		"lrs-output-estimates.ext":         {refusal: ":15: the file says that the list was cut short"},
		"lrs-output-dual-degenerate.ext":   {count: 2, note: "warning: lrs says on line 14 that the list may be incomplete"},
		"lrs-output-volume-restart.ine":    {count: 14},
		"cdd-nonnegative-same-line.ine":    {atoms: "0 0; 0 1; 1 0; 1 1", note: "as in lrs"},
		"cdd-vrep-colon.ext":               {atoms: diamond, note: "as in cdd"},
		"cdd-equality-in-remark.ine":       {atoms: wholeSquare},
		"cdd-equality-in-title.ine":        {atoms: wholeSquare},
		"cdd-two-linearities.ine":          {atoms: lowerEdge, note: "line 4 replaces that on line 3"},
		"pm-inequalities-affine-hull.poly": {atoms: "0 0; 1 1"},
		"pm-f2-vector.poly":                {atoms: corner},
		"pm-attribute.poly":                {atoms: corner},
		"pm-undef.poly":                    {atoms: corner},
		"pm-null-points.json":              {atoms: corner},
		"oscar-wrapper.mrdi":               {refusal: "this is a file of Oscar"},
		"npy-structured.npy":               {refusal: "this is a structured array"},
		"dual-cyclic-17-8.ine":             {count: 935},
	} {
		data, err := Atoms(t.Context(), filepath.Join("testdata", "pitfalls", name), Options{})
		switch {
		case want.refusal != "":
			if err == nil || !strings.Contains(err.Error(), want.refusal) {
				t.Errorf("%s: got %v, want %q", name, err, want.refusal)
			}
		case err != nil:
			t.Error(err)
		case show(data.Rows) != want.atoms && len(data.Rows) != want.count:
			t.Errorf("%s: got %d atoms, %.200s", name, len(data.Rows), show(data.Rows))
		case !strings.Contains(strings.Join(data.Notes, "\n"), want.note):
			t.Errorf("%s: the notes %q lack %q", name, data.Notes, want.note)
		}
	}
}
