package cdd

import (
	"slices"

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

// apply gives p the effect of the directives in force, and notes what might surprise.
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
