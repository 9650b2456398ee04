// Package display reads matrices as Julia, MATLAB and Octave display them, without
// brackets, and Octave's text files.
package display

import (
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// Recognise reports whether the first lines announce such a matrix.
func Recognise(lines []textfile.Line) bool {
	return slices.ContainsFunc(lines[:min(len(lines), 4)], func(r textfile.Line) bool {
		_, isFactor := commonFactor(r.Text)
		_, _, isJulia := juliaSize(r.Text)
		return isFactor || isJulia || startsBlock(r.Text)
	})
}

// juliaSize reads a line such as "3×2 Matrix{Float64}:".
func juliaSize(line string) (rows, columns string, ok bool) {
	word := textfile.FirstWord(line)
	if rows, ok = strings.CutSuffix(word, "-element"); ok {
		columns = "1"
	} else if rows, columns, ok = strings.Cut(word, "×"); !ok {
		rows, columns, _ = strings.Cut(word, "x")
	}
	return rows, columns, numeral.IsNatural(rows) && numeral.IsNatural(columns) && strings.Contains(line, "{") && strings.HasSuffix(line, ":")
}

// commonFactor reads MATLAB's "1.0e+03 *", and returns the exponent as "e+03".
func commonFactor(line string) (exponent string, ok bool) {
	factor, ok := strings.CutSuffix(line, "*")
	factor = strings.TrimSpace(factor)
	mantissa, exponent, _ := strings.Cut(factor, "e")
	return "e" + exponent, ok && numeral.IsDecimal(factor) && exponent != "" && strings.TrimRight(mantissa, ".0") == "1" && mantissa != "10"
}

// startsBlock recognises "Columns 1 through 6", "Columns 7 and 8:" and "Column 9".
func startsBlock(line string) bool {
	words := strings.Fields(strings.TrimSuffix(line[:min(len(line), 64)], ":"))
	return len(words) == 2 && words[0] == "Column" && numeral.IsNatural(words[1]) && words[1] != "1" ||
		len(words) == 4 && words[0] == "Columns" && numeral.IsNatural(words[1]) && numeral.IsNatural(words[3])
}

func Parse(text string) (*table.Grid, error) {
	g := new(table.Grid)
	var blocks []displayBlock
	var size textfile.Line
	exponent, entries := "", 0
	for line, content := range textfile.Lines(text) {
		content = strings.TrimSpace(content)
		if factor, ok := commonFactor(content); ok && entries == 0 {
			exponent = factor
			continue
		}
		if _, _, ok := juliaSize(content); ok && entries == 0 {
			size = textfile.Line{Number: line, Text: content}
			continue
		}
		if startsBlock(content) {
			blocks = append(blocks, displayBlock{heading: textfile.Line{Number: line, Text: content}})
			continue
		}
		if entries == 0 && size.Number == 0 && table.IsWord(textfile.FirstWord(content)) || content == ">>" || content == "julia>" {
			continue // the prompt, the command and "A ="
		}
		cells := table.Words(content, table.MaxEntries-entries)
		if entries += len(cells); entries > table.MaxEntries {
			return nil, textfile.PastLimit(line, table.MaxEntries, "entries")
		}
		for j, cell := range cells {
			if cells[j] = numeral.Respell(numeral.RespellSingle(cell)) + exponent; !numeral.IsPlain(cells[j]) {
				return nil, textfile.ErrorAt(line, "%w", table.NotANumber(cell))
			}
		}
		if len(blocks) == 0 {
			blocks = append(blocks, displayBlock{})
		}
		blocks[len(blocks)-1].rows = append(blocks[len(blocks)-1].rows, table.Row{Line: line, Cells: cells})
	}
	for _, block := range blocks {
		if err := block.appendTo(g); err != nil {
			return nil, err
		}
	}
	if rows, columns, ok := juliaSize(size.Text); ok {
		if err := requireSize(g, size.Number, rows, columns); err != nil {
			return nil, err
		}
	}
	if table.AnyCell(g.Rows, func(cell string) bool { return strings.Contains(cell, ".") }) {
		g.Notes.Add("a displayed matrix is rounded to a few digits; its numbers are read as they are shown")
	}
	return g, nil
}

// A displayBlock is the columns that fitted the screen at once.
type displayBlock struct {
	heading textfile.Line
	rows    []table.Row
}

func (b displayBlock) appendTo(g *table.Grid) error {
	if len(b.rows) == 0 {
		return textfile.ErrorAt(b.heading.Number, "no numbers follow %s", excerpt.Quote(b.heading.Text))
	}
	if err := table.RequireRectangle(b.rows); err != nil {
		return err
	}
	before := 0
	if len(g.Rows) > 0 {
		before = len(g.Rows[0].Cells)
	}
	if words := strings.Fields(strings.TrimSuffix(b.heading.Text, ":")); len(words) > 0 &&
		(words[1] != strconv.Itoa(before+1) || words[len(words)-1] != strconv.Itoa(before+len(b.rows[0].Cells))) {
		return textfile.ErrorAt(b.heading.Number, "%s stands above columns %d to %d; part of the display is missing",
			excerpt.Quote(b.heading.Text), before+1, before+len(b.rows[0].Cells))
	}
	if before == 0 {
		g.Rows = b.rows
		return nil
	}
	if len(b.rows) != len(g.Rows) {
		return textfile.ErrorAt(b.heading.Number, "wrong row count: these columns have %d rows, and the earlier ones %d", len(b.rows), len(g.Rows))
	}
	for i, row := range b.rows {
		g.Rows[i].Cells = append(g.Rows[i].Cells, row.Cells...)
	}
	return nil
}

// requireSize compares a grid with the size that a line of the file declares.
func requireSize(g *table.Grid, line int, rows, columns string) error {
	if rows != strconv.Itoa(len(g.Rows)) {
		return textfile.ErrorAt(line, "wrong row count: %.20s declared, %d present", rows, len(g.Rows))
	}
	if len(g.Rows) > 0 && columns != strconv.Itoa(len(g.Rows[0].Cells)) {
		return textfile.ErrorAt(line, "wrong column count: %.20s declared, %d present", columns, len(g.Rows[0].Cells))
	}
	return nil
}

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
	fields, entries := make(map[string]textfile.Line), 0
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
		cells := table.Words(content, table.MaxEntries-entries)
		if entries += len(cells); entries > table.MaxEntries {
			return nil, textfile.PastLimit(line, table.MaxEntries, "entries")
		}
		g.Rows = append(g.Rows, table.Row{Line: line, Cells: cells})
	}
	return g, requireSize(g, fields["rows"].Number, fields["rows"].Text, fields["columns"].Text)
}
