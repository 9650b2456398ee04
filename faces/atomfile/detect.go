package atomfile

import "strings"

// parseGrid tells the format from the content, never from the file's name. The
// plain table comes last, as it is the only format with no mark of its own.
func parseGrid(content string, options Options) (*grid, error) {
	if strings.HasPrefix(content, npyMagic) {
		return parseNpy([]byte(content))
	}
	text, err := decode(content)
	if err != nil {
		return nil, err
	}
	if err := checkCellCount(text); err != nil {
		return nil, err
	}
	if object, ok := asObject(text); ok {
		return parseObject(object)
	}
	lines := head(text)
	switch {
	case isCdd(text):
		return parseCdd(text)
	case isOctaveText(lines):
		return parseOctaveText(text)
	}
	// Whoever counts the header rows has a table, whatever its title looks like.
	declaredTable := options.HeaderRows != nil && *options.HeaderRows > 0
	if !declaredTable {
		if err := refuseForeign(lines); err != nil {
			return nil, err
		}
		if isPolymakeText(lines) {
			return parsePolymakeText(text)
		}
		if start := literalStart(lines); start > 0 {
			return parseLiteral(text, start)
		}
		if len(lines) == 1 && options.Decimal == 0 && isRowList(lines[0].text) {
			return parseLiteral("["+strings.TrimSpace(text)+"\n]", 1)
		}
		if isDisplay(lines) {
			return parseDisplay(text)
		}
	}
	return parseTable(text, options)
}
