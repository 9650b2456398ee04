package layout

import (
	"slices"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// parseShortRows reads a header and rows with blanks between their cells, in which several rows
// stop short at one place, as when only some have the weights. Blanks cannot show empty cells, so
// package table refuses that. It returns nil for any other text.
func parseShortRows(text string) *Log {
	log := new(Log)
	shortRows := 0
	shortWidth := 0
	for number, line := range textfile.Lines(text) {
		if log.Header == nil {
			log.Header = strings.Fields(strings.TrimLeft(line, "# "))
			if len(log.Header) == 0 || slices.ContainsFunc(log.Header, func(name string) bool { return !table.IsWord(name) }) {
				return nil
			}
			continue
		}
		cells := strings.Fields(line)
		missing := len(log.Header) - len(cells)
		if missing < 0 || (len(log.Rows)+1)*len(log.Header) > table.MaxEntries {
			return nil
		}
		if missing > 0 {
			if shortRows > 0 && len(cells) != shortWidth {
				return nil
			}
			shortRows++
			shortWidth = len(cells)
		}
		log.Rows = append(log.Rows, table.Row{Line: number, Cells: append(cells, make([]string, missing)...)})
	}
	if shortRows < 2 || shortRows == len(log.Rows) {
		return nil
	}
	return log
}
