package exactlp

// SolveWithProposals limits the help from floats, so that tests reach the exact pivots.
var SolveWithProposals = solveProgram
