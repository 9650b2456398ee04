package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
)

type mergeCommand struct {
	search   searchFlags
	certPath string
	noCheck  bool
}

func newMergeCommand() *cobra.Command {
	var c mergeCommand
	cmd := &cobra.Command{
		Use:   "merge PART...",
		Short: "Join the parts of a sharded run into one checked result",
		Long: `Join the parts that verify phi --shard I/N wrote, one for each I. Parts that are
missing, repeated or from another run are named. No part is trusted: the result
is given only once the checker has accepted its certificate. With --no-check that
is left to verify check, which can be sharded too.`,
		Example: `  verify phi cut:5 --shard 0/2 --cert part-0.json
  verify phi cut:5 --shard 1/2 --cert part-1.json
  verify merge part-0.json part-1.json --cert cut.json`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run,
	}
	c.search.jobs.register(cmd)
	cmd.Flags().StringVar(&c.certPath, "cert", "", "write the certificate to `FILE`, gzipped if it ends in .gz")
	cmd.Flags().BoolVar(&c.noCheck, "no-check", false, "leave the certificate to be checked later; nothing is proved until then")
	return cmd
}

func (c *mergeCommand) run(cmd *cobra.Command, paths []string) error {
	if c.noCheck && c.certPath == "" {
		return errors.New("--no-check needs --cert FILE, for the certificate to check later")
	}
	if err := probeOutputs(paths, c.certPath); err != nil {
		return err
	}
	parts, err := readParts(paths)
	if err != nil {
		return err
	}
	merge := verify.Merge
	if c.noCheck {
		merge = verify.MergeUnchecked
	}
	ctx, options, finish := c.search.start(cmd)
	result, err := merge(ctx, parts, options)
	finish()
	if isRejection(err) {
		cmd.PrintErrln("verify:", err)
		return exitRefuted
	}
	if err != nil {
		return err
	}
	answer := newPhiAnswer(result)
	if c.noCheck {
		answer.Unchecked = true
		answer.report.add("unchecked", "nothing is proved yet: this is the parts' word until verify check accepts %s", c.certPath)
	}
	return answer.deliver(cmd, c.certPath)
}

// readParts names every file that cannot be read, not only the first.
func readParts(paths []string) ([]*verify.Part, error) {
	parts := make([]*verify.Part, len(paths))
	errs := make([]error, len(paths))
	for i, path := range paths {
		parts[i], errs[i] = readPart(path)
	}
	return parts, errors.Join(errs...)
}

func readPart(path string) (*verify.Part, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read a part: %w", err)
	}
	defer file.Close()
	return verify.ReadPart(file, path)
}
