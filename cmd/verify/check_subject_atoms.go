package main

import (
	"slices"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// sameAtoms compares a certificate's atoms with the user's, which are listed in rows or
// described by a shape, or both.
func sameAtoms(c *cert.Certificate, described shape.Shape, rows rational.Matrix, source string) error {
	if c.Shape == nil && rows != nil {
		return sameRows(c.Atoms, rows.Strings(), source)
	}
	certified, err := certifiedShape(c)
	if err != nil {
		return err
	}
	if described == nil {
		described, err = shape.NewList(rows)
		if err != nil {
			return err
		}
	}
	if !shape.Equal(certified, described) {
		return mismatch("other atoms: %s, which cannot be matched with %s (%s)", certified, source, described)
	}
	return nil
}

func certifiedShape(c *cert.Certificate) (shape.Shape, error) {
	certified, err := verify.CertifiedShape(c)
	if err != nil {
		return nil, mismatch("no valid atoms: %v", err)
	}
	return certified, nil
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
