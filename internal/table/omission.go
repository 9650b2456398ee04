package table

import (
	"regexp"
	"slices"
	"strings"

	"example.com/polycond/internal/table/textfile"
)

// This file heeds what a table says about being incomplete.

// omission matches the lines with which R, Julia, MATLAB and notebooks end a display
// that they have shortened. Most would pass for a comment or a closing remark.
var omission = regexp.MustCompile(`(?i)(with|ℹ|# i) [\d,]+ more (row|variable|column)|(rows?|columns?|entries) omitted|` +
	`omitted (printing of )?\d+ (row|column|entries)|output (is |was )?truncated`)

// refuseOmissions looks at the two ends of a text, where such a line stands.
func refuseOmissions(text string) error {
	const endLength = 2048
	for _, start := range [...]int{0, max(len(text)-endLength, 0)} {
		end := text[start:min(start+endLength, len(text))]
		if match := omission.FindStringIndex(end); match != nil {
			line := 1 + strings.Count(text[:start+match[0]], "\n")
			return textfile.ErrorAt(line, "%w", ErrElided)
		}
	}
	return nil
}

// CastsDoubt reports whether a remark says that the data may be incomplete.
func CastsDoubt(remark string) bool {
	remark = strings.ToLower(remark)
	phrases := []string{"incomplete", "not complete", "not yet complete", "partial list", "cut short"}
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(remark, phrase) })
}

// NoteDoubt warns that a file, or the program that wrote it, doubts its own list.
func NoteDoubt(notes *textfile.Notes, author string, line int) {
	notes.Add("warning: %s says on line %d that the list may be incomplete, and every result is about the rows that are there", author, line)
}

func (s *sheet) noteDoubt() {
	at := slices.IndexFunc(s.comments, func(remark textfile.Line) bool { return CastsDoubt(remark.Text) })
	if at >= 0 {
		NoteDoubt(&s.notes, "the file", s.comments[at].Number)
	}
}
