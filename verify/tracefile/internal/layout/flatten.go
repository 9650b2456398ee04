package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// runKeys are the keys under which a result is known to keep its run.
var runKeys = []string{"trajectory", "traj_data", "history", "trace", "log", "rows", "records", "data"}

// flatten finds the run in nested data. It is a list of values, a list of rows, or a list for
// each column, and may be wrapped in something else.
func flatten(root node, isObjective func(string) bool) (*Log, error) {
	root = withoutCountingKeys(root)
	if !root.hasKeys() {
		if len(root.items) == 1 && isListOfLists(root.items[0]) {
			return flatten(root.items[0], isObjective)
		}
		return flattenRows(root.items)
	}
	for i, member := range root.items {
		root.items[i] = withoutCountingKeys(member)
	}
	objective := slices.IndexFunc(root.items, func(member node) bool { return isObjective(member.key) })
	if objective >= 0 && root.items[objective].isList {
		return flattenColumns(root, len(root.items[objective].items))
	}
	if run, found := wrappedRun(root); found {
		log, err := flatten(run, isObjective)
		if err == nil {
			log.nameColumns(root)
		}
		return log, err
	}
	longest := slices.MaxFunc(root.items, func(a, b node) int { return len(a.items) - len(b.items) })
	switch {
	case len(longest.items) == 0:
		return flattenRows([]node{root})
	case objective >= 0:
		return nil, fmt.Errorf("%s is one number, not a run; pass --column with the key of the objective's list, such as %s",
			excerpt.Quote(root.items[objective].key), excerpt.Quote(longest.key))
	}
	return flattenColumns(root, len(longest.items))
}

func isListOfLists(n node) bool {
	return len(n.items) > 0 && !slices.ContainsFunc(n.items, func(item node) bool { return !item.isList })
}

// withoutCountingKeys turns {"0": a, "1": b}, as pandas writes a column, into [a, b].
func withoutCountingKeys(n node) node {
	for i, item := range n.items {
		if item.key != strconv.Itoa(i) {
			return n
		}
	}
	for i := range n.items {
		n.items[i].key = ""
	}
	return n
}

// wrappedRun returns the member that has a run's key, or else the only one with records in it.
func wrappedRun(root node) (run node, found bool) {
	var nested []node
	for _, member := range root.items {
		if len(member.items) == 0 {
			continue
		}
		if slices.Contains(runKeys, strings.ToLower(member.key)) {
			return member, true
		}
		if member.items[0].hasKeys() || member.hasKeys() && member.items[0].isList {
			nested = append(nested, member)
		}
	}
	if len(nested) != 1 {
		return node{}, false
	}
	return nested[0], true
}

// nameColumns takes the header from the list "columns" that pandas puts beside "data".
func (l *Log) nameColumns(wrapper node) {
	for _, member := range wrapper.items {
		if member.key == "columns" && l.Header == nil && len(l.Rows) > 0 && len(member.items) == len(l.Rows[0].Cells) {
			for _, name := range member.items {
				l.Header = append(l.Header, name.word)
			}
		}
	}
}

// flattenColumns reads the members that are lists of the run's length, and the method.
func flattenColumns(root node, length int) (*Log, error) {
	rows := make([]node, length)
	var notes textfile.Notes
	for _, member := range root.items {
		// A gap is found once for each step, and so often not at the last iterate.
		lacksLast := len(member.items) == length-1 && strings.HasSuffix(strings.ToLower(member.key), "gap")
		switch {
		case member.isList && !member.hasKeys() && (len(member.items) == length || lacksLast):
			for i, item := range member.items {
				item.key = member.key
				rows[i].items = append(rows[i].items, item)
				rows[i].line = item.line
			}
		case member.isList && !member.hasKeys():
			notes.Add("%s is left out: it has %s, and the run has %d", excerpt.Quote(member.key), table.EntryCount(len(member.items)), length)
		case member.key == "method":
			for i := range rows {
				rows[i].items = append(rows[i].items, member)
			}
		}
	}
	for i := range rows {
		rows[i].isList = true
	}
	log, err := flattenRows(rows)
	if err != nil {
		return nil, err
	}
	log.Notes = notes
	return log, nil
}

// flattenRows reads values, tuples or records. Only the last have names, unless a tuple holds
// a list: its fields are then named by their numbers.
func flattenRows(rows []node) (*Log, error) {
	isFlat := !slices.ContainsFunc(rows, func(row node) bool {
		return row.hasKeys() || slices.ContainsFunc(row.items, func(item node) bool { return item.isList })
	})
	records := make([]record, len(rows))
	for i, row := range rows {
		if row.key != "" || row.isList != rows[0].isList {
			return nil, textfile.ErrorAt(row.line, "the list mixes items of different kinds")
		}
		if !row.isList {
			row.items = []node{{word: row.word}}
		}
		records[i].line = row.line
		for j, field := range row.items {
			name := field.key
			if name == "" && !isFlat {
				name = strconv.Itoa(j + 1)
			}
			records[i].addField(name, field)
		}
	}
	if !isFlat {
		return tabulate(records)
	}
	log := new(Log)
	for _, r := range records {
		log.Rows = append(log.Rows, table.Row{Line: r.line, Cells: r.cells})
	}
	if len(log.Rows) == 0 || len(log.Rows[0].Cells) == 0 {
		return nil, table.ErrNoNumbers
	}
	return log, table.RequireRectangle(log.Rows)
}

// A record is a row whose cells have names.
type record struct {
	line         int
	names, cells []string
}

func (r *record) add(name, cell string) {
	r.names = append(r.names, name)
	r.cells = append(r.cells, cell)
}

// addField spreads a list x over the columns x[1], x[2], …, a matrix row after row.
func (r *record) addField(name string, field node) {
	if !field.isList || field.hasKeys() {
		r.add(name, field.word)
		return
	}
	for i, word := range leaves(field) {
		r.add(name+"["+strconv.Itoa(i+1)+"]", word)
	}
}

func leaves(n node) (words []string) {
	for _, item := range n.items {
		if item.isList {
			words = append(words, leaves(item)...)
		} else {
			words = append(words, item.word)
		}
	}
	return words
}

// tabulate gives each name a column. A record that lacks a name has an empty cell there.
func tabulate(records []record) (*Log, error) {
	log := new(Log)
	columnOf := make(map[string]int)
	for _, r := range records {
		for _, name := range r.names {
			if _, known := columnOf[name]; !known {
				columnOf[name] = len(log.Header)
				log.Header = append(log.Header, name)
			}
		}
	}
	if len(log.Header) == 0 {
		return nil, table.ErrNoNumbers
	}
	if len(records) > table.MaxEntries/len(log.Header) {
		return nil, textfile.PastLimit(0, table.MaxEntries, "cells")
	}
	for _, r := range records {
		cells := make([]string, len(log.Header))
		for i, name := range r.names {
			if cells[columnOf[name]] != "" {
				return nil, textfile.ErrorAt(r.line, "a name comes twice in one row: %s", excerpt.Quote(name))
			}
			cells[columnOf[name]] = r.cells[i]
		}
		log.Rows = append(log.Rows, table.Row{Line: r.line, Cells: cells})
	}
	return log, nil
}
