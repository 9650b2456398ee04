package atomfile

import (
	"strings"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/faces/atomfile/internal/cdd"
	"example.com/polycond/faces/atomfile/internal/display"
	"example.com/polycond/faces/atomfile/internal/foreign"
	"example.com/polycond/faces/atomfile/internal/literal"
	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/faces/atomfile/internal/polymake"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/internal/table/textfile"
)

// A finding is the content of a file, parsed as far as its format alone allows. One
// of the fields after the format is set.
type finding struct {
	format      format
	matrix      *table.Grid
	polyhedron  *polyhedron.Polyhedron
	description jsondoc.Object
	program     string
}

// parse returns what a file's content holds. The parsers take about a second for the
// largest file, and do not watch the context themselves.
func (f *file) parse(content string) (finding, error) {
	d := detector{path: f.path, options: f.options, checkSize: f.checkSize}
	return textfile.Await(f.ctx, func() (finding, error) { return d.detect(content) })
}

// A detector has all that the parsers need to know of a file besides its content.
type detector struct {
	path      string
	options   Options
	checkSize sizeCheck
}

// detect tells the format from the content. The plain table comes last, as it is the
// only format with no mark of its own.
func (d detector) detect(content string) (finding, error) {
	if table.IsNpy(content) {
		return d.asArray(content)
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return finding{}, err
	}
	if object, isObject := literal.AsObject(text); isObject {
		return detectObject(object)
	}
	// Whoever counts the header rows has a table, whatever its title looks like.
	isTable := d.options.HeaderRows != nil && *d.options.HeaderRows > 0
	if !isTable && lpfile.Recognise(d.path, text) {
		return finding{format: programFormat, program: text}, nil
	}
	if err := table.CheckCellCount(text); err != nil {
		return finding{}, err
	}
	head := textfile.Head(text)
	switch {
	case cdd.Recognise(text):
		p, err := cdd.Parse(text, d.options.Dialect)
		return finding{format: cddFormat, polyhedron: p}, err
	case display.RecogniseOctave(head):
		g, err := display.ParseOctave(text)
		return finding{format: displayFormat, matrix: g}, err
	case isTable:
		return d.asTable(text)
	}
	return d.detectUnderTitle(text, head)
}

// detectUnderTitle tells the formats whose marks might also be the title of a table.
func (d detector) detectUnderTitle(text string, head []textfile.Line) (finding, error) {
	if err := foreign.Refuse(head); err != nil {
		return finding{}, err
	}
	if polymake.RecogniseText(head) {
		p, err := polymake.ParseText(text)
		return finding{format: polymakeFormat, polyhedron: p}, err
	}
	if start := literal.Start(head); start > 0 {
		g, err := literal.Parse(text, start)
		return finding{format: literalFormat, matrix: g}, err
	}
	switch {
	case len(head) == 1 && d.options.Decimal == 0 && literal.IsRowList(head[0].Text):
		g, err := literal.Parse("["+strings.TrimSpace(text)+"\n]", 1)
		return finding{format: literalFormat, matrix: g}, err
	case display.Recognise(head):
		g, err := display.Parse(text)
		return finding{format: displayFormat, matrix: g}, err
	}
	return d.asTable(text)
}

func (d detector) asArray(content string) (finding, error) {
	// ParseNpy explains a header that gives no size.
	if rows, columns, known := table.NpySize(content); known {
		if err := d.checkSize(rows, columns); err != nil {
			return finding{}, err
		}
	}
	g, err := table.ParseNpy(content)
	return finding{format: arrayFormat, matrix: g}, err
}

func (d detector) asTable(text string) (finding, error) {
	// With so many rows, it does not matter that the size is rough.
	if rows, columns := table.RoughSize(text); rows > 2*table.MaxAtoms {
		if err := d.checkSize(rows, columns); err != nil {
			return finding{}, err
		}
	}
	g, err := table.ParseMatrix(text, d.options.table())
	return finding{format: tableFormat, matrix: g}, err
}
