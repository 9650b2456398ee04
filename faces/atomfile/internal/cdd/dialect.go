package cdd

// A Dialect is a program's way to read a file. The zero value stands for both.
type Dialect int

// The dialects.
const (
	Cddlib Dialect = iota + 1
	Lrs
)

// String returns "cdd", "lrs", or "either" for the zero value.
func (d Dialect) String() string {
	switch d {
	case Cddlib:
		return "cdd"
	case Lrs:
		return "lrs"
	}
	return "either"
}
