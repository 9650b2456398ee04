package lpfile

import (
	"path/filepath"
	"strings"
)

type format int

const (
	unknownFormat format = iota
	mpsFormat
	lpFormat
)

// Recognise reports whether a file is meant as MPS or LP, by its text or else by the
// extension of its name. It is quick, and takes no table for a model.
func Recognise(name, text string) bool { return detect(name, text) != unknownFormat }

func detect(name, text string) format {
	switch {
	case startsAsMPS(text):
		return mpsFormat
	case startsAsLP(text):
		return lpFormat
	}
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")) {
	case ".mps":
		return mpsFormat
	case ".lp":
		return lpFormat
	}
	return unknownFormat
}

// startsAsMPS looks for a section's keyword at the start, and ROWS soon after it.
func startsAsMPS(text string) bool {
	const mostLinesBeforeRows = 5 // NAME, and two lines each for OBJSENSE and OBJNAME
	passed := 0
	for line := range strings.Lines(text) {
		keyword, rest := cutWord(line)
		if keyword == "" || keyword[0] == '*' {
			continue
		}
		if strings.EqualFold(keyword, "ROWS") {
			return rest == ""
		}
		if passed == mostLinesBeforeRows || passed == 0 && !isMPSSection(strings.ToUpper(keyword)) {
			return false
		}
		passed++
	}
	return false
}

// startsAsLP looks for the objective's sense at the start. As a table may be headed
// "min max", it also wants a comment above that, or another section below.
func startsAsLP(text string) bool {
	s := newScanner(text)
	first, _ := s.keyword()
	if first != minimiseSection && first != maximiseSection && first != constraintsSection {
		return false
	}
	if strings.HasPrefix(strings.TrimSpace(text), `\`) {
		return true
	}
	for line := range strings.Lines(s.rest) {
		line = strings.TrimSpace(line)
		if line == "begin" { // cdd's files have a title, and "end" too
			return false
		}
		section, length := matchKeyword(line)
		if section != first && section != noSection && length == len(line) {
			return true
		}
	}
	return false
}
