package atomfile

import (
	"context"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// Text returns the text of a file.
//
// Deprecated: use textfile.Read.
func Text(path string) (string, error) { return textfile.Read(context.Background(), path) }

// Table is [table.Table].
//
// Deprecated: use package table.
type Table = table.Table

// Row is [table.Row].
//
// Deprecated: use package table.
type Row = table.Row

// ReadTable reads a table.
//
// Deprecated: use table.Read.
func ReadTable(path string, options Options) (*Table, error) {
	return table.Read(context.Background(), path, options.table())
}
