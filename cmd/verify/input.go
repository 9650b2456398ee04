package main

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
)

// inputFlags are the flags that say how to read INPUT and the files beside it.
type inputFlags struct {
	options atomfile.Options
}

// register adds the flags of a command that reads atoms.
func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.options.Columns, "columns", false, "each column of INPUT is an atom, as in the paper")
	flags.Func("snap", "move each coordinate to the simplest fraction within `TOL`", func(text string) (err error) {
		f.options.Snap, err = parseTolerance(text)
		return err
	})
	flags.BoolVar(&f.options.VerticesOnly, "vertices-only", false, "drop the atoms that are repeated or not vertices")
	flags.BoolVar(&f.options.ExactBinary, "exact-binary", false, "read decimals as the exact values of binary floats")
	flags.Func("labels", "the first `N` columns of a table are labels (default: find out)", setCount(&f.options.LabelColumns))
	flags.Func("dialect", "read an .ine or .ext file as `PROGRAM` does, cdd or lrs, where they differ", func(text string) error {
		switch text {
		case "cdd", "cddlib":
			f.options.Dialect = atomfile.Cddlib
		case "lrs":
			f.options.Dialect = atomfile.Lrs
		default:
			return errors.New("expected cdd or lrs")
		}
		return nil
	})
	registerMPSLayout(cmd, &f.options.MPS)
	f.registerTable(cmd)
}

// registerTable adds only the flags that settle how a table is written.
func (f *inputFlags) registerTable(cmd *cobra.Command) {
	cmd.Flags().Func("header", "the first `N` rows of a table are headings (default: find out)", setCount(&f.options.HeaderRows))
	cmd.Flags().Func("decimal", "the decimal `MARK` in tables, point or comma (default: find out)", func(text string) error {
		switch text {
		case "point", ".":
			f.options.Decimal = atomfile.DecimalPoint
		case "comma", ",":
			f.options.Decimal = atomfile.DecimalComma
		default:
			return errors.New("expected point or comma")
		}
		return nil
	})
}

func parseTolerance(text string) (*big.Rat, error) {
	tolerance, err := rational.Parse(text)
	if err == nil && tolerance.Sign() < 0 {
		return nil, errors.New("a tolerance cannot be negative")
	}
	return tolerance, err
}

func setCount(count **int) func(string) error {
	return func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 {
			return errors.New("expected 0 or a positive whole number")
		}
		*count = &n
		return nil
	}
}

// readAtoms reads INPUT and prints the notes on how it was understood. The atoms
// are the Rows of the result.
func (f *inputFlags) readAtoms(cmd *cobra.Command, source string) (*atomfile.Data, error) {
	data, err := atomfile.Atoms(cmd.Context(), source, f.options)
	if err != nil {
		return nil, err
	}
	printNotes(cmd, data.Notes)
	return data, nil
}

// readPolytope is readAtoms for a command that can do without the list: if INPUT
// describes its atoms, the result has a Shape and no Rows.
func (f *inputFlags) readPolytope(cmd *cobra.Command, source string) (*atomfile.Data, error) {
	data, err := atomfile.Read(cmd.Context(), source, f.options)
	if err != nil {
		return nil, err
	}
	printNotes(cmd, data.Notes)
	return data, nil
}

// readMetric reads a positive semidefinite matrix for atoms with the given number
// of coordinates. An empty path gives nil, which stands for the identity.
func (f *inputFlags) readMetric(cmd *cobra.Command, path string, coordinates int) (rational.Matrix, error) {
	if path == "" {
		return nil, nil
	}
	data, err := atomfile.Metric(cmd.Context(), path, coordinates, f.options)
	if err != nil {
		return nil, err
	}
	printNotes(cmd, data.Notes)
	if err := data.Rows.ValidateMetric(coordinates); err != nil {
		return nil, fmt.Errorf("%s: the metric %w", atomfile.Name(path), err)
	}
	return data.Rows, nil
}

func printNotes(cmd *cobra.Command, notes []string) {
	for _, text := range notes {
		note(cmd, "%s", text)
	}
}
