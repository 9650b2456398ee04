package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/polycond/rational"
)

// exactly demands one argument for each name, and says which is missing.
func exactly(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing; see %s --help", names[len(args)], cmd.CommandPath())
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q; see %s --help", args[len(names)], cmd.CommandPath())
		}
		return nil
	}
}

// refuseTogether reports an error if flag is given with one of the others.
func refuseTogether(cmd *cobra.Command, flag string, others ...string) error {
	for _, other := range others {
		if cmd.Flags().Changed(flag) && cmd.Flags().Changed(other) {
			return fmt.Errorf("--%s and --%s do not go together", flag, other)
		}
	}
	return nil
}

// checkEmptyValues catches a flag whose value came from an unset variable. Without an
// output the answer is still the right one, but without an input it is not.
func checkEmptyValues(cmd *cobra.Command) (err error) {
	outputs := []string{"cert", "checkpoint", "out", "plot", "trace"}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch {
		case flag.Value.Type() != "string" || flag.Value.String() != "":
		case slices.Contains(outputs, flag.Name):
			note(cmd, "--%s is empty, so nothing is written for it", flag.Name)
		default:
			err = fmt.Errorf("--%s: the name is empty", flag.Name)
		}
	})
	return err
}

// explainFlagError says where to find help, and keeps Go's function names out.
func explainFlagError(cmd *cobra.Command, err error) error {
	text := err.Error()
	if bad, ok := errors.AsType[*strconv.NumError](err); ok {
		reason := "expected a whole number: " + bad.Err.Error()
		if bad.Func == "ParseBool" {
			reason = "expected true or false"
		}
		text = strings.Replace(text, bad.Error(), reason, 1)
	}
	return fmt.Errorf("%s; see %s --help", text, cmd.CommandPath())
}

// A vectorFlag is a comma-separated vector, such as --point=-1/2,0.25.
type vectorFlag struct{ rational.Vector }

func (f *vectorFlag) Type() string   { return "vector" }
func (f *vectorFlag) String() string { return strings.Join(f.Strings(), ",") }

func (f *vectorFlag) Set(text string) (err error) {
	f.Vector, err = rational.ParseVector(strings.Split(text, ",")...)
	return err
}
