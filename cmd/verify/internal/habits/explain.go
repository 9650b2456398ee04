package habits

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/polycond/verify"
)

// A Case is an audit, as it could be made again with other flags.
type Case struct {
	Problem verify.Problem
	Auditor *verify.Auditor // of the problem
	Rows    []verify.TraceRow
	Habits  Habits
	Options verify.AuditOptions

	WeightPrefix string // of the columns that were read as weights
}

// An Explanation is an innocent cause of a violation, which the data confirm: with its flags the
// whole trace is consistent.
type Explanation struct {
	Causes []string
	Flags  []string
}

func (e *Explanation) String() string {
	return fmt.Sprintf("the trace is consistent if %s: pass %s", strings.Join(e.Causes, ", and if "), strings.Join(e.Flags, " "))
}

// A guess is one change to a case.
type guess struct {
	cause string
	flags []string
	apply func(*Case)
	// isBorneOut may ask for more than that the violation is gone. It sees the final outcome.
	isBorneOut func(outcome) bool
}

// An outcome is a case with its verdict.
type outcome struct {
	Case
	log     Log
	verdict *verify.Verdict
}

// Limits on the search. A log may have several habits at once.
const (
	mostGuesses = 3
	mostAudits  = 150
)

// Explain returns nil if it finds no explanation of the verdict's violation, or if ctx ends.
func Explain(ctx context.Context, c Case, verdict *verify.Verdict) *Explanation {
	log, err := c.Habits.Undo(c.Rows, c.Problem.Atoms)
	if err != nil {
		return nil // the caller has met this error already
	}
	c.Options.History = false
	s := &search{ctx: ctx}
	guesses := s.explain(outcome{Case: c, log: log, verdict: verdict}, nil)
	if guesses == nil {
		return nil
	}
	e := new(Explanation)
	for _, g := range guesses {
		e.Causes = append(e.Causes, g.cause)
		e.Flags = append(e.Flags, g.flags...)
	}
	return e
}

type search struct {
	ctx    context.Context
	audits int

	lipschitzAuditor *verify.Auditor // for the step from L, once a guess has needed it
}

// explain extends the guesses made so far. It tries each further one alone, and then builds
// on those that got further into the trace.
func (s *search) explain(from outcome, made []guess) []guess {
	type lead struct {
		outcome
		guesses []guess
	}
	var leads []lead
	for g := range s.guesses(from) {
		if slices.ContainsFunc(made, func(earlier guess) bool { return earlier.flags[0] == g.flags[0] }) {
			continue
		}
		c := from.Case
		g.apply(&c)
		next, isValid := s.audit(c)
		guesses := append(slices.Clone(made), g)
		switch {
		case !isValid:
		case next.verdict.Violation == nil && next.bearsOut(guesses):
			return guesses
		case next.verdict.Violation != nil && next.progress() > from.progress() && len(guesses) < mostGuesses:
			leads = append(leads, lead{outcome: next, guesses: guesses})
		}
	}
	slices.SortStableFunc(leads, func(a, b lead) int { return b.progress() - a.progress() })
	for _, l := range leads {
		if guesses := s.explain(l.outcome, l.guesses); guesses != nil {
			return guesses
		}
	}
	return nil
}

// audit reports false for a case that makes no sense, which is then no explanation.
func (s *search) audit(c Case) (o outcome, isValid bool) {
	s.audits++
	if s.audits > mostAudits || c.Auditor == nil {
		return o, false
	}
	log, err := c.Habits.Undo(c.Rows, c.Problem.Atoms)
	if err != nil {
		return o, false
	}
	verdict, err := c.Auditor.Audit(s.ctx, log.Rows, c.Options)
	return outcome{Case: c, log: log, verdict: verdict}, err == nil
}

// progress measures how far an audit got.
func (o outcome) progress() int {
	passed := o.verdict.Passed
	return passed.Rows + passed.Feasibility + passed.Optimum + passed.Objective
}

func (o outcome) bearsOut(guesses []guess) bool {
	return !slices.ContainsFunc(guesses, func(g guess) bool { return g.isBorneOut != nil && !g.isBorneOut(o) })
}

// confirmsSteps is the evidence for a guess about the solver: a weaker audit that confirms
// nothing would explain any fault.
func (o outcome) confirmsSteps() bool { return o.verdict.StepsConfirmed > 1 }
