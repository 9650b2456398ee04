package main

import (
	"example.com/polycond/verify"
	"example.com/polycond/verify/tracefile"
)

func setMethod(method *verify.Method) func(string) error {
	return func(name string) (err error) {
		*method, err = tracefile.ParseMethod(name)
		return err
	}
}

var methodNames = [...]string{verify.AwaySteps: "away steps", verify.Classic: "classic Frank-Wolfe", verify.Pairwise: "pairwise steps"}

func describeMethod(method verify.Method, c verify.Constants) string {
	return methodNames[method] + ", " + describeStep(c)
}
