package lpfile

import (
	"context"
	"errors"
	"strings"
)

// An lpReader reads the LP format of CPLEX. Line breaks may stand between any tokens,
// but each keyword, constraint and bound starts a line.
//
//	file       = [sense [label] sum] {"Subject To" {constraint} | "Bounds" {bound}} "End"
//	constraint = [label] sum relation value | [label] value relation sum [relation value]
//	bound      = name "free" | name relation value | value relation name [relation value]
//	sum        = [[sign] term {sign term}]
//	term       = number | name | number ["*"] name
//	value      = [sign] (number | "inf" | "infinity")
type lpReader struct {
	builder
	scanner

	lowerStated map[int]bool // by column
}

var errCutShort = errors.New("the file ends without End; is it cut short?")

func parseLP(ctx context.Context, text string) (*Model, *lineError) {
	r := &lpReader{
		builder:     newBuilder(),
		scanner:     newScanner(text),
		lowerStated: map[int]bool{},
	}
	if err := r.read(ctx); err != nil {
		return nil, &lineError{r.lastLine, err}
	}
	r.readComments(text)
	r.nameConstraints()
	r.noteNegativeUppers()
	model, err := r.model(ctx)
	if err != nil {
		return nil, &lineError{r.lastLine, err}
	}
	return model, nil
}

func (r *lpReader) read(ctx context.Context) error {
	if err := r.readObjective(ctx); err != nil {
		return err
	}
	for {
		section, length := r.keyword()
		if section == noSection {
			return r.unexpected("+, - or a section such as Subject To")
		}
		keyword := r.rest[:length]
		r.advance(length)
		var err error
		switch section {
		case constraintsSection:
			err = r.readStatements(ctx, r.readConstraint)
		case boundsSection:
			err = r.readStatements(ctx, func(context.Context) error { return r.readBound() })
		case minimiseSection, maximiseSection:
			err = errors.New("a second objective starts here")
		case endSection:
			return r.expectNothing()
		default:
			err = r.refuseUnlessEmpty(section, keyword)
		}
		if err != nil {
			return err
		}
	}
}

func (r *lpReader) expectNothing() error {
	if r.rest != "" {
		return r.unexpected("nothing after End")
	}
	return nil
}

// refuseUnlessEmpty lets an empty section of another kind of model pass, as HiGHS and
// Gurobi write them. Its first entry may be a variable that is named like a keyword.
func (r *lpReader) refuseUnlessEmpty(section lpSection, keyword string) error {
	if r.rest == "" {
		return errCutShort
	}
	next, length := r.keyword()
	if next == noSection || r.hasColumn(r.rest[:length]) {
		return notLinear(string(section), "section "+keyword)
	}
	return nil
}

func (r *lpReader) readObjective(ctx context.Context) error {
	sense, length := r.keyword()
	switch {
	case r.rest == "":
		return errors.New("there is no model in the file")
	case sense == constraintsSection:
		r.noteOnObjective("there is no objective, so it is 0")
		return nil
	case r.startsAsLpSolve():
		r.lastLine = r.line
		return errors.New("this is the LP format of lp_solve, not that of CPLEX; have lp_solve write it as MPS")
	case sense != minimiseSection && sense != maximiseSection:
		return r.unexpected("Minimize or Maximize") //nolint:misspell // as files spell them
	}
	r.Problem.Maximise = sense == maximiseSection
	r.advance(length)
	if strings.EqualFold(r.word(), "multi-objectives") {
		return notLinear(severalObjectives, r.word())
	}
	if !r.objectiveEnds() {
		r.takeLabel() // a model keeps no name for its objective
	}
	objective, err := r.readSum(ctx, inObjective)
	if err != nil {
		return err
	}
	for _, term := range objective.terms {
		r.Problem.Variables[term.Variable].Cost = term.Coefficient
	}
	if objective.constant.Sign() != 0 {
		r.Problem.Constant = objective.constant
	}
	return nil
}

// startsAsLpSolve recognises a comment in the style of C, or "max:".
func (r *lpReader) startsAsLpSolve() bool {
	section, length := matchKeyword(r.rest)
	isSense := section == minimiseSection || section == maximiseSection
	return strings.HasPrefix(r.rest, "/*") || strings.HasPrefix(r.rest, "//") ||
		isSense && strings.HasPrefix(r.after(length).rest, ":") && strings.Contains(r.rest, ";")
}

// objectiveEnds reports whether a keyword stands where the objective could also have a variable.
func (r *lpReader) objectiveEnds() bool {
	section, length := r.keyword()
	return r.looksLikeHeading(length) && (section == constraintsSection || r.statementsEnd())
}

// readComments finds what writers put in comments: the name, and glpsol's constant term.
func (r *lpReader) readComments(text string) {
	firstLine, _, _ := strings.Cut(text, "\n")
	for _, start := range []string{`\* Problem:`, `\Problem name:`, `\ Model `, `\*`} {
		if name, found := strings.CutPrefix(firstLine, start); found {
			r.Name = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(name), `*\`))
			break
		}
	}
	if _, rest, found := strings.Cut(text, `\* constant term = `); found {
		constant, _ := cutWord(rest[:min(len(rest), 40)])
		r.noteOnObjective("the objective's constant term, %s, stands only in a comment, and is left out as glpsol leaves it out", constant)
	}
}
