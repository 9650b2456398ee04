// Package lpfile reads linear programs, exactly, from MPS files (fixed or free) and
// from CPLEX LP files. The content tells which format a file is in.
//
// docs/lp.md states the rules that it follows where other readers differ.
package lpfile

import (
	"context"
	"fmt"
	"strings"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/table/textfile"
)

// A Model is the content of a file.
type Model struct {
	Name    string
	Problem exactlp.Problem
	Notes   []string // choices that another reader might make differently

	regionNotes []string // those that are not about the objective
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

// Read reads the file at path, or standard input for "-". The file may be gzipped, and
// in UTF-8, UTF-16 or a legacy code page.
func Read(ctx context.Context, path string, options Options) (*Model, error) {
	text, err := textfile.Read(ctx, path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, textfile.Name(path), text, options)
}

// Parse reads the text of an MPS or LP file. The file's name is for messages, and its
// extension tells the format if the text does not. Every error but the context's
// starts with that name.
func Parse(ctx context.Context, name, text string, options Options) (*Model, error) {
	const endOfDOSFile = "\x1a"
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), endOfDOSFile)
	if options.MPS < EitherLayout || options.MPS > Fixed {
		return nil, fmt.Errorf("%s: %s is not a layout of MPS", name, options.MPS)
	}
	var model *Model
	var failure *lineError
	switch {
	case detect(name, text) != lpFormat:
		model, failure = parseMPS(ctx, text, options.MPS)
	case options.MPS == EitherLayout:
		model, failure = parseLP(ctx, text)
	default:
		return nil, fmt.Errorf("%s: --mps has no effect, as this is an LP file", name)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, max(failure.line, 1), failure.cause)
	}
	return model, nil
}

// A lineError is why a reading failed, and where.
type lineError struct {
	line  int // counted from 1
	cause error
}
