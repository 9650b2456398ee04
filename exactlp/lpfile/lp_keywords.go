package lpfile

import "strings"

// An lpSection is a part of an LP file. Those of other kinds of model are named by
// what they hold.
type lpSection string

const (
	noSection          lpSection = ""
	minimiseSection    lpSection = "minimise"
	maximiseSection    lpSection = "maximise"
	constraintsSection lpSection = "constraints"
	boundsSection      lpSection = "bounds"
	endSection         lpSection = "end"
)

// lpKeywords has every spelling of a keyword, in lower case.
//
//nolint:misspell // as files spell them
var lpKeywords = map[string]lpSection{
	"min": minimiseSection, "minimize": minimiseSection, "minimise": minimiseSection, "minimum": minimiseSection,
	"max": maximiseSection, "maximize": maximiseSection, "maximise": maximiseSection, "maximum": maximiseSection,

	"subject to": constraintsSection, "such that": constraintsSection,
	"st": constraintsSection, "st.": constraintsSection, "s.t.": constraintsSection,
	"bound": boundsSection, "bounds": boundsSection,
	"end": endSection,

	"gen": integerVariables, "general": integerVariables, "generals": integerVariables,
	"int": integerVariables, "integer": integerVariables, "integers": integerVariables,
	"bin": integerVariables, "binary": integerVariables, "binaries": integerVariables,
	"semi": semicontinuous, "semis": semicontinuous, "semi-continuous": semicontinuous, "semicontinuous": semicontinuous,

	"sos":                 orderedSets,
	"pwlobj":              piecewiseObjective,
	"pwl":                 generalConstraints,
	"general constraints": generalConstraints,
	"lazy constraints":    lazyConstraints,
	"user cuts":           userCuts,
	"scenario":            scenarios,
}

// matchKeyword returns the section whose keyword starts text, and the keyword's length.
func matchKeyword(text string) (section lpSection, length int) {
	const longest = 32 // with room for blanks between two words
	text = text[:min(len(text), longest)]
	firstEnd := keywordEnd(text)
	first := strings.ToLower(text[:firstEnd])

	rest := strings.TrimLeftFunc(text[firstEnd:], isBlank)
	second := rest[:keywordEnd(rest)]
	if section := lpKeywords[first+" "+strings.ToLower(second)]; section != noSection {
		return section, len(text) - len(rest) + len(second)
	}
	return lpKeywords[first], firstEnd
}

// keywordEnd returns where a keyword at the start of text would end.
func keywordEnd(text string) int {
	return spanOf(text, func(c rune) bool { return !isBlank(c) && c != '\n' && c != '\\' && c != ':' })
}
