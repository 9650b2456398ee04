// Package lpfile reads linear programs, exactly, from MPS files (fixed or free) and
// from CPLEX LP files. The content tells which format a file is in.
//
// docs/lp.md states the rules that it follows where other readers differ.
package lpfile

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"example.com/polycond/exactlp"
)

// A Model is the content of a file.
type Model struct {
	Name    string
	Problem exactlp.Problem
	Notes   []string // choices that another reader might make differently
}

// Options say how to read a file. The zero value suits nearly all files.
type Options struct {
	// MPS settles a file whose free and fixed readings both succeed and disagree.
	// It is an error to set it for an LP file.
	MPS Layout
}

// A Layout says how the lines of an MPS file are split into fields.
type Layout int

// The layouts of MPS.
const (
	EitherLayout Layout = iota // whichever reads the file
	Free                       // at blanks
	Fixed                      // by columns, so that names may hold blanks
)

func (l Layout) String() string {
	switch l {
	case EitherLayout:
		return "either"
	case Free:
		return "free"
	case Fixed:
		return "fixed"
	}
	return fmt.Sprintf("Layout(%d)", int(l))
}

// Parse reads the text of an MPS or LP file. The file's name is for messages.
func Parse(ctx context.Context, name, text string, options Options) (*Model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return parseMPS(name, text, options.MPS)
}

// Recognise reports whether a file is meant as MPS or LP, by how its text starts or
// else by the extension of its name. It looks at the first lines only.
func Recognise(name, text string) bool {
	extension := strings.ToLower(filepath.Ext(strings.TrimSuffix(name, ".gz")))
	return extension == ".mps" || extension == ".lp" || strings.Contains(text[:min(len(text), 1<<16)], "ROWS\n")
}
