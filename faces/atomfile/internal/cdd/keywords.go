package cdd

import (
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// This file finds the keywords round the matrix as each program does.
//
//	                  cddlib                           lrs
//	a keyword is      the start of a word              a whole word
//	a comment is      nothing special                  from a word with a leading * on
//	before "begin"    any word may be a keyword        any word may be
//	after "end"       only a line's first word may be  any word may be
//	hull              means V after "end"              means V before "begin"
//	nonnegative       is unknown                       adds x ≥ 0, before "begin"
//	linearity         also equality and partial_enum;  may go on over lines
//	                  ends with its line; has commas
//	several of them   the last before "begin",         the last
//	                  and all after "end"

const (
	hRepresentation = "H-representation"
	vRepresentation = "V-representation"
)

var linearityWords = []string{"linearity", "equality", "partial_enum"}

// A line is a line of the text round the matrix, comments included.
type line struct {
	number int
	words  []string // at least one

	// statementLength is the number of words before any comment, if they are all
	// keywords and numbers, and otherwise 0. These words were meant as keywords. Any
	// other may be prose that only happens to hold one.
	statementLength int
}

func splitLines(text string, firstLine int) []line {
	var lines []line
	for number, content := range textfile.Lines(text) {
		words := strings.FieldsFunc(content, isBlank)
		if len(words) > 0 {
			lines = append(lines, line{number: firstLine + number - 1, words: words, statementLength: statementLength(words)})
		}
	}
	return lines
}

func statementLength(words []string) int {
	for i, w := range words {
		switch {
		case startsComment(w):
			return i
		case topicOf(w) == noTopic && !strings.EqualFold(w, "digits") && (i == 0 || !isNumberList(w)):
			return 0
		}
	}
	return len(words)
}

func isNumberList(text string) bool { return strings.Trim(text, numeral.Digits+",-") == "" }

// A topic is something that keywords decide.
type topic int

const (
	noTopic topic = iota
	representation
	linearity
	nonnegative
)

// bare returns a word in lower case, without the punctuation that may follow a keyword.
func bare(text string) string { return strings.ToLower(strings.TrimRight(text, ":;,.=")) }

// topicOf returns what a word is about, however it is spelt.
func topicOf(text string) topic {
	switch bare(text) {
	case "h-representation", "v-representation", "hull":
		return representation
	case "linearity", "equality", "partial_enum":
		return linearity
	case "nonnegative":
		return nonnegative
	}
	return noTopic
}

// A directive is a keyword that a program heeds.
type directive struct {
	topic       topic
	keyword     string // as written
	line        int
	isStatement bool

	isV        bool  // for a representation
	rows       []int // for a linearity, from 1
	adds       bool  // the rows join those before, and do not replace them
	unreadable bool  // the program stops at it, or complains
}

// directive returns the directive that word i of a line gives.
func (l line) directive(i int, t topic) directive {
	keyword := l.words[i]
	isV := t == representation && !strings.HasPrefix(bare(keyword), "h-")
	return directive{topic: t, keyword: keyword, line: l.number, isStatement: i < l.statementLength, isV: isV}
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

// cddlibDirectives follows dd_PolyFile2Matrix in cddlib 0.94.
func (f *file) cddlibDirectives() []directive {
	var found []directive
	for _, l := range f.before {
		for i, w := range l.words {
			if hasAnyPrefix(w, hRepresentation, vRepresentation) {
				found = append(found, l.directive(i, representation))
			}
			if hasAnyPrefix(w, linearityWords...) {
				found = append(found, cddlibLinearity(l, i))
				break
			}
		}
	}
	swallowed := 0 // the line after a linearity, which cddlib skips by mistake
	for _, l := range f.after {
		switch {
		case l.number == swallowed:
		case strings.HasPrefix(l.words[0], "hull"):
			found = append(found, l.directive(0, representation))
		case hasAnyPrefix(l.words[0], linearityWords...):
			d := cddlibLinearity(l, 0)
			d.adds = true
			found = append(found, d)
			swallowed = l.number + 1
		}
	}
	return found
}

// cddlibLinearity takes the count and the rows from the rest of the line. A word that
// is no number counts as 0, so a sentence about linearity cancels an earlier statement.
func cddlibLinearity(l line, at int) directive {
	d := l.directive(at, linearity)
	numbers := splitAtCommas(l.words[at+1:])
	if len(numbers) == 0 {
		d.unreadable = true
		return d
	}
	count := max(leadingInteger(numbers[0]), 0)
	d.unreadable = d.isStatement && count >= len(numbers)
	for _, text := range numbers[1:][:min(count, len(numbers)-1)] {
		d.rows = append(d.rows, leadingInteger(text))
	}
	return d
}

func splitAtCommas(words []string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(words, " "), ",", " "))
}

// leadingInteger is C's atol: it ignores what follows the digits, and gives 0 without any.
func leadingInteger(text string) int {
	rest := strings.TrimLeft(numeral.Unsigned(text), numeral.Digits)
	n, _ := strconv.Atoi(text[:len(text)-len(rest)]) // 0 or saturated, as wanted
	return n
}

// lrsDirectives follows lrs_read_dat and lrs_read_dic in lrslib 7.1.
func (f *file) lrsDirectives() []directive {
	after := slices.DeleteFunc(lrsKeywords(f.after), func(d directive) bool { return d.topic != linearity })
	return append(lrsKeywords(f.before), after...)
}

func lrsKeywords(lines []line) []directive {
	var found []directive
	for at, l := range lines {
		for i, w := range l.words {
			if w[0] == '*' {
				break
			}
			switch w {
			case hRepresentation, vRepresentation, "hull":
				found = append(found, l.directive(i, representation))
			case "nonnegative":
				found = append(found, l.directive(i, nonnegative))
			case "linearity":
				found = append(found, lrsLinearity(lines[at:], i))
			}
		}
	}
	return found
}

// lrsLinearity takes the count and the rows from what follows a word of the first line.
func lrsLinearity(lines []line, at int) directive {
	d := lines[0].directive(at, linearity)
	numbers := wordsWhile(lines, at+1, numeral.IsNatural)
	if len(numbers) < 2 || leadingInteger(numbers[0]) >= len(numbers) {
		d.unreadable = true
		return d
	}
	for _, text := range numbers[1:][:leadingInteger(numbers[0])] {
		d.rows = append(d.rows, leadingInteger(text))
	}
	return d
}

// wordsWhile returns the words from the given one of the first line on, for as long
// as they pass a test.
func wordsWhile(lines []line, from int, test func(string) bool) []string {
	var words []string
	for _, l := range lines {
		for _, w := range l.words[from:] {
			if !test(w) {
				return words
			}
			words = append(words, w)
		}
		from = 0
	}
	return words
}
