package cdd

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// This file holds the lines that were meant as keywords to what their author meant,
// where the programs would do something else without a word.

// refuseMisspelt looks for a statement such as "v-representation", which both
// programs pass over although its author meant it.
func (f *file) refuseMisspelt(t topic, agreed, heeded reading) error {
	isHeeded := make(map[int]bool)
	for _, d := range heeded {
		isHeeded[d.line] = isHeeded[d.line] || d.topic == t
	}
	lines := f.before
	if t == linearity {
		lines = slices.Concat(f.before, f.after)
	}
	for _, l := range lines {
		for i, w := range l.words[:l.statementLength] {
			if topicOf(w) != t || isHeeded[l.number] {
				continue
			}
			if t == linearity || !(reading{l.directive(i, t)}).effect(0).equal(agreed.effect(0)) {
				return textfile.ErrorAt(l.number, "%s is ambiguous: it looks like a keyword, but neither cdd nor lrs heeds it so spelt; "+
					"correct it, or pass --dialect cdd or --dialect lrs to leave it out", excerpt.Quote(w))
			}
		}
	}
	return nil
}

// checkLinearities refuses a statement of linearity that is miscounted, or names a
// row that is not there. The programs would drop some of it without a word.
func (f *file) checkLinearities() error {
	for _, lines := range [...][]line{f.before, f.after} {
		for at, l := range lines {
			for i, w := range l.words[:l.statementLength] {
				if topicOf(w) != linearity {
					continue
				}
				numbers := splitAtCommas(wordsWhile(lines[at:], i+1, isNumberList))
				if err := f.checkLinearity(numbers); err != nil {
					return textfile.ErrorAt(l.number, "%w", err)
				}
			}
		}
	}
	return nil
}

func (f *file) checkLinearity(numbers []string) error {
	if len(numbers) == 0 || leadingInteger(numbers[0]) != len(numbers)-1 {
		return errors.New(`"linearity" must be followed by a count and that many row numbers`)
	}
	for _, text := range numbers[1:] {
		row, err := strconv.Atoi(text)
		if err != nil || row < 1 || row > len(f.rows) {
			return fmt.Errorf("linearity names row %.20s, but there are %d rows", text, len(f.rows))
		}
	}
	return nil
}

func (f *file) noteReplacedLinearity(inForce reading, notes *textfile.Notes) {
	for _, l := range f.before {
		statesLinearity := slices.ContainsFunc(l.words[:l.statementLength], func(w string) bool { return topicOf(w) == linearity })
		if statesLinearity && len(inForce) > 0 && l.number < inForce[0].line {
			notes.Add("the linearity on line %d replaces that on line %d", inForce[0].line, l.number)
			return
		}
	}
}
