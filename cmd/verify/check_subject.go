package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// subjectFlags say what a certificate must be about. A valid proof is a proof about the
// data in the certificate, and these tie those data to the user's own.
type subjectFlags struct {
	input                                inputFlags
	atomsSource, problemPath, metricPath string
	point                                vectorFlag

	verdict subjectVerdict // set by compare
}

func (f *subjectFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Func("atoms", "also require that the certificate is about the atoms of `INPUT`", setSource(&f.atomsSource))
	flags.Func("problem", "also require that it is about the PROBLEM, or the MPS or LP model, in `FILE`", setSource(&f.problemPath))
	flags.Func("metric", "also require that it measures with the matrix in `FILE`", setSource(&f.metricPath))
	flags.Var(&f.point, "point", "also require that it is localised at the point `U`")
	f.input.register(cmd)
}

// setSource refuses an empty name, which is usually a shell variable that was not set.
func setSource(source *string) func(string) error {
	return func(text string) error {
		if text == "" {
			return errors.New("the name is empty, so there is nothing to compare with")
		}
		*source = text
		return nil
	}
}

// errOtherSubject rejects a certificate that may well be valid for its own data.
var errOtherSubject = errors.New("the certificate is about")

// mismatch completes the sentence "the certificate is about …".
func mismatch(format string, args ...any) error {
	return fmt.Errorf("%w %s", errOtherSubject, fmt.Sprintf(format, args...))
}

// A subject is one part of what a certificate is about. The texts are those of the JSON.
type subject string

const (
	subjectAtoms     subject = "atoms"
	subjectMetric    subject = "metric"
	subjectPoint     subject = "point"
	subjectObjective subject = "objective"
	subjectProgram   subject = "program"
)

// flagFor has the flag that compares each subject.
var flagFor = map[subject]string{
	subjectAtoms:     "--atoms",
	subjectMetric:    "--metric",
	subjectPoint:     "--point",
	subjectObjective: "--problem",
	subjectProgram:   "--problem",
}

// A subjectVerdict says which of a certificate's data were found to be the user's.
type subjectVerdict struct {
	Compared    []subject `json:"compared,omitzero"`
	NotCompared []subject `json:"not_compared,omitzero"`

	// Changes says what was done to the user's data before they were compared.
	Changes []string `json:"changes,omitempty"`

	descriptions []string // of each comparison
}

func (v *subjectVerdict) record(description string, subjects ...subject) {
	v.descriptions = append(v.descriptions, description)
	for _, s := range subjects {
		if !slices.Contains(v.Compared, s) {
			v.Compared = append(v.Compared, s)
		}
		v.NotCompared = slices.DeleteFunc(v.NotCompared, func(other subject) bool { return other == s })
	}
}

func (v *subjectVerdict) addTo(r *report) {
	if len(v.descriptions) > 0 {
		r.add("same", "%s", strings.Join(v.descriptions, "; "))
	}
	for _, change := range v.Changes {
		r.add("", "but first: %s", change)
	}
	var names, flags []string
	for _, s := range v.NotCompared {
		names = append(names, string(s))
		flags = append(flags, flagFor[s])
	}
	if slices.Contains(v.NotCompared, subjectObjective) {
		flags = []string{flagFor[subjectObjective]} // it covers the atoms too
	}
	if names != nil {
		r.add("caveat", "not compared with yours: the certificate's %s (see %s)", strings.Join(names, ", "), strings.Join(flags, ", "))
	}
}

// subjectsOf returns the data that a certificate's claim rests on.
func subjectsOf(c *cert.Certificate) []subject {
	switch c.Kind {
	case cert.KindLP:
		return []subject{subjectProgram}
	case cert.KindRate:
		return []subject{subjectAtoms, subjectObjective}
	}
	subjects := []subject{subjectAtoms}
	if c.Metric != nil {
		subjects = append(subjects, subjectMetric)
	}
	if c.Point != nil {
		subjects = append(subjects, subjectPoint)
	}
	return subjects
}

// compare goes by the certificate's texts. Those are in lowest terms, as the user's numbers
// are when printed, or else the checker will refuse the certificate.
func (f *subjectFlags) compare(cmd *cobra.Command, c *cert.Certificate) error {
	f.verdict = subjectVerdict{Compared: []subject{}, NotCompared: subjectsOf(c)}
	unused := f.input.options
	if f.problemPath != "" && c.Kind == cert.KindLP {
		unused.MPS = atomfile.Options{}.MPS
	}
	if f.atomsSource == "" && f.metricPath == "" && unused != (atomfile.Options{}) {
		note(cmd, "the flags for reading INPUT have no effect without --atoms or --metric")
	}
	for _, comparison := range []struct {
		isWanted bool
		run      func(*cobra.Command, *cert.Certificate) error
	}{
		{f.atomsSource != "", f.compareAtoms},
		{f.problemPath != "", f.compareProblem},
		{f.metricPath != "", f.compareMetric},
		{f.point.Vector != nil, f.comparePoint},
	} {
		if !comparison.isWanted {
			continue
		}
		if err := comparison.run(cmd, c); err != nil {
			return err
		}
	}
	return nil
}

func (f *subjectFlags) compareAtoms(cmd *cobra.Command, c *cert.Certificate) error {
	data, err := f.input.readPolytope(cmd, f.atomsSource)
	if err != nil {
		return err
	}
	if err := listIfFew(data); err != nil {
		return err
	}
	if err := sameAtoms(cmd.Context(), c, data.Shape, data.Rows, data.Name); err != nil {
		return err
	}
	if snap := f.input.options.Snap; snap != nil {
		f.verdict.Changes = append(f.verdict.Changes, "--snap moved the atoms by up to "+shortNumber(snap))
	}
	if f.input.options.VerticesOnly {
		f.verdict.Changes = append(f.verdict.Changes, "--vertices-only dropped any atom that is not a vertex")
	}
	f.verdict.record("atoms as "+data.Name, subjectAtoms)
	return nil
}

func (f *subjectFlags) compareMetric(cmd *cobra.Command, c *cert.Certificate) error {
	if c.Kind == cert.KindLP || c.Kind == cert.KindRate {
		return mismatch("%s, which takes no --metric; see --problem", kindInWords(c))
	}
	atoms, err := certifiedShape(cmd.Context(), c)
	if err != nil {
		return err
	}
	data, err := atomfile.Metric(cmd.Context(), f.metricPath, atoms.Coordinates(), f.input.options)
	if err != nil {
		return err
	}
	printNotes(cmd, data.Notes)
	certified := c.Metric
	if certified == nil {
		certified = rational.Identity(len(data.Rows)).Strings()
	}
	switch place := firstDifference(certified, data.Rows.Strings()); {
	case place != "" && c.Metric == nil:
		return mismatch("the Euclidean metric, and %s is not the identity", data.Name)
	case place != "":
		return mismatch("another metric than %s: they differ in %s", data.Name, place)
	}
	f.verdict.record("metric as "+data.Name, subjectMetric)
	return nil
}

func (f *subjectFlags) comparePoint(_ *cobra.Command, c *cert.Certificate) error {
	certified := c.Point
	if c.RateClaim != nil {
		certified = c.Function.Minimiser
	}
	if certified == nil {
		return mismatch("%s, and states no point", kindInWords(c))
	}
	if place := firstDifference([][]string{certified}, [][]string{f.point.Strings()}); place != "" {
		return mismatch("another point than --point: they differ in %s", place)
	}
	f.verdict.record("point as given", subjectPoint)
	return nil
}

func kindInWords(c *cert.Certificate) string {
	switch c.Kind {
	case cert.KindLP:
		return "a linear program"
	case cert.KindRate:
		return "a rate"
	}
	return "a facial distance"
}

// firstDifference names the first place where two matrices differ, or is empty. It speaks
// of a single row as a vector.
func firstDifference(a, b [][]string) string {
	if len(a) != len(b) {
		return "size"
	}
	for i, row := range a {
		if len(row) != len(b[i]) {
			return "size"
		}
		for j, entry := range row {
			switch {
			case entry == b[i][j]:
			case len(a) == 1:
				return fmt.Sprintf("entry %d", j+1)
			default:
				return fmt.Sprintf("entry (%d,%d)", i+1, j+1)
			}
		}
	}
	return ""
}
