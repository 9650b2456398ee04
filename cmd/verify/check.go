package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

type checkCommand struct {
	input       inputFlags
	jobs        jobsFlag
	atomsSource string
	maxBytes    int64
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
  verify check phi.json --atoms atoms.csv`,
		Args: exactly("CERT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&c.atomsSource, "atoms", "", "also require that the certificate is about the atoms of `INPUT`")
	cmd.Flags().Int64Var(&c.maxBytes, "max-bytes", cert.MaxBytes, "refuse a certificate of more than `N` bytes, after gunzip")
	c.jobs.register(cmd)
	c.input.register(cmd)
	return cmd
}

type checkAnswer struct {
	Valid       bool     `json:"valid"`
	Claim       string   `json:"claim,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
	Reason      string   `json:"reason,omitempty"`
}

// errOtherAtoms rejects a certificate that may well be valid for its own atoms.
var errOtherAtoms = errors.New("the certificate is about other atoms")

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
	return emit(cmd, checkAnswer{Valid: true, Claim: claim.Statement, Assumptions: claim.Assumptions}, &r)
}

func (c *checkCommand) check(cmd *cobra.Command, path string) (cert.Claim, error) {
	certificate, err := c.read(cmd.InOrStdin(), path)
	if err != nil {
		return cert.Claim{}, err
	}
	if c.atomsSource != "" {
		data, err := c.input.readAtoms(cmd, c.atomsSource)
		if err != nil {
			return cert.Claim{}, err
		}
		if err := sameAtoms(certificate.Atoms, data.Rows, c.atomsSource); err != nil {
			return cert.Claim{}, err
		}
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

// sameAtoms compares the atoms as sets, since no claim depends on their order or
// on repeats. Both are in lowest terms, or the checker will refuse the certificate.
func sameAtoms(certified [][]string, given rational.Matrix, source string) error {
	firstMissing := func(rows, from [][]string) int {
		set := make(map[string]bool, len(from))
		for _, row := range from {
			set[strings.Join(row, " ")] = true
		}
		return slices.IndexFunc(rows, func(row []string) bool { return !set[strings.Join(row, " ")] })
	}
	rows := given.Strings()
	if i := firstMissing(rows, certified); i >= 0 {
		return fmt.Errorf("%w: it lacks atom %d of %s", errOtherAtoms, i+1, source)
	}
	if i := firstMissing(certified, rows); i >= 0 {
		return fmt.Errorf("%w: its atom %d is not in %s", errOtherAtoms, i+1, source)
	}
	return nil
}
