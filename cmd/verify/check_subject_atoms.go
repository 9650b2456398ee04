package main

import (
	"context"
	"slices"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// sameAtoms compares a certificate's atoms with the user's, which are listed in rows or
// described by a shape, or both.
func sameAtoms(_ context.Context, c *cert.Certificate, _ shape.Shape, rows rational.Matrix, source string) error {
	return sameRows(c.Atoms, rows.Strings(), source)
}

// sameRows compares the atoms as sets, since no claim depends on their order or on repeats.
func sameRows(certified, given [][]string, source string) error {
	if i := firstMissing(given, certified); i >= 0 {
		return mismatch("other atoms: it lacks atom %d of %s", i+1, source)
	}
	if i := firstMissing(certified, given); i >= 0 {
		return mismatch("other atoms: its atom %d is not in %s", i+1, source)
	}
	return nil
}

// firstMissing returns the index of the first row that is not among the others, or −1.
func firstMissing(rows, others [][]string) int {
	present := make(map[string]bool, len(others))
	for _, row := range others {
		present[strings.Join(row, " ")] = true
	}
	return slices.IndexFunc(rows, func(row []string) bool { return !present[strings.Join(row, " ")] })
}

func coordinatesOf(_ context.Context, c *cert.Certificate) (int, error) {
	if len(c.Atoms) == 0 {
		return 0, mismatch("no atoms")
	}
	return len(c.Atoms[0]), nil
}
