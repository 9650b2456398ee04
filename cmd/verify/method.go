package main

import (
	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
)

func setMethod(method *verify.Method) func(string) error {
	return func(name string) (err error) {
		*method, err = verify.ParseMethod(name)
		return err
	}
}

// methodTitles are the methods' names in a report.
var methodTitles = [...]string{
	verify.AwaySteps:       "away steps",
	verify.Classic:         "classic Frank-Wolfe",
	verify.Pairwise:        "pairwise steps",
	verify.Blended:         "blended pairwise steps",
	verify.FullyCorrective: "fully corrective steps",
}

func describeMethod(method verify.Method, c verify.Constants) string {
	return methodTitles[method] + ", " + describeStep(c)
}

// The solver and the audit share no code, so each has its own type for a method.
var floatMethods = [...]floatsolver.Method{
	verify.AwaySteps:       floatsolver.AwaySteps,
	verify.Classic:         floatsolver.Classic,
	verify.Pairwise:        floatsolver.Pairwise,
	verify.Blended:         floatsolver.Blended,
	verify.FullyCorrective: floatsolver.FullyCorrective,
}
