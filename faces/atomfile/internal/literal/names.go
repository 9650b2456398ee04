package literal

import (
	"strings"

	"example.com/polycond/internal/table/numeral"
)

// A nameRole says what a function or a type does to the literal that follows it.
type nameRole int

const (
	unknownName   nameRole = iota
	wrapperName            // nothing: np.array(…), big(1), Float64[…]
	fractionName           // Fraction(1, 3)
	transposeName          // permutedims(…)
)

func roleOf(name string) nameRole {
	name, _, _ = strings.Cut(name, "{")
	name = name[strings.LastIndexByte(name, '.')+1:]
	switch strings.TrimRight(name, numeral.Digits) {
	case "Fraction", "Rational", "mpq", "QQ", "F":
		return fractionName
	case "transpose", "permutedims":
		return transposeName
	case "array", "asarray", "Array", "matrix", "Matrix", "Vector", "Tuple", "tensor", "Any", "Real", "Decimal", "sym",
		"float", "Float", "double", "int", "uint", "Int", "Integer", "big", "BigInt", "BigFloat":
		return wrapperName
	}
	return unknownName
}
