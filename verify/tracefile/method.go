package tracefile

import (
	"errors"
	"slices"

	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
)

const methodColumn = "method"

// The solver and the audit share no code, so each has its own type for a method.
var (
	methodNames  = [...]string{verify.AwaySteps: "away", verify.Classic: "classic", verify.Pairwise: "pairwise"}
	floatMethods = [...]floatsolver.Method{
		verify.AwaySteps: floatsolver.AwaySteps, verify.Classic: floatsolver.Classic, verify.Pairwise: floatsolver.Pairwise,
	}
)

// ParseMethod reads a method's name, as in a trace or a flag.
func ParseMethod(name string) (verify.Method, error) {
	if i := slices.Index(methodNames[:], name); i >= 0 {
		return verify.Method(i), nil
	}
	return 0, errors.New("expected away, classic or pairwise")
}

// MethodName is the inverse of [ParseMethod].
func MethodName(method verify.Method) string { return methodNames[method] }

// FloatMethod returns the float solver's name for a method.
func FloatMethod(method verify.Method) floatsolver.Method { return floatMethods[method] }
