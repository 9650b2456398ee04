package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/problemfile"
)

// compareProblem reads the file as what the certificate is about. If that fails and it is
// the other kind of problem, the fault is the certificate's and not the file's.
func (f *subjectFlags) compareProblem(cmd *cobra.Command, c *cert.Certificate) error {
	switch {
	case c.Kind == cert.KindLP && c.LPClaim != nil:
		model, err := readProgram(cmd, f.problemPath, f.input.options.MPS)
		if err == nil {
			return f.compareProgram(c, model)
		}
		if _, other := problemfile.Read(cmd.Context(), f.problemPath); other != nil {
			return err
		}
	case c.Kind == cert.KindRate && c.RateClaim != nil:
		file, err := new(stepFlags).read(cmd, f.problemPath)
		if err == nil {
			return f.compareRateProblem(cmd, c, file)
		}
		if _, other := lpfile.Read(cmd.Context(), f.problemPath, lpfile.Options{}); other != nil {
			return err
		}
	}
	return mismatch("%s, and not about the problem in %s", kindInWords(c), f.problemPath)
}

func (f *subjectFlags) compareRateProblem(cmd *cobra.Command, c *cert.Certificate, file *problemfile.File) error {
	if err := sameAtoms(cmd.Context(), c, file.Shape, file.Atoms, file.Name); err != nil {
		return err
	}
	prepared, notes, err := file.Prepare(cmd.Context())
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	f.verdict.Changes = append(f.verdict.Changes, notes...)
	given, err := verify.StateFunction(cmd.Context(), prepared)
	if err != nil {
		return err
	}
	difference := functionDifference(c.Function, given)
	if stated, isStated := file.Objective.(verify.Stated); isStated && difference == "" {
		difference = constantsDifference(c.RateClaim, stated)
	}
	if difference != "" {
		return mismatch("another objective than %s: they differ in %s", file.Name, difference)
	}
	f.verdict.record("atoms and objective as "+file.Name, subjectAtoms, subjectObjective)
	return nil
}

// functionDifference names the first key in which two functions differ, or is empty.
func functionDifference(certified, given cert.Function) string {
	if certified.Type != given.Type {
		return "type"
	}
	// A certificate leaves out the assumptions that its rate does not use.
	if certified.GradientBound == "" {
		given.GradientBound = ""
	}
	if certified.Minimiser == nil {
		given.Minimiser = nil
	}
	givenKeys := keysOf(given)
	for i, key := range keysOf(certified) {
		switch place := firstDifference(key.rows, givenKeys[i].rows); {
		case place == "":
		case key.isNumber || place == "size":
			return key.name
		default:
			return fmt.Sprintf("%s of %s", place, key.name)
		}
	}
	return ""
}

// A functionKey is one value of a function, as a matrix.
type functionKey struct {
	name     string
	rows     [][]string
	isNumber bool
}

// keysOf writes equal functions alike, whether or not they spell out what is 0.
func keysOf(f cert.Function) []functionKey {
	number := func(name, text string) functionKey {
		return functionKey{name: name, rows: [][]string{{text}}, isNumber: true}
	}
	if !slices.ContainsFunc(f.B, func(entry string) bool { return entry != "0" }) {
		f.B = nil
	}
	if f.Constant == "0" {
		f.Constant = ""
	}
	return []functionKey{
		{name: "Q", rows: f.Q},
		{name: "E", rows: f.E},
		{name: "X", rows: f.X},
		{name: "y", rows: [][]string{f.Y}},
		{name: "b", rows: [][]string{f.B}},
		{name: "minimiser", rows: [][]string{f.Minimiser}},
		number("constant", f.Constant),
		number("ridge", f.Ridge),
		number("ridge_on_predictions", fmt.Sprint(f.RidgeOnPredictions && f.Ridge != "0")),
		number("gradient_bound", f.GradientBound),
	}
}

// constantsDifference requires that what a certificate assumes follows from what the problem
// states. Its L may be greater, as --lipschitz makes it.
func constantsDifference(claim *cert.RateClaim, stated verify.Stated) string {
	if claim.Mu != stated.Mu.RatString() {
		return "mu"
	}
	lipschitz, err := rational.Parse(claim.Lipschitz)
	if err != nil || lipschitz.Cmp(stated.Lipschitz) < 0 {
		return "lipschitz"
	}
	return ""
}
