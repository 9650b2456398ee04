package display

import (
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// RecogniseOctave reports whether the first lines are those that save -text writes.
func RecogniseOctave(lines []textfile.Line) bool {
	for i := 1; i < min(len(lines), 4); i++ {
		if strings.HasPrefix(lines[i-1].Text, "# name: ") && strings.HasPrefix(lines[i].Text, "# type: ") {
			return true
		}
	}
	return false
}

// ParseOctave reads what save -text writes for one full matrix. Its numbers
// are doubles printed to 17 digits. The other types lay out their entries otherwise.
func ParseOctave(text string) (*table.Grid, error) {
	g := &table.Grid{FloatBits: 64}
	fields := make(map[string]textfile.Line)
	for line, content := range textfile.Lines(text) {
		if field, ok := strings.CutPrefix(content, "#"); ok {
			key, value, _ := strings.Cut(strings.TrimSpace(field), ": ")
			switch {
			case key == "name" && fields[key].Number > 0:
				return nil, textfile.ErrorAt(line, "a second variable starts here; save only the matrix")
			case key == "type" && value == "float matrix":
				g.FloatBits = 32
			case key == "type" && value != "matrix" || key == "ndims":
				return nil, textfile.ErrorAt(line, "this Octave variable is not a full real matrix; save full(double(A)) instead")
			}
			fields[key] = textfile.Line{Number: line, Text: value}
			continue
		}
		g.Rows = append(g.Rows, table.Row{Line: line, Cells: strings.Fields(content)})
	}
	return g, requireSize(g, fields["rows"].Number, fields["rows"].Text, fields["columns"].Text)
}
