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

// juliaSize reads a line such as "3×2 Matrix{Float64}:" or "3-element Vector{Int64}:".
func juliaSize(line string) (rows, columns string, ok bool) {
	size := strings.NewReplacer("-element", "x1", "×", "x").Replace(textfile.FirstWord(line))
	rows, columns, _ = strings.Cut(size, "x")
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

// A display is a printed matrix while it is being read.
type display struct {
	size     textfile.Line // Julia's heading, if there is one
	exponent string        // of MATLAB's common factor
	blocks   []displayBlock
	hasRows  bool
}

// Parse reads a printed matrix, with whatever the prompt and the program put round it.
func Parse(text string) (*table.Grid, error) {
	var d display
	for number, line := range textfile.Lines(text) {
		if err := d.addLine(textfile.Line{Number: number, Text: strings.TrimSpace(line)}); err != nil {
			return nil, err
		}
	}
	g := new(table.Grid)
	for _, block := range d.blocks {
		if err := block.appendTo(g); err != nil {
			return nil, err
		}
	}
	if rows, columns, declared := juliaSize(d.size.Text); declared {
		if err := requireSize(g, d.size.Number, rows, columns); err != nil {
			return nil, err
		}
	}
	if table.AnyCell(g.Rows, func(cell string) bool { return strings.Contains(cell, ".") }) {
		g.Notes.Add("a displayed matrix is rounded to a few digits; its numbers are read as they are shown")
	}
	return g, nil
}

func (d *display) addLine(line textfile.Line) error {
	switch {
	case line.Text == ">>" || line.Text == "julia>":
	case startsBlock(line.Text):
		d.blocks = append(d.blocks, displayBlock{heading: line})
	case d.hasRows || !d.takeHeading(line):
		return d.addRow(line)
	}
	return nil
}

// takeHeading reports whether a line above the numbers is no row, and keeps what it says.
func (d *display) takeHeading(line textfile.Line) bool {
	if exponent, isFactor := commonFactor(line.Text); isFactor {
		d.exponent = exponent
		return true
	}
	if _, _, isSize := juliaSize(line.Text); isSize {
		d.size = line
		return true
	}
	return d.size.Number == 0 && table.IsWord(textfile.FirstWord(line.Text)) // the command, or "A ="
}

func (d *display) addRow(line textfile.Line) error {
	cells := strings.Fields(line.Text)
	for j, written := range cells {
		cells[j] = numeral.Respell(numeral.RespellSingle(written)) + d.exponent
		if !numeral.IsPlain(cells[j]) {
			return textfile.ErrorAt(line.Number, "%w", table.NotANumber(written))
		}
	}
	if len(d.blocks) == 0 {
		d.blocks = append(d.blocks, displayBlock{})
	}
	last := &d.blocks[len(d.blocks)-1]
	last.rows = append(last.rows, table.Row{Line: line.Number, Cells: cells})
	d.hasRows = true
	return nil
}

// A displayBlock is the columns that fitted the screen at once.
type displayBlock struct {
	heading textfile.Line
	rows    []table.Row
}

// appendTo puts the block to the right of the columns that g has.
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
	words := strings.Fields(strings.TrimSuffix(b.heading.Text, ":"))
	if len(words) > 0 && (words[1] != strconv.Itoa(before+1) || words[len(words)-1] != strconv.Itoa(before+len(b.rows[0].Cells))) {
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
