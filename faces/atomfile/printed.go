package atomfile

import (
	"slices"
	"strconv"
	"strings"
)

// This file reads matrices as Julia, MATLAB and Octave display them, without
// brackets, and Octave's text files.

// isDisplay reports whether the first lines announce such a matrix.
func isDisplay(lines []record) bool {
	return slices.ContainsFunc(lines[:min(len(lines), 4)], func(r record) bool {
		_, isFactor := commonFactor(r.text)
		_, _, isJulia := juliaSize(r.text)
		return isFactor || isJulia || startsBlock(r.text)
	})
}

// juliaSize reads a line such as "3×2 Matrix{Float64}:".
func juliaSize(line string) (rows, columns string, ok bool) {
	word := firstWord(line)
	if rows, ok = strings.CutSuffix(word, "-element"); ok {
		columns = "1"
	} else if rows, columns, ok = strings.Cut(word, "×"); !ok {
		rows, columns, _ = strings.Cut(word, "x")
	}
	return rows, columns, isInteger(rows) && isInteger(columns) && strings.Contains(line, "{") && strings.HasSuffix(line, ":")
}

// commonFactor reads MATLAB's "1.0e+03 *", and returns the exponent as "e+03".
func commonFactor(line string) (exponent string, ok bool) {
	factor, ok := strings.CutSuffix(line, "*")
	factor = strings.TrimSpace(factor)
	mantissa, exponent, _ := strings.Cut(factor, "e")
	return "e" + exponent, ok && isDecimal(factor) && exponent != "" && strings.TrimRight(mantissa, ".0") == "1" && mantissa != "10"
}

// startsBlock recognises "Columns 1 through 6", "Columns 7 and 8:" and "Column 9".
func startsBlock(line string) bool {
	words := strings.Fields(strings.TrimSuffix(line[:min(len(line), 64)], ":"))
	return len(words) == 2 && words[0] == "Column" && isInteger(words[1]) && words[1] != "1" ||
		len(words) == 4 && words[0] == "Columns" && isInteger(words[1]) && isInteger(words[3])
}

func parseDisplay(text string) (*grid, error) {
	g := new(grid)
	var blocks []displayBlock
	var size record
	exponent, entries := "", 0
	for line, content := range numberedLines(text) {
		content = strings.TrimSpace(content)
		if factor, ok := commonFactor(content); ok && entries == 0 {
			exponent = factor
			continue
		}
		if _, _, ok := juliaSize(content); ok && entries == 0 {
			size = record{line, content}
			continue
		}
		if startsBlock(content) {
			blocks = append(blocks, displayBlock{heading: record{line, content}})
			continue
		}
		if entries == 0 && size.line == 0 && kindOf(firstWord(content)) == wordCell || content == ">>" || content == "julia>" {
			continue // the prompt, the command and "A ="
		}
		cells := blanks.split(nil, content, maxEntries-entries)
		if entries += len(cells); entries > maxEntries {
			return nil, pastLimit(line, maxEntries, "entries")
		}
		for j, cell := range cells {
			if cells[j] = respell(juliaSingle(cell)) + exponent; !isPlainNumber(cells[j]) {
				return nil, errorAt(line, "%w", notANumber(cell))
			}
		}
		if len(blocks) == 0 {
			blocks = append(blocks, displayBlock{})
		}
		blocks[len(blocks)-1].rows = append(blocks[len(blocks)-1].rows, Row{line, cells})
	}
	for _, block := range blocks {
		if err := block.appendTo(g); err != nil {
			return nil, err
		}
	}
	if rows, columns, ok := juliaSize(size.text); ok {
		if err := g.requireSize(size.line, rows, columns); err != nil {
			return nil, err
		}
	}
	if anyCell(g.rows, DecimalPoint.in) {
		g.notes.add("a displayed matrix is rounded to a few digits; its numbers are read as they are shown")
	}
	return g, nil
}

// juliaSingle rewrites a Float32 such as 1.5f0.
func juliaSingle(cell string) string {
	if at := strings.IndexByte(cell, 'f'); at > 0 && isDecimal(cell[:at]) && isWholeNumber(cell[at+1:]) {
		return cell[:at] + "e" + cell[at+1:]
	}
	return cell
}

// A displayBlock is the columns that fitted the screen at once.
type displayBlock struct {
	heading record
	rows    []Row
}

func (b displayBlock) appendTo(g *grid) error {
	if len(b.rows) == 0 {
		return errorAt(b.heading.line, "no numbers follow %s", quote(b.heading.text))
	}
	if err := requireRectangle(b.rows); err != nil {
		return err
	}
	before := 0
	if len(g.rows) > 0 {
		before = len(g.rows[0].Cells)
	}
	if words := strings.Fields(strings.TrimSuffix(b.heading.text, ":")); len(words) > 0 &&
		(words[1] != strconv.Itoa(before+1) || words[len(words)-1] != strconv.Itoa(before+len(b.rows[0].Cells))) {
		return errorAt(b.heading.line, "%s stands above columns %d to %d; part of the display is missing",
			quote(b.heading.text), before+1, before+len(b.rows[0].Cells))
	}
	if before == 0 {
		g.rows = b.rows
		return nil
	}
	if len(b.rows) != len(g.rows) {
		return errorAt(b.heading.line, "wrong row count: these columns have %d rows, and the earlier ones %d", len(b.rows), len(g.rows))
	}
	for i, row := range b.rows {
		g.rows[i].Cells = append(g.rows[i].Cells, row.Cells...)
	}
	return nil
}

// requireSize compares a grid with the size that a line of the file declares.
func (g *grid) requireSize(line int, rows, columns string) error {
	if rows != strconv.Itoa(len(g.rows)) {
		return errorAt(line, "wrong row count: %.20s declared, %d present", rows, len(g.rows))
	}
	if len(g.rows) > 0 && columns != strconv.Itoa(len(g.rows[0].Cells)) {
		return errorAt(line, "wrong column count: %.20s declared, %d present", columns, len(g.rows[0].Cells))
	}
	return nil
}

func isOctaveText(lines []record) bool {
	for i := 1; i < min(len(lines), 4); i++ {
		if strings.HasPrefix(lines[i-1].text, "# name: ") && strings.HasPrefix(lines[i].text, "# type: ") {
			return true
		}
	}
	return false
}

// parseOctaveText reads what save -text writes for one full matrix. Its numbers
// are doubles printed to 17 digits. The other types lay out their entries otherwise.
func parseOctaveText(text string) (*grid, error) {
	g := &grid{floatBits: 64}
	fields, entries := make(map[string]record), 0
	for line, content := range numberedLines(text) {
		if field, ok := strings.CutPrefix(content, "#"); ok {
			key, value, _ := strings.Cut(strings.TrimSpace(field), ": ")
			switch {
			case key == "name" && fields[key].line > 0:
				return nil, errorAt(line, "a second variable starts here; save only the matrix")
			case key == "type" && value == "float matrix":
				g.floatBits = 32
			case key == "type" && value != "matrix" || key == "ndims":
				return nil, errorAt(line, "this Octave variable is not a full real matrix; save full(double(A)) instead")
			}
			fields[key] = record{line, value}
			continue
		}
		cells := blanks.split(nil, content, maxEntries-entries)
		if entries += len(cells); entries > maxEntries {
			return nil, pastLimit(line, maxEntries, "entries")
		}
		g.rows = append(g.rows, Row{line, cells})
	}
	return g, g.requireSize(fields["rows"].line, fields["rows"].text, fields["columns"].text)
}
