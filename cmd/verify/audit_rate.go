package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

// A stagedAudit makes the checks that need no rate before it looks for one. They find most
// faults, and a stop should not lose them.
type stagedAudit struct {
	file    *problemfile.File
	auditor *verify.Auditor

	verdict   *verify.Verdict
	guarantee *verify.Guarantee // for away steps; nil if the verdict has no linear envelope
	whyNoRate string
	stop      error // what cut the work short, if anything did
}

func newStagedAudit(cmd *cobra.Command, file *problemfile.File) (*stagedAudit, error) {
	phase(cmd, "curvature")
	auditor, err := verify.NewAuditor(cmd.Context(), file.Problem)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return &stagedAudit{file: file, auditor: auditor}, nil
}

func (s *stagedAudit) rate() *big.Rat {
	if s.guarantee == nil {
		return nil
	}
	return s.guarantee.Rate
}

// check leaves a verdict, unless it returns an error.
func (s *stagedAudit) check(cmd *cobra.Command, search *searchFlags, rows []verify.TraceRow, options verify.AuditOptions) (err error) {
	phase(cmd, "checking the rows")
	s.verdict, err = s.auditor.Audit(cmd.Context(), rows, options)
	if s.verdict == nil {
		return err
	}
	if options.AnyStepLength || options.Lazy || options.Method == verify.Classic || options.Method == verify.Pairwise {
		s.stop = err
		s.whyNoRate = "there is no linear rate for this method and step rule"
		noteIdleSearchFlags(cmd, s.whyNoRate)
		return nil
	}
	if err == nil {
		err = s.findRate(cmd, search)
	}
	if err == nil {
		options.Rate = s.rate()
		err = s.addLinearEnvelope(cmd, rows, options)
	}
	switch {
	case isInterruption(err), errors.Is(err, verify.ErrStopped):
		s.guarantee = nil
		s.stop = err
		s.whyNoRate = "the time limit, or a signal, came before the rate"
	case errors.Is(err, verify.ErrNoRate):
		firstLine, _, _ := strings.Cut(err.Error(), "\n")
		s.whyNoRate = strings.TrimSuffix(firstLine, ":")
	case err != nil:
		return fmt.Errorf("%s: %w", s.file.Name, err)
	}
	return nil
}

// findRate settles for a bound on Φ unless the exact value is cheap.
func (s *stagedAudit) findRate(cmd *cobra.Command, flags *searchFlags) (err error) {
	ctx, search, finish := flags.start(cmd)
	defer finish()
	s.guarantee, err = verify.Rate(ctx, s.file.Problem, verify.RateOptions{Search: search, Quick: true})
	return err
}

// addLinearEnvelope needs only the start and the objective's values. The costly checks are
// repeated only to learn which violation comes first.
func (s *stagedAudit) addLinearEnvelope(cmd *cobra.Command, rows []verify.TraceRow, options verify.AuditOptions) error {
	values := slices.Clone(rows)
	for i, row := range values {
		if i > 0 && row.Objective.Value != nil {
			values[i] = verify.TraceRow{Iteration: row.Iteration, Objective: row.Objective}
		}
	}
	withRate, err := s.auditor.Audit(cmd.Context(), values, options)
	if err != nil {
		return err
	}
	if withRate.Violation == nil && s.verdict.Violation == nil {
		s.verdict.Rate = withRate.Rate
		s.verdict.Passed.Linear = withRate.Passed.Linear
		s.verdict.History = withRate.History
		return nil
	}
	withRate, err = s.auditor.Audit(cmd.Context(), rows, options)
	if err == nil {
		s.verdict = withRate
	}
	return err
}
