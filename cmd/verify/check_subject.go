package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// subjectFlags say what a certificate must be about.
type subjectFlags struct {
	input       inputFlags
	atomsSource string
}

func (f *subjectFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.atomsSource, "atoms", "", "also require that the certificate is about the atoms of `INPUT`")
	f.input.register(cmd)
}

// errOtherAtoms rejects a certificate that may well be valid for its own atoms.
var errOtherAtoms = errors.New("the certificate is about other atoms")

func (f *subjectFlags) compare(cmd *cobra.Command, certificate *cert.Certificate) error {
	if f.atomsSource == "" {
		return nil
	}
	data, err := f.input.readAtoms(cmd, f.atomsSource)
	if err != nil {
		return err
	}
	return sameAtoms(certificate.Atoms, data.Rows, f.atomsSource)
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
