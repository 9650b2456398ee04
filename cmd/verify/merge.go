package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func newMergeCommand() *cobra.Command {
	var search searchFlags
	var certPath string
	cmd := &cobra.Command{
		Use:   "merge PART...",
		Short: "Join the parts of a sharded run into one checked result",
		Long: `Join the parts that verify phi --shard I/N wrote, one for each I. Parts that are
missing, repeated or from another run are named. No part is trusted: the result
is given only once the checker has accepted its certificate.`,
		Example: `  verify phi cut:5 --shard 0/2 --cert part-0.json
  verify phi cut:5 --shard 1/2 --cert part-1.json
  verify merge part-0.json part-1.json --cert cut.json`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error { return runMerge(cmd, paths, certPath, &search) },
	}
	search.jobs.register(cmd)
	cmd.Flags().StringVar(&certPath, "cert", "", "write the certificate to `FILE`, gzipped if it ends in .gz")
	return cmd
}

func runMerge(cmd *cobra.Command, paths []string, certPath string, search *searchFlags) error {
	if err := probeOutputs(paths, certPath); err != nil {
		return err
	}
	parts, errs := make([]*verify.Part, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		parts[i], errs[i] = readPart(path)
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	ctx, options, finish := search.start(cmd)
	result, err := verify.Merge(ctx, parts, options)
	finish()
	if _, rejected := errors.AsType[*cert.Rejection](err); rejected {
		cmd.PrintErrln("verify:", err)
		return exitRefuted
	} else if err != nil {
		return err
	}
	return newPhiAnswer(result).deliver(cmd, certPath)
}

func readPart(path string) (*verify.Part, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read a part: %w", err)
	}
	defer file.Close()
	return verify.ReadPart(file, path)
}
