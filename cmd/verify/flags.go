package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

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

// A vectorFlag is a comma-separated vector, such as --point=-1/2,0.25.
type vectorFlag struct{ rational.Vector }

func (f *vectorFlag) Type() string   { return "vector" }
func (f *vectorFlag) String() string { return strings.Join(f.Strings(), ",") }

func (f *vectorFlag) Set(text string) (err error) {
	f.Vector, err = rational.ParseVector(strings.Split(text, ",")...)
	return err
}
