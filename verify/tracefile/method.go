package tracefile

import (
	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
)

const methodColumn = "method"

// FloatMethod returns the float solver's name for a method.
func FloatMethod(method verify.Method) floatsolver.Method { return floatsolver.Method(method) }
