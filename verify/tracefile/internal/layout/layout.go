// Package layout turns a solver's log into a table with one row for each iterate, however
// it was printed or saved.
package layout

import (
	"context"
	"regexp"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// A Log is a table, with what its layout has said besides.
type Log struct {
	table.Table
	Banner string // the text above FrankWolfe.jl's table
	Elided bool   // rows were left out in printing
}

// Options say how to read a log.
type Options struct {
	Table       table.Options
	IsObjective func(name string) bool // which finds the run among other data
	ByNumber    bool                   // the objective is chosen by its place, so words count as columns
}

// Read reads the log at path, or from standard input for "-".
func Read(ctx context.Context, path string, options Options) (*Log, error) {
	content, err := textfile.Load(ctx, path)
	if err != nil {
		return nil, textfile.InFile(textfile.Name(path), err)
	}
	return Parse(textfile.Name(path), content, options)
}

// Parse reads a log from the bytes of the named file.
func Parse(name, content string, options Options) (*Log, error) {
	if table.IsNpy(content) {
		log, err := parseNpy(content)
		return finish(name, "a NumPy array", log, err, options)
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, textfile.InFile(name, err)
	}
	text = terminalEscape.ReplaceAllString(text, "")
	printed := strings.ReplaceAll(text, "\u00a0", " ") // a table may group digits with these
	printed = withoutTitleAboveTuples(printed)
	switch {
	case isVerbose(printed):
		log, err := parseVerbose(printed)
		return finish(name, "FrankWolfe.jl's table", log, err, options)
	case isFrame(printed):
		log, err := parseFrame(printed)
		return finish(name, "a DataFrame", log, err, options)
	case !options.ByNumber && isLabelled(printed):
		log, err := parseLabelled(printed)
		return finish(name, "lines of names and values", log, err, options)
	case isLiteral(printed):
		log, err := parseLiteral(printed, options.IsObjective)
		if err != nil && startsWithTitle(text) {
			return parseTable(name, text, options)
		}
		return finish(name, "a list", log, err, options)
	}
	return parseTable(name, text, options)
}

var terminalEscape = regexp.MustCompile(`\x1b(\[[0-9;?]*[A-Za-z]|[78])`)

// finish names a log that was not a plain table, or its error.
func finish(name, layout string, log *Log, err error, options Options) (*Log, error) {
	if err == nil && len(log.Rows) == 0 {
		err = table.ErrNoNumbers
	}
	if err != nil {
		return nil, textfile.InFile(name, err)
	}
	log.Name = name
	log.Notes = textfile.Notes(log.Notes).InFile(name)
	if options.Table.HeaderRows != nil || options.Table.Decimal != 0 {
		log.Notes = append(log.Notes, name+": --header and --decimal have no effect on "+layout)
	}
	return log, nil
}

func parseNpy(content string) (*Log, error) {
	grid, err := table.ParseNpy(content)
	if err != nil {
		return nil, err
	}
	log := &Log{Table: table.Table{Rows: grid.Rows}}
	if len(log.Rows) == 1 {
		log.Rows = transposed(log.Rows)
	}
	return log, nil
}

func parseTable(name, text string, options Options) (*Log, error) {
	if log, err := parseListsInCells(text); log != nil || err != nil {
		return finish(name, "a table of lists", log, err, options)
	}
	plain, err := table.Parse(name, text, options.Table)
	if err != nil {
		if log := parseShortRows(text); log != nil {
			return finish(name, "a table with short rows", log, nil, options)
		}
		return nil, err
	}
	log := &Log{Table: *plain}
	log.turnIfSideways(options.IsObjective)
	return log, nil
}

// turnIfSideways reads a table that has the names in its first column, and a run along each row.
func (l *Log) turnIfSideways(isObjective func(string) bool) {
	names := table.Column(l.Rows, 0)
	for _, name := range names {
		if !table.IsWord(name) {
			return
		}
	}
	for _, name := range names {
		if isObjective(name) && len(l.Rows[0].Cells) > 1 && l.Header == nil {
			l.Header = names
			l.Rows = transposed(l.Rows)[1:]
			l.Notes = append(l.Notes, l.Name+": the names are in the first column, so each further column is read as an iterate")
			return
		}
	}
}

// Turn makes each column of a table without a header a row.
func (l *Log) Turn() { l.Rows = transposed(l.Rows) }

func transposed(rows []table.Row) []table.Row {
	columns := make([]table.Row, len(rows[0].Cells))
	for j := range columns {
		columns[j] = table.Row{Line: rows[0].Line, Cells: table.Column(rows, j)}
	}
	return columns
}
