// Package verify computes the condition measures of Peña and Rodríguez, "Polytope
// conditioning and linear convergence of the Frank-Wolfe algorithm", exactly, and
// builds certificates that package cert checks.
//
// Start with [Phi]. Atoms are the rows of a matrix and are numbered from 0. Lengths
// are square roots of rationals, so they are given squared.
package verify
