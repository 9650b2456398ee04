package atomfile

import (
	"strconv"
	"strings"
)

// head returns the first lines of text that are not blank, trimmed and cut to
// a length that is enough to recognise a format by.
func head(text string) []record {
	const lines, length = 200, 4096
	var first []record
	for line, content := range numberedLines(text) {
		content = strings.TrimSpace(content)
		if first = append(first, record{line, content[:min(len(content), length)]}); len(first) == lines {
			break
		}
	}
	return first
}

// refuseForeign names the formats that are not read but could pass for a table.
func refuseForeign(lines []record) error {
	refuse := func(line int, format string) error {
		return errorAt(line, "this is %s, which is not read; write the points as a plain table, one to a row", format)
	}
	var uncommented []record
	objVertices := 0
	for _, r := range lines {
		word := firstWord(r.text)
		switch {
		case strings.HasPrefix(r.text, "%%MatrixMarket"):
			return refuse(r.line, "a Matrix Market file")
		case r.text[0] == '#':
			continue
		case word == "amb_space":
			return refuse(r.line, "a Normaliz file")
		case word == "CONV_SECTION" || word == "CONE_SECTION" || word == "INEQUALITIES_SECTION":
			return refuse(r.line, "a PORTA file")
		case strings.HasSuffix(word, "OFF") && strings.Trim(strings.TrimSuffix(word, "OFF"), "STCN4n") == "" && len(uncommented) == 0:
			return refuse(r.line, "an OFF file")
		case r.text == "ply" && len(uncommented) == 0:
			return refuse(r.line, "a PLY file")
		case word == "v":
			objVertices++
		case (word == "f" || word == "vn" || word == "vt") && objVertices >= 3:
			return refuse(r.line, "a Wavefront OBJ file")
		case strings.HasPrefix(r.text, "<?xml") || strings.HasPrefix(r.text, "<object"):
			return errorAt(r.line, "this is XML, which is not read; if it is from polymake 3, load it in polymake 4 and save it again as JSON")
		}
		uncommented = append(uncommented, r)
	}
	if format := formatBySize(uncommented); format != "" {
		return refuse(uncommented[0].line, format)
	}
	return nil
}

func firstWord(line string) string {
	for word := range strings.FieldsSeq(line) {
		return word
	}
	return ""
}

// formatBySize recognises the formats that have no keyword and start with a size.
func formatBySize(lines []record) string {
	if len(lines) < 3 {
		return ""
	}
	first, second, third := strings.Fields(lines[0].text), strings.Fields(lines[1].text), strings.Fields(lines[2].text)
	if !isInteger(first[0]) || !isPlainNumber(second[0]) || !isPlainNumber(third[0]) {
		return ""
	}
	width := strconv.Itoa(len(third))
	lone := len(first) == 1 || kindOf(first[1]) == wordCell && len(first) != len(third) || first[1] == "rbox"
	switch {
	case lone && len(third) > 1 && first[0] == width && isInteger(second[0]) && (len(second) == 1 || len(second) == 3 && len(first) == 1):
		return "a Qhull file (the dimension, the count, then the points)"
	case lone && len(third) > 1 && len(second) == 1 && second[0] == width:
		return "a Normaliz or Qhull file (the count, the dimension, then the rows)"
	case len(first) == 2 && len(third) > 2 && len(second) == len(third) && (first[0] == width || first[1] == width):
		return "a Qhull, 4ti2 or LattE file (the size, then the rows)"
	}
	return ""
}
