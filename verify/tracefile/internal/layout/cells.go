package layout

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

// parseListsInCells reads CSV with a header in which some cells are whole lists, as pandas and
// CSV.jl write a column of vectors. It returns nil, and no error, for any other text.
func parseListsInCells(text string) (*Log, error) {
	if !strings.Contains(text, `,"[`) && !strings.Contains(text, `,[`) {
		return nil, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comment = '#'
	header, err := reader.Read()
	if err != nil || !slices.ContainsFunc(header, table.IsWord) || slices.ContainsFunc(header, startsList) {
		return nil, nil //nolint:nilerr // package table has the better message
	}
	var rows []node
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return flattenRows(rows)
		}
		if err != nil {
			return nil, nil //nolint:nilerr // likewise
		}
		line, _ := reader.FieldPos(0)
		row := node{line: line, isList: true}
		for j, cell := range cells {
			field, err := parseCell(strings.TrimSpace(cell), line)
			if err != nil {
				return nil, err
			}
			field.key = strings.TrimSpace(header[j])
			row.items = append(row.items, field)
		}
		rows = append(rows, row)
	}
}

func startsList(cell string) bool { return strings.HasPrefix(cell, "[") }

func parseCell(cell string, line int) (node, error) {
	if !startsList(cell) {
		return node{word: cell}, nil
	}
	s := &scanner{text: cell, line: line}
	list, err := s.list(0, 0)
	if s.elided {
		return node{}, textfile.ErrorAt(line, "%w", table.ErrElided)
	}
	return list, err
}
