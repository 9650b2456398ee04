// Package lpfile reads linear programs in fixed and free MPS format, exactly.
// docs/lp.md states the rules that it follows where other readers differ.
package lpfile

import (
	"errors"
	"fmt"
	"strings"

	"example.com/polycond/exactlp"
)

// Limits on one model, so that a small gzipped file cannot exhaust the memory.
const (
	maxLines      = 200_000 // rows, and likewise columns
	maxEntries    = 500_000 // in COLUMNS
	maxNameLength = 255
	maxLineLength = 1 << 16
	maxNumberBits = 1 << 29 // of all numbers together
)

// A Model is the content of an MPS file.
type Model struct {
	Name    string
	Problem exactlp.Problem
	Notes   []string // choices that another reader might make differently
}

// Parse reads the text of an MPS file. The file's name is for messages.
//
// Free format is tried first. Only names with blanks need the fixed columns, and
// such names make the free reading fail.
func Parse(file, text string) (*Model, error) {
	free := newParser(splitFree)
	model, err := free.parse(text)
	if err == nil {
		return model, nil
	}
	line := free.line
	if !errors.Is(err, errTooLarge) {
		fixed := newParser(splitFixed)
		model, fixedErr := fixed.parse(text)
		if fixedErr == nil {
			return model, nil
		}
		if fixed.line > line { // the reading that got further is the one that was meant
			line, err = fixed.line, fixedErr
		}
	}
	return nil, fmt.Errorf("%s:%d: %w", file, max(line, 1), err)
}

var errTooLarge = errors.New("the model is past a size limit")

func tooLarge(limit int, what string) error {
	return fmt.Errorf("%w: at most %d %s", errTooLarge, limit, what)
}

func splitFree(line string) ([]string, error) { return strings.Fields(line), nil }

// fixedFields are the first and last columns of the six fields, from 1. The last
// field may run on to where a card's sequence number starts.
var fixedFields = [...][2]int{{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 72}}

// splitFixed returns the fields that are not blank. Text between two fields is an
// error, since dropping it could shorten a number.
func splitFixed(line string) (fields []string, err error) {
	characters := []rune(line)
	between := func(from, to int) string {
		return strings.TrimSpace(string(characters[min(from, len(characters)):min(to, len(characters))]))
	}
	for _, column := range []int{15, 40} { // where a comment may start
		if between(column-1, column+1) == "$" {
			characters = characters[:column-1]
		}
	}
	end := 0
	for _, columns := range fixedFields {
		if between(end, columns[0]-1) != "" {
			return nil, fmt.Errorf("text stands just before column %d, outside the fields of fixed MPS", columns[0])
		}
		end = columns[1]
		if field := between(columns[0]-1, end); field != "" {
			fields = append(fields, field)
		}
	}
	if between(end-1, end) != "" && between(end, end+1) != "" {
		return nil, fmt.Errorf("a field runs past column %d, the end of a line of fixed MPS", end)
	}
	return fields, nil
}
