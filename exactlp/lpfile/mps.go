package lpfile

import (
	"errors"
	"fmt"
	"strings"
)

// Limits on one model, so that a small gzipped file cannot exhaust the memory.
const (
	maxLines      = 200_000 // rows, and likewise columns
	maxEntries    = 500_000 // in COLUMNS
	maxNameLength = 255
	maxLineLength = 1 << 16
	maxNumberBits = 1 << 29 // of all numbers together
)

// parseMPS tries free format first, unless the layout is given.
func parseMPS(file, text string, layout Layout) (*Model, error) {
	var failed *parser
	var failure error
	for _, tried := range []Layout{Free, Fixed} {
		if layout != EitherLayout && layout != tried {
			continue
		}
		p := newParser(splitFree)
		if tried == Fixed {
			p = newParser(splitFixed)
		}
		model, err := p.parse(text)
		if err == nil {
			return model, nil
		}
		if failed == nil || p.line > failed.line { // the reading that got further is the one that was meant
			failed = p
			failure = err
		}
		if errors.Is(err, errTooLarge) {
			break
		}
	}
	return nil, fmt.Errorf("%s:%d: %w", file, max(failed.line, 1), failure)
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
