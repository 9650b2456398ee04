package table

import (
	"slices"

	"example.com/polycond/internal/table/textfile"
)

// RequireRectangle blames the first row that differs from the usual length.
func RequireRectangle(rows []Row) error {
	usual := commonest(sample(rows), func(row Row) int { return len(row.Cells) })
	for _, row := range rows {
		if len(row.Cells) != len(usual.Cells) {
			if slices.ContainsFunc(row.Cells, IsEllipsis) {
				return textfile.ErrorAt(row.Line, "%w", ErrElided)
			}
			return textfile.ErrorAt(row.Line, "ragged row: it has %s, but the row on line %d has %d",
				EntryCount(len(row.Cells)), usual.Line, len(usual.Cells))
		}
	}
	return nil
}

// commonest returns the first of the rows whose key is the most frequent.
func commonest[K comparable](rows []Row, key func(Row) K) Row {
	counts := make(map[K]int)
	for _, row := range rows {
		counts[key(row)]++
	}
	return slices.MaxFunc(rows, func(a, b Row) int { return counts[key(a)] - counts[key(b)] })
}

// sample returns a few rows from all over a table, the last among them.
func sample[T any](rows []T) []T {
	const size = 24
	if len(rows) <= size {
		return rows
	}
	picked := make([]T, size)
	for i := range picked {
		picked[i] = rows[(i+1)*len(rows)/size-1]
	}
	return picked
}

// Column returns cell j of each row.
func Column(rows []Row, j int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.Cells[j]
	}
	return cells
}

// AnyCell reports whether some cell passes a test.
func AnyCell(rows []Row, test func(string) bool) bool {
	for _, row := range rows {
		for _, cell := range row.Cells {
			if test(cell) {
				return true
			}
		}
	}
	return false
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
