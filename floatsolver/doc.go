// Package floatsolver runs Frank-Wolfe methods in float64.
//
// [Minimise] takes a list of atoms, and [MinimiseOver] a polytope that is known only
// by its linear [Oracle]. Their default method is Algorithm 1 of Peña and Rodríguez,
// "Polytope conditioning and linear convergence of the Frank-Wolfe algorithm".
//
// Nothing here is proved. The package shares no code with the exact packages, so
// that their agreement with it is evidence.
package floatsolver
