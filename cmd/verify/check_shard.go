package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// checkShardFlags divide a check among machines, and join it again.
type checkShardFlags struct {
	shard       *verify.Shard
	receiptPath string
	folder      string
}

func (f *checkShardFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Func("shard", "check only share `I/N`, with I from 0", setShard(&f.shard))
	flags.StringVar(&f.receiptPath, "receipt", "", "if the share passes, write its receipt to `FILE`")
	flags.StringVar(&f.folder, "receipts", "", "accept the certificate if the receipts in `DIR` cover all its shares")
}

// setShard reads a flag's I/N.
func setShard(shard **verify.Shard) func(string) error {
	return func(text string) error {
		before, after, _ := strings.Cut(text, "/")
		index, indexErr := strconv.Atoi(before)
		count, countErr := strconv.Atoi(after)
		if indexErr != nil || countErr != nil || index < 0 || index >= count {
			return errors.New("expected I/N with 0 ≤ I < N, such as 0/16")
		}
		*shard = &verify.Shard{Index: index, Count: count}
		return nil
	}
}

// validate refuses, before the work starts, flags that do not fit together and a receipt
// that cannot be written or would replace one of the inputs.
func (f *checkShardFlags) validate(cmd *cobra.Command, inputs ...string) error {
	if err := refuseTogether(cmd, "receipts", "shard", "receipt"); err != nil {
		return err
	}
	switch {
	case f.shard != nil && f.receiptPath == "":
		return errors.New("--shard needs --receipt FILE for its receipt")
	case f.shard == nil && cmd.Flags().Changed("receipt"):
		return errors.New("--receipt needs --shard I/N; to join a folder of receipts, use --receipts")
	case f.folder == "" && cmd.Flags().Changed("receipts"):
		return errors.New("--receipts needs the name of a folder")
	}
	return probeOutputs(inputs, f.receiptPath)
}

func (f *checkShardFlags) checkShare(cmd *cobra.Command, certificate *cert.Certificate, options cert.Options) error {
	receipt, err := cert.CheckShard(cmd.Context(), certificate, cert.Shard(*f.shard), options)
	if err != nil {
		return err
	}
	if err := writeFile(f.receiptPath, receipt.Write); err != nil {
		return err
	}
	var r report
	r.add("receipt", "shard %s passes, and is in %s; nothing is proved until --receipts has them all", f.shard, f.receiptPath)
	return emit(cmd, map[string]int{"shard": f.shard.Index, "shards": f.shard.Count}, &r)
}

// join returns the claim that the folder's receipts prove, and their number.
func (f *checkShardFlags) join(cmd *cobra.Command, certificate *cert.Certificate) (cert.Claim, int, error) {
	receipts, others, err := readReceipts(f.folder)
	if err != nil {
		return cert.Claim{}, 0, err
	}
	if len(receipts) == 0 {
		return cert.Claim{}, 0, fmt.Errorf("%w\n  missing: every shard, as %s has no receipt", cert.ErrNotCovered, f.folder)
	}
	claim, err := cert.Join(cmd.Context(), certificate, receipts)
	if errors.Is(err, cert.ErrNotCovered) && len(others) > 0 {
		const mostNamed = 8 // the folder may also hold parts and logs
		if len(others) > mostNamed {
			others = append(others[:mostNamed], "…")
		}
		err = fmt.Errorf("%w\n  passed over, as not receipts: %s", err, strings.Join(others, ", "))
	}
	return claim, len(receipts), err
}

// readReceipts returns the receipts in a folder, and the names of its other files. It
// leaves out hidden files, which include those that are still being written.
func readReceipts(folder string) (receipts []*cert.Receipt, others []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the receipts: %w", err)
	}
	var faults []error
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || entry.IsDir() {
			continue
		}
		receipt, err := readReceipt(filepath.Join(folder, entry.Name()))
		switch {
		case errors.Is(err, cert.ErrNotAReceipt):
			others = append(others, entry.Name())
		case err != nil:
			faults = append(faults, err)
		default:
			receipts = append(receipts, receipt)
		}
	}
	return receipts, others, errors.Join(faults...)
}

func readReceipt(path string) (*cert.Receipt, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, cert.ErrNotAReceipt // opening a pipe could block
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read a receipt: %w", err)
	}
	defer file.Close()
	return cert.ReadReceipt(file, path)
}
