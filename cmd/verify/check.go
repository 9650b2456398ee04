package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/polycond/verify/cert"
)

type checkCommand struct {
	subject  subjectFlags
	shards   checkShardFlags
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
or - for standard input. The exit status is 1 if it is rejected.

A long check can be divided: run every --shard I/N, each with its --receipt, and
then join the --receipts. That trusts the machines on which the shards ran.`,
		Example: `  verify check phi.json
  verify check phi.json --atoms atoms.csv
  verify check rate.json --problem lasso.json
  verify check phi.json --shard 0/2 --receipt receipts/0.json
  verify check phi.json --shard 1/2 --receipt receipts/1.json
  verify check phi.json --receipts receipts`,
		Args: exactly("CERT"),
		RunE: func(cmd *cobra.Command, args []string) error { return reportRejection(cmd, c.run(cmd, args[0])) },
	}
	cmd.Flags().Int64Var(&c.maxBytes, "max-bytes", cert.MaxBytes, "refuse a certificate of more than `N` bytes, after gunzip")
	c.jobs.register(cmd)
	c.subject.register(cmd)
	c.shards.register(cmd)
	return cmd
}

type checkAnswer struct {
	Valid       bool     `json:"valid"`
	Claim       string   `json:"claim,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
	Reason      string   `json:"reason,omitempty"`
	Receipts    int      `json:"receipts,omitempty"` // whose word the claim rests on
	subjectVerdict
}

func (c *checkCommand) run(cmd *cobra.Command, path string) error {
	if err := c.shards.validate(cmd, path, c.subject.atomsSource, c.subject.problemPath, c.subject.metricPath); err != nil {
		return err
	}
	certificate, err := c.read(cmd, path)
	if err != nil {
		return err
	}
	if err := c.subject.compare(cmd, certificate); err != nil {
		return err
	}
	phase(cmd, "checking")
	options := cert.Options{Jobs: int(c.jobs)}
	if c.shards.shard != nil {
		return c.shards.checkShare(cmd, certificate, options)
	}
	var claim cert.Claim
	var receipts int
	if c.shards.folder != "" {
		claim, receipts, err = c.shards.join(cmd, certificate)
	} else {
		claim, err = cert.Check(cmd.Context(), certificate, options)
	}
	if err != nil {
		return err
	}
	return c.reportClaim(cmd, claim, receipts)
}

func (c *checkCommand) reportClaim(cmd *cobra.Command, claim cert.Claim, receipts int) error {
	var r report
	r.add("proved", "%s", briefText(claim.Statement))
	for _, assumption := range claim.Assumptions {
		r.add("assuming", "%s", assumption)
	}
	if receipts > 0 {
		r.add("trusting", "the receipts in %s, for %d of %[2]d shards", c.shards.folder, receipts)
	}
	c.subject.verdict.addTo(&r)
	return emit(cmd, checkAnswer{
		Valid:          true,
		Claim:          claim.Statement,
		Assumptions:    claim.Assumptions,
		Receipts:       receipts,
		subjectVerdict: c.subject.verdict,
	}, &r)
}

// reportRejection prints an error that is a verdict on the certificate, and returns any
// other as it is.
func reportRejection(cmd *cobra.Command, err error) error {
	if !isRejection(err) && !errors.Is(err, errOtherSubject) {
		return err
	}
	var r report
	r.add("rejected", "%v", err)
	if err := emit(cmd, checkAnswer{Reason: err.Error()}, &r); err != nil {
		return err
	}
	return exitRefuted
}

func isRejection(err error) bool {
	var rejection *cert.Rejection
	return errors.As(err, &rejection)
}

func (c *checkCommand) read(cmd *cobra.Command, path string) (*cert.Certificate, error) {
	from := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("cannot read the certificate: %w", err)
		}
		defer file.Close()
		from = file
	}
	certificate, err := cert.ReadContext(cmd.Context(), from, c.maxBytes)
	switch {
	case errors.Is(err, cert.ErrTooLarge):
		return nil, fmt.Errorf("%s: %w; see --max-bytes", path, err)
	case err != nil && !isRejection(err):
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return certificate, err
}
