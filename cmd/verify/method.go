package main

import "example.com/polycond/verify"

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
