package layout

import (
	"regexp"
	"strings"

	"example.com/polycond/internal/table/textfile"
)

// labelledValue matches "f=1.5" and "f: 1.5", and "iter 7" for the iteration alone.
var labelledValue = regexp.MustCompile(`(?i)(?:\b(iter|iteration|it|step) +|([a-z_][\w()]*) *[=:] *)([-+]?(?:\.?\d[^\s,;|:]*|inf\b|nan\b))`)

// leadingCount matches the iteration in "[7] f=1.5", "[7/100] f=1.5" and "7: f=1.5".
var leadingCount = regexp.MustCompile(`(?i)^\s*\[?\s*(\d+)(?:/\d+)?\s*[\]:|,]?\s+([a-z_][\w()]* *[=:])`)

func withCountLabelled(line string) string { return leadingCount.ReplaceAllString(line, "iter=$1 $2") }

// isLabelled recognises a log that was printed as "k=3 f=0.25 gap=1e-2": most of its first
// lines start with a name and a value.
func isLabelled(text string) bool {
	head := textfile.Head(text)
	labelled := 0
	for _, line := range head {
		place := labelledValue.FindStringIndex(withCountLabelled(line.Text))
		if place != nil && place[0] == 0 {
			labelled++
		}
	}
	return labelled >= 2 && 2*labelled > len(head)
}

// parseLabelled takes for a row each line that starts with the commonest name.
func parseLabelled(text string) (*Log, error) {
	var lines []record
	starts := make(map[string]int)
	commonest := ""
	for number, line := range textfile.Lines(text) {
		r := record{line: number}
		for _, match := range labelledValue.FindAllStringSubmatch(withCountLabelled(line), -1) {
			r.add(match[1]+match[2], strings.TrimSuffix(match[3], "."))
		}
		if len(r.names) == 0 {
			continue
		}
		lines = append(lines, r)
		starts[r.names[0]]++
		if starts[r.names[0]] > starts[commonest] {
			commonest = r.names[0]
		}
	}
	var rows []record
	var notes textfile.Notes
	for _, r := range lines {
		if r.names[0] == commonest {
			rows = append(rows, r)
		} else if notes == nil {
			notes.Add("lines that do not start with %s, such as line %d, are left out", commonest, r.line)
		}
	}
	log, err := tabulate(rows)
	if err != nil {
		return nil, err
	}
	log.Notes = notes
	return log, nil
}
