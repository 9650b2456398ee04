package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// sameAtoms compares a certificate's atoms with the user's, which are listed in rows or
// described by a shape, or both.
func sameAtoms(ctx context.Context, c *cert.Certificate, described shape.Shape, rows rational.Matrix, source string) error {
	if c.Shape == nil && rows != nil {
		return sameRows(c.Atoms, rows.Strings(), source)
	}
	certified, err := certifiedShape(ctx, c)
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

// certifiedShape leaves it to the checker to say what is wrong with atoms that cannot be read:
// a fault rejects the certificate, and a size past a limit does not.
func certifiedShape(ctx context.Context, c *cert.Certificate) (shape.Shape, error) {
	if c.Kind == cert.KindLP {
		return nil, mismatch("a linear program, which has no atoms; see --problem")
	}
	certified, err := verify.CertifiedShape(c)
	if err == nil {
		return certified, nil
	}
	if _, fault := cert.Check(ctx, c, cert.Options{}); fault != nil {
		return nil, fault
	}
	return nil, fmt.Errorf("the certificate's atoms cannot be compared: %w", err)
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
