package textfile

import "fmt"

// A fault is a cause for refusing a file, at a line counted from 1.
type fault struct {
	line  int
	cause error
}

func (f *fault) Error() string { return fmt.Sprintf("line %d: %v", f.line, f.cause) }
func (f *fault) Unwrap() error { return f.cause }

// ErrorAt is [fmt.Errorf] for a fault at a line. Line 0 stands for no line, as in a
// binary file.
func ErrorAt(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return &fault{line: line, cause: fmt.Errorf(format, args...)}
}

// PastLimit says that a file has too many of something, such as "entries".
func PastLimit(line, limit int, what string) error {
	return ErrorAt(line, "past the limit of %d %s", limit, what)
}

// InFile puts a file's name before an error, as "name:line: cause" if it has a line.
func InFile(name string, err error) error {
	if f, ok := err.(*fault); ok { //nolint:errorlint // a wrapped fault has text before its line
		return fmt.Errorf("%s:%d: %w", name, f.line, f.cause)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Notes tell a user how a file was understood.
type Notes []string

// Add appends a note.
func (n *Notes) Add(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// InFile returns the notes, each after a file's name.
func (n Notes) InFile(name string) []string {
	var named []string
	for _, note := range n {
		named = append(named, name+": "+note)
	}
	return named
}
