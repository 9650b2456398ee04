package cdd

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// A Dialect is a program's way to read a file. The zero value stands for both.
type Dialect int

// The dialects.
const (
	either Dialect = iota
	Cddlib
	Lrs
)

// String returns "cdd", "lrs", or "either" for the zero value.
func (d Dialect) String() string {
	switch d {
	case Cddlib:
		return "cdd"
	case Lrs:
		return "lrs"
	}
	return "either"
}

// A reading is the directives that a program heeds, in order.
type reading []directive

// on returns the directives on a topic that no later one has replaced.
func (r reading) on(t topic) reading {
	var inForce reading
	for _, d := range r {
		switch {
		case d.topic != t || d.unreadable:
		case d.adds:
			inForce = append(inForce, d)
		default:
			inForce = reading{d}
		}
	}
	return inForce
}

// An effect is what the directives in force on one topic amount to.
type effect struct {
	isV           bool
	isNonnegative bool
	linearRows    []int // sorted
}

// effect leaves out the rows that a matrix with the given number of them lacks. Only
// prose names such, as statements have been checked.
func (r reading) effect(rows int) effect {
	var e effect
	for _, d := range r {
		e.isV = d.isV
		e.isNonnegative = d.topic == nonnegative
		e.linearRows = append(e.linearRows, d.rows...)
	}
	e.linearRows = slices.DeleteFunc(e.linearRows, func(row int) bool { return row < 1 || row > rows })
	slices.Sort(e.linearRows)
	e.linearRows = slices.Compact(e.linearRows)
	return e
}

func (e effect) equal(other effect) bool {
	return e.isV == other.isV && e.isNonnegative == other.isNonnegative && slices.Equal(e.linearRows, other.linearRows)
}

// describe completes "it finds …".
func (e effect) describe(t topic) string {
	const mostShown = 5
	switch {
	case t == representation && e.isV:
		return "points"
	case t == representation:
		return "inequalities"
	case t == nonnegative && e.isNonnegative:
		return "the bounds x ≥ 0"
	case t == nonnegative:
		return "no bounds on x"
	case len(e.linearRows) == 0:
		return "no linearity"
	case len(e.linearRows) > mostShown:
		return fmt.Sprintf("linearity in %d rows", len(e.linearRows))
	}
	return fmt.Sprint("linearity in the rows ", e.linearRows)
}

func (r reading) areStatements() bool {
	return !slices.ContainsFunc(r, func(d directive) bool { return !d.isStatement })
}

// interpret gives p the meaning that the keywords give the matrix.
func (f *file) interpret(p *polyhedron.Polyhedron, dialect Dialect) error {
	if err := f.checkLinearities(); err != nil {
		return err
	}
	byCddlib := reading(f.cddlibDirectives())
	byLrs := reading(f.lrsDirectives())
	inForce := make(map[topic]reading)
	for _, t := range [...]topic{representation, linearity, nonnegative} {
		var err error
		switch dialect {
		case Cddlib:
			inForce[t], err = byCddlib.alone(t, dialect)
		case Lrs:
			inForce[t], err = byLrs.alone(t, dialect)
		default:
			inForce[t], err = f.reconcile(t, byCddlib, byLrs, &p.Notes)
		}
		if err != nil {
			return err
		}
	}
	f.apply(inForce, p)
	return nil
}

// alone is [reading.on] for a program that was asked for.
func (r reading) alone(t topic, program Dialect) (reading, error) {
	for _, d := range r {
		if d.topic == t && d.unreadable && d.isStatement {
			return nil, textfile.ErrorAt(d.line, "%s cannot read this linearity; put it on one line, with blanks between the numbers", program)
		}
	}
	return r.on(t), nil
}

// reconcile returns the directives on a topic if the programs agree. A statement that
// only one of them knows, and that nothing contradicts, shows whom the file is for.
func (f *file) reconcile(t topic, byCddlib, byLrs reading, notes *textfile.Notes) (reading, error) {
	inCddlib := byCddlib.on(t)
	inLrs := byLrs.on(t)
	cddlibEffect := inCddlib.effect(len(f.rows))
	lrsEffect := inLrs.effect(len(f.rows))
	var agreed reading
	switch {
	case cddlibEffect.equal(lrsEffect) && len(inLrs) > 0:
		agreed = inLrs
	case cddlibEffect.equal(lrsEffect):
		agreed = inCddlib
	case len(inLrs) == 0 && inCddlib.areStatements():
		agreed = inCddlib
		notes.Add("%s on line %d is read as in cdd; lrs would not heed it", excerpt.Quote(agreed[0].keyword), agreed[0].line)
	case len(inCddlib) == 0 && inLrs.areStatements():
		agreed = inLrs
		notes.Add("%s on line %d is read as in lrs; cdd would not heed it", excerpt.Quote(agreed[0].keyword), agreed[0].line)
	default:
		last := slices.MaxFunc(slices.Concat(inCddlib, inLrs), func(a, b directive) int { return a.line - b.line })
		return nil, textfile.ErrorAt(last.line, "%s is ambiguous: cdd and lrs read this file differently, as cdd finds %s and lrs finds %s; "+
			"pass --dialect cdd or --dialect lrs", excerpt.Quote(last.keyword), cddlibEffect.describe(t), lrsEffect.describe(t))
	}
	return agreed, f.refuseMisspelt(t, agreed, slices.Concat(byCddlib, byLrs))
}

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

func (f *file) apply(inForce map[topic]reading, p *polyhedron.Polyhedron) {
	p.Meaning = polyhedron.Inequalities
	if inForce[representation].effect(len(f.rows)).isV {
		p.Meaning = polyhedron.Generators
	}
	if len(inForce[representation]) == 0 {
		p.Notes.Add("no representation is declared, so the rows are inequalities, as in cdd and lrs")
	}
	p.Linear = make(map[int]bool)
	for _, row := range inForce[linearity].effect(len(f.rows)).linearRows {
		p.Linear[row-1] = true
	}
	p.Nonnegative = len(inForce[nonnegative]) > 0
	if p.Nonnegative && p.Meaning == polyhedron.Generators {
		p.Nonnegative = false
		p.Notes.Add(`"nonnegative" has no effect on a list of points`)
	}
	for _, t := range [...]topic{representation, linearity, nonnegative} {
		r := inForce[t]
		if !r.areStatements() && !r.effect(len(f.rows)).equal(effect{}) {
			p.Notes.Add("%s on line %d stands among other words, but counts as a keyword", excerpt.Quote(r[0].keyword), r[0].line)
		}
	}
	f.noteReplacedLinearity(inForce[linearity], &p.Notes)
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
