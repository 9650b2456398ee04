package main

import (
	"strings"

	"example.com/polycond/rational"
)

// A vectorFlag is a comma-separated vector, such as --point=-1/2,0.25.
type vectorFlag struct{ rational.Vector }

func (f *vectorFlag) Type() string   { return "vector" }
func (f *vectorFlag) String() string { return strings.Join(f.Strings(), ",") }

func (f *vectorFlag) Set(text string) (err error) {
	f.Vector, err = rational.ParseVector(strings.Split(text, ",")...)
	return err
}
