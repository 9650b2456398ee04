package atomfile

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// A fault is a cause for refusing a file, at a line counted from 1.
type fault struct {
	line  int
	cause error
}

func (f *fault) Error() string { return fmt.Sprintf("line %d: %v", f.line, f.cause) }
func (f *fault) Unwrap() error { return f.cause }

func errorAt(line int, format string, args ...any) error {
	return &fault{line, fmt.Errorf(format, args...)}
}

func pastLimit(line, limit int, what string) error {
	return errorAt(line, "past the limit of %d %s", limit, what)
}

// inFile puts the file's name before an error from one of the readers.
func inFile(name string, err error) error {
	if f, ok := err.(*fault); ok { //nolint:errorlint // a wrapped fault has text before its line
		return fmt.Errorf("%s:%d: %w", name, f.line, f.cause)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// quote makes text from a file short and safe to print on a terminal.
func quote(text string) string {
	const longest = 40
	if len(text) <= longest {
		return strconv.Quote(text)
	}
	end := longest
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "..."
}

// remarks collects the notes that tell a user how a file was understood.
type remarks []string

func (r *remarks) add(format string, args ...any) {
	*r = append(*r, fmt.Sprintf(format, args...))
}

// from returns the notes, each after the file's name.
func (r remarks) from(name string) []string {
	var notes []string
	for _, text := range r {
		notes = append(notes, name+": "+text)
	}
	return notes
}

func entryCount(n int) string {
	if n == 1 {
		return "1 entry"
	}
	return fmt.Sprintf("%d entries", n)
}
