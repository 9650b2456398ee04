package lpfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/polycond/internal/table/excerpt"
)

// A card is a line of data, split into the six fields of MPS. Any may be blank.
type card struct {
	kind  string  // field 1: the type of a row or a bound
	name  string  // field 2: a row in ROWS, a column in COLUMNS, and otherwise a set
	pairs [2]pair // fields 3 to 6
}

// A pair is a row and a value. In BOUNDS it is a column and a value.
type pair struct{ name, value string }

func cardOf(fields [6]string) card {
	return card{
		kind:  fields[0],
		name:  fields[1],
		pairs: [2]pair{{fields[2], fields[3]}, {fields[4], fields[5]}},
	}
}

// withCard splits the current line in the reader's layout, and has it read.
func (r *mpsReader) withCard(read func(card) error) error {
	split := r.splitFixed
	if r.layout == Free {
		split = r.splitFree
	}
	c, err := split()
	if err != nil {
		return err
	}
	if !r.isComplete(c) {
		return r.wrongFields()
	}
	if r.layout == Free && r.firstDoubt == 0 {
		// An error would end the fixed reading, so it raises no doubt.
		other, err := r.splitFixed()
		if err == nil && other != c && r.isComplete(other) {
			r.firstDoubt = r.line
		}
	}
	return read(c)
}

// isComplete reports whether a card has the fields that its section needs, and no others.
func (r *mpsReader) isComplete(c card) bool {
	first := c.pairs[0]
	second := c.pairs[1]
	switch r.section {
	case "ROWS":
		return c.kind != "" && c.name != "" && c.pairs == [2]pair{}
	case "BOUNDS":
		return c.kind != "" && first.name != "" && second == pair{}
	}
	return c.kind == "" && first.name != "" && first.value != "" && (second.name == "") == (second.value == "")
}

func (r *mpsReader) wrongFields() error {
	words := r.words()
	if len(words) == 1 && strings.HasPrefix(r.text, words[0]) {
		return fmt.Errorf("%s is not a section of MPS", excerpt.Quote(words[0]))
	}
	expected := "an optional name and one or two pairs of row and value"
	switch r.section {
	case "ROWS":
		if len(words) == 6 && words[0] == "N" {
			return notLinear(severalObjectives, "an N row with a priority and a weight")
		}
		expected = "a type and a name"
	case "COLUMNS":
		expected = "a column and one or two pairs of row and value"
	case "BOUNDS":
		expected = "a type, an optional name, a column and perhaps a value"
	}
	if r.layout == Fixed {
		return fmt.Errorf("a line of %s holds %s, each in its own columns in fixed MPS", r.section, expected)
	}
	return fmt.Errorf("a line of %s holds %s, but this one has %d fields", r.section, expected, len(words))
}

// startsComment reports whether a field, the third or a later one, is the start of a comment.
func (r *mpsReader) startsComment(field string) bool {
	return strings.HasPrefix(field, "$") && r.rowNamed[field] == nil && !r.hasColumn(field)
}

// words splits the current line at blanks, and drops its comment.
func (r *mpsReader) words() []string {
	words := strings.Fields(r.text)
	for k := 2; k < len(words); k++ {
		if r.startsComment(words[k]) {
			return words[:k]
		}
	}
	return words
}

// splitFree tells which fields are absent by counting. It cannot ask whether a word
// looks like a number, since names may be numerals.
func (r *mpsReader) splitFree() (card, error) {
	words := r.words()
	switch r.section {
	case "ROWS":
	case "BOUNDS":
		if !r.namesBoundSet(words) {
			words = slices.Insert(words, 1, "")
		}
	default:
		if len(words)%2 == 0 {
			if r.section == "COLUMNS" && !r.nameFieldIsBlank() {
				return card{}, r.wrongFields()
			}
			words = slices.Insert(words, 0, "")
		}
		words = slices.Insert(words, 0, "")
	}
	var fields [6]string
	if copy(fields[:], words) < len(words) {
		return card{}, r.wrongFields()
	}
	return cardOf(fields), nil
}

// namesBoundSet reports whether the second word of a line of BOUNDS is a set. With
// three words, it must tell "FR set column" from "FR column 0", whose value is a dummy.
func (r *mpsReader) namesBoundSet(words []string) bool {
	switch {
	case len(words) != 3:
		return len(words) > 3
	case takesValue(strings.ToUpper(words[0])):
		return false
	case r.hasSet && words[1] == r.firstSet:
		return true
	case r.nameFieldIsBlank():
		return false
	case !r.hasColumn(words[1]):
		return true
	case r.hasSet:
		return r.firstSet != ""
	}
	_, err := r.mpsNumber(words[2])
	return err != nil || r.hasColumn(words[2])
}

// nameFieldIsBlank reports whether columns 5 to 12, where fixed MPS has the name
// of a column or a set, are empty.
func (r *mpsReader) nameFieldIsBlank() bool {
	return len(r.text) > 12 && strings.Trim(r.text[3:12], " ") == ""
}

// fixedFields are the columns of the six fields, counted from 1. The last field may
// run on to where a punched card's sequence number starts.
var fixedFields = [6]struct{ first, last int }{{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 72}}

// errOutsideFields is made once for each field, as a free file meets it on every line.
var errOutsideFields = func() (errs [6]error) {
	for k, field := range fixedFields {
		errs[k] = fmt.Errorf("text stands just before column %d, outside the fields of fixed MPS", field.first)
	}
	return errs
}()

var errPastLastField = errors.New("a field runs past column 72, the end of a line of fixed MPS")

// splitFixed refuses text between two fields, since dropping it could shorten a number.
func (r *mpsReader) splitFixed() (card, error) {
	var fields [6]string
	var gap, field string
	rest := r.text
	passed := 0 // columns
	for k, columns := range fixedFields {
		gap, rest = cutColumns(rest, columns.first-1-passed)
		field, rest = cutColumns(rest, columns.last-columns.first+1)
		passed = columns.last
		gap = strings.TrimSpace(gap)
		if k >= 2 && (strings.HasPrefix(gap, "$") || gap == "" && r.startsComment(strings.TrimSpace(field))) {
			return cardOf(fields), nil
		}
		if gap != "" {
			return card{}, errOutsideFields[k]
		}
		fields[k] = strings.TrimSpace(field)
	}
	if rest != "" && rest[0] != ' ' && strings.TrimRightFunc(field, unicode.IsSpace) == field {
		return card{}, errPastLastField
	}
	return cardOf(fields), nil
}

// cutColumns splits text after n characters.
func cutColumns(text string, n int) (head, tail string) {
	for at := range text {
		if n == 0 {
			return text[:at], text[at:]
		}
		n--
	}
	return text, ""
}
