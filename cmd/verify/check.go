package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"example.com/polycond/verify/cert"
)

type checkCommand struct {
	subject  subjectFlags
	jobs     jobsFlag
	maxBytes int64
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check CERT",
		Short: "Check a certificate",
		Long: `Check a certificate from verify phi, merge, lp or rate, with code that the solvers
do not share, and print the claim that it proves. CERT is a file, gzipped or not,
or - for standard input. The exit status is 1 if it is rejected.`,
		Example: `  verify check phi.json
  verify check phi.json --atoms atoms.csv
  verify check rate.json --problem lasso.json`,
		Args: exactly("CERT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	cmd.Flags().Int64Var(&c.maxBytes, "max-bytes", cert.MaxBytes, "refuse a certificate of more than `N` bytes, after gunzip")
	c.jobs.register(cmd)
	c.subject.register(cmd)
	return cmd
}

type checkAnswer struct {
	Valid       bool     `json:"valid"`
	Claim       string   `json:"claim,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
	Reason      string   `json:"reason,omitempty"`
	subjectVerdict
}

func (c *checkCommand) run(cmd *cobra.Command, path string) error {
	claim, err := c.check(cmd, path)
	var r report
	if _, rejected := errors.AsType[*cert.Rejection](err); rejected || errors.Is(err, errOtherAtoms) {
		r.add("rejected", "%v", err)
		if err := emit(cmd, checkAnswer{Reason: err.Error()}, &r); err != nil {
			return err
		}
		return exitRefuted
	} else if err != nil {
		return err
	}
	r.add("proved", "%s", claim.Statement)
	for _, assumption := range claim.Assumptions {
		r.add("assuming", "%s", assumption)
	}
	c.subject.verdict.addTo(&r)
	return emit(cmd, checkAnswer{Valid: true, Claim: claim.Statement, Assumptions: claim.Assumptions, subjectVerdict: c.subject.verdict}, &r)
}

func (c *checkCommand) check(cmd *cobra.Command, path string) (cert.Claim, error) {
	certificate, err := c.read(cmd.InOrStdin(), path)
	if err != nil {
		return cert.Claim{}, err
	}
	if err := c.subject.compare(cmd, certificate); err != nil {
		return cert.Claim{}, err
	}
	return cert.Check(cmd.Context(), certificate, cert.Options{Jobs: int(c.jobs)})
}

func (c *checkCommand) read(from io.Reader, path string) (*cert.Certificate, error) {
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("cannot read the certificate: %w", err)
		}
		defer file.Close()
		from = file
	}
	certificate, err := cert.ReadUpTo(from, c.maxBytes)
	if errors.Is(err, cert.ErrTooLarge) {
		return nil, fmt.Errorf("%s: %w; see --max-bytes", path, err)
	}
	if _, rejected := errors.AsType[*cert.Rejection](err); err != nil && !rejected {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return certificate, err
}
