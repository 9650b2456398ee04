// Package floatsolver runs Frank-Wolfe methods in float64.
//
// [Minimise] is Algorithm 1 of Peña and Rodríguez, "Polytope conditioning and
// linear convergence of the Frank-Wolfe algorithm", with the classic and
// pairwise methods beside it for comparison.
//
// Nothing here is proved. The package shares no code with the exact packages, so
// that their agreement with it is evidence.
package floatsolver
