// Package foreign recognises the formats that are not read, so that none passes for a table.
package foreign

import (
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// Refuse names the formats that are not read but could pass for a table.
func Refuse(lines []textfile.Line) error {
	refuse := func(line int, format string) error {
		return textfile.ErrorAt(line, "this is %s, which is not read; write the points as a plain table, one to a row", format)
	}
	var uncommented []textfile.Line
	objVertices := 0
	for _, r := range lines {
		word := textfile.FirstWord(r.Text)
		switch {
		case strings.HasPrefix(r.Text, "%%MatrixMarket"):
			return refuse(r.Number, "a Matrix Market file")
		case r.Text[0] == '#':
			continue
		case word == "amb_space":
			return refuse(r.Number, "a Normaliz file")
		case word == "CONV_SECTION" || word == "CONE_SECTION" || word == "INEQUALITIES_SECTION":
			return refuse(r.Number, "a PORTA file")
		case strings.HasSuffix(word, "OFF") && strings.Trim(strings.TrimSuffix(word, "OFF"), "STCN4n") == "" && len(uncommented) == 0:
			return refuse(r.Number, "an OFF file")
		case r.Text == "ply" && len(uncommented) == 0:
			return refuse(r.Number, "a PLY file")
		case word == "v":
			objVertices++
		case (word == "f" || word == "vn" || word == "vt") && objVertices >= 3:
			return refuse(r.Number, "a Wavefront OBJ file")
		case strings.HasPrefix(r.Text, "<?xml") || strings.HasPrefix(r.Text, "<object"):
			return textfile.ErrorAt(r.Number, "this is XML, which is not read; if it is from polymake 3, load it in polymake 4 and save it again as JSON")
		}
		uncommented = append(uncommented, r)
	}
	if format := formatBySize(uncommented); format != "" {
		return refuse(uncommented[0].Number, format)
	}
	return nil
}

// formatBySize recognises the formats that have no keyword and start with a size.
func formatBySize(lines []textfile.Line) string {
	if len(lines) < 3 {
		return ""
	}
	first := strings.Fields(lines[0].Text)
	second := strings.Fields(lines[1].Text)
	third := strings.Fields(lines[2].Text)
	if !numeral.IsNatural(first[0]) || !numeral.IsPlain(second[0]) || !numeral.IsPlain(third[0]) {
		return ""
	}
	width := strconv.Itoa(len(third))
	// The first line is one number, perhaps with a comment after it.
	lone := len(first) == 1 || table.IsWord(first[1]) && len(first) != len(third) || first[1] == "rbox"
	switch {
	case lone && len(third) > 1 && first[0] == width && numeral.IsNatural(second[0]) && (len(second) == 1 || len(second) == 3 && len(first) == 1):
		return "a Qhull file (the dimension, the count, then the points)"
	case lone && len(third) > 1 && len(second) == 1 && second[0] == width:
		return "a Normaliz or Qhull file (the count, the dimension, then the rows)"
	case len(first) == 2 && len(third) > 2 && len(second) == len(third) && (first[0] == width || first[1] == width):
		return "a Qhull, 4ti2 or LattE file (the size, then the rows)"
	}
	return ""
}
