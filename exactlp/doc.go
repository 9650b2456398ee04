// Package exactlp optimises in exact rational arithmetic, and gives a witness
// with every answer.
//
// [Solve] is the simplex method for linear programs. It takes equations,
// inequalities and ranges, free and bounded variables, and redundant rows, and it
// always terminates. An infeasible or unbounded program is an answer, not an error.
//
// [Nearest] finds the nearest points of two polytopes given by their atoms.
//
// Floats only propose where to look. No tolerance decides a result.
//
// The aliasing rule of package rational holds here too: no function changes its
// arguments, and results may share numbers with them.
package exactlp
