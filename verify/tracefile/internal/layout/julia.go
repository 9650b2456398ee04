package layout

import (
	"regexp"
	"slices"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

var (
	verboseHeader = regexp.MustCompile(`(?m)^[ \t]*Type[ \t]+Iteration[ \t]+Primal[ \t]+Dual[ \t]+Dual Gap.*`)
	verboseRow    = regexp.MustCompile(`^\s*[A-Z]+(ast)?\s+\S*\d\S*(\s+[-+.\dIN]|\s*$)`)
)

// isVerbose and isFrame look for a plain string first, which is far quicker on a large file.
func isVerbose(text string) bool {
	return strings.Contains(text, "Dual Gap") && verboseHeader.MatchString(text)
}

func isFrame(text string) bool {
	return strings.Contains(text, "Row │") && frameHeader.MatchString(text)
}

// parseVerbose reads what FrankWolfe.jl prints with verbose=true. A row is the type of the
// step, the iteration, the primal and dual values, the gap, and columns that depend on the
// method. Rules and messages come between the rows.
func parseVerbose(text string) (*Log, error) {
	place := verboseHeader.FindStringIndex(text)
	log := &Log{Banner: text[:place[0]]}
	log.Header = []string{"type", "iteration", "primal", "dual", "dual_gap"}
	headerLine := strings.Count(log.Banner, "\n") + 1
	for number, line := range textfile.Lines(text) {
		if number <= headerLine || !verboseRow.MatchString(line) {
			continue
		}
		// The time follows the gap, and so shows that the gap is whole.
		cells := strings.Fields(line)
		if len(cells) <= len(log.Header) {
			return nil, textfile.ErrorAt(number, "the row is cut short")
		}
		log.Rows = append(log.Rows, table.Row{Line: number, Cells: cells[:len(log.Header)]})
	}
	return log, nil
}

// titledTuples matches a few lines that start with no number or bracket, above a tuple of five.
var titledTuples = regexp.MustCompile(`\A((?:[^\d(\[{\s].*\n|[ \t]*\n){1,16}) *\(\d+(?:,[^,\n]+){4}\)`)

// listOfNumbers tells a damaged tuple from a title.
var listOfNumbers = regexp.MustCompile(`\d *[,;].*\d *[,;]`)

// withoutTitleAboveTuples blanks what a script has printed before its trajectory.
func withoutTitleAboveTuples(text string) string {
	found := titledTuples.FindStringSubmatch(text)
	if found == nil || strings.ContainsAny(found[1], "[{") || listOfNumbers.MatchString(found[1]) {
		return text
	}
	return strings.Repeat("\n", strings.Count(found[1], "\n")) + text[len(found[1]):]
}

var frameHeader = regexp.MustCompile(`(?m)^ *Row │`)

// parseFrame reads a DataFrame as Julia shows it. To the right of a bar stand the names,
// their types, and then the rows, each after its number.
func parseFrame(text string) (*Log, error) {
	log := new(Log)
	for number, line := range textfile.Lines(text) {
		label, rest, hasBar := strings.Cut(line, "│")
		label = strings.TrimSpace(label)
		cells := slices.DeleteFunc(strings.Fields(rest), func(cell string) bool { return cell == "⋯" })
		switch {
		case label == "Row" && log.Header == nil:
			log.Header = cells
		case label == "⋮" || strings.HasSuffix(label, "rows omitted"):
			log.Elided = true
		case !hasBar || !numeral.IsNatural(label):
		case len(cells) != len(log.Header):
			return nil, textfile.ErrorAt(number, "the row has %s under %d names; write the DataFrame with CSV.write",
				table.EntryCount(len(cells)), len(log.Header))
		default:
			for j, cell := range cells {
				cells[j] = numeral.RespellSingle(cell)
			}
			log.Rows = append(log.Rows, table.Row{Line: number, Cells: cells})
		}
	}
	if len(log.Header) == 0 {
		return nil, table.ErrNoNumbers
	}
	return log, nil
}
