// Package atomfile reads the files that users have: polytopes, matrices, traces and
// plain text. docs/input.md describes the formats.
//
// A silent misread would yield a certified answer about some other polytope. So
// a reader either accounts for every number in a file, saying in a note what it
// left out or interpreted, or refuses the file with the line, the cause and the
// flag that settles it.
//
// Every reader goes the same way: bytes (source.go), a format (detect.go), rows of
// cells in the grammar of rational.Parse (one file per format), numbers (number.go).
package atomfile
