package polymake

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// undefined is the value of a property that has none.
const undefined = "==UNDEF=="

// RecogniseText recognises the old file format and what polymake prints.
func RecogniseText(head []textfile.Line) bool {
	for i, l := range head {
		first := textfile.FirstWord(l.Text)
		isDeclaration := (first == "_application" || first == "_type") && len(strings.Fields(l.Text)) == 2
		if isDeclaration || strings.HasPrefix(first, "pm::") || isSparseRow(l.Text) {
			return true
		}
		// POINTS is only a title before words in brackets, or above a header or a row with commas.
		name, _ := propertyName(withoutComment(l.Text))
		if givesPolytope(name) && !strings.HasPrefix(l.Text, name+" (") && i+1 < len(head) && startsMatrix(head[i+1].Text) {
			return true
		}
	}
	return false
}

func startsMatrix(line string) bool {
	return numeral.IsPlain(textfile.FirstWord(line)) || textfile.StartsWithAny(line, "(#") || line == undefined
}

// isSparseRow recognises a row such as "(3) (0 1)", which is 1 0 0.
func isSparseRow(line string) bool {
	width, rest, found := strings.Cut(line, ") (")
	return found && strings.HasPrefix(width, "(") && numeral.IsNatural(width[1:]) && strings.Contains(rest, " ")
}

func withoutComment(line string) string {
	content, _, _ := strings.Cut(line, "#")
	return strings.TrimSpace(content)
}

// heading matches the line that starts a property: F2_VECTOR, GRAPH.ADJACENCY,
// BOUNDED(true), or !SIMPLE for one that is false.
var heading = regexp.MustCompile(`^!?([A-Za-z][\w.]*)\s*(\(.*\))?$`)

func propertyName(line string) (name string, found bool) {
	if line == "" || numeral.IsDigit(line[0]) { // which spares the rows the pattern
		return "", false
	}
	match := heading.FindStringSubmatch(line)
	if match == nil || table.IsSymbolicValue(line) {
		return "", false
	}
	return match[1], true
}

// A section is a property's name and the lines below it.
type section struct {
	name  string
	line  int
	lines []textfile.Line
}

// A textFile is a plain-text file while it is being read.
type textFile struct {
	sections []section
	isMarked bool // something shows that the text is polymake's, and no table under a title
}

// ParseText reads sections that each start with a property's name.
func ParseText(text string) (*polyhedron.Polyhedron, error) {
	var f textFile
	for number, content := range textfile.Lines(text) {
		if err := f.addLine(number, withoutComment(content)); err != nil {
			return nil, err
		}
	}
	o, err := f.object()
	if err != nil {
		return nil, err
	}
	p, err := o.polyhedron()
	if err != nil || p.Meaning != polyhedron.Generators {
		return p, err
	}
	if err := f.refuseTitledTable(p.Rows); err != nil {
		return nil, err
	}
	p.Notes.Add("the rows are read as polymake's homogeneous points, whose first entry is not a coordinate")
	return p, nil
}

func (f *textFile) addLine(number int, line string) error {
	first := textfile.FirstWord(line)
	rest := strings.TrimSpace(line[len(first):])
	name, isHeading := propertyName(line)
	switch {
	case line == "":
	case first == "_type" || first == "type:":
		f.isMarked = true
		return checkType(rest, number)
	case first == "_application" && rest != "polytope":
		return textfile.ErrorAt(number, "the polymake object is of the application %s, not a polytope", excerpt.Quote(rest))
	case first[0] == '_' || strings.HasPrefix(first, "pm::"):
		f.isMarked = true
	case isHeading:
		f.sections = append(f.sections, section{name: name, line: number})
	case len(f.sections) > 0:
		f.addToSection(number, line)
	case isSparseRow(line) || numeral.IsPlain(first): // a matrix printed without its name
		f.sections = append(f.sections, section{name: "POINTS", line: number})
		f.addToSection(number, line)
	}
	return nil
}

func (f *textFile) addToSection(number int, line string) {
	f.isMarked = f.isMarked || isSparseRow(line)
	last := &f.sections[len(f.sections)-1]
	last.lines = append(last.lines, textfile.Line{Number: number, Text: line})
}

func (f *textFile) object() (object, error) {
	o := make(object)
	for i, s := range f.sections {
		if i > 0 && isRead(f.sections[i-1].name) && s.interrupts(f.sections[i-1]) {
			return nil, textfile.ErrorAt(s.line, "%s stands among the rows of %s; put an empty line before it if it is a property",
				excerpt.Quote(s.name), f.sections[i-1].name)
		}
		p := property{line: s.line, rows: s.matrix}
		if len(s.lines) == 1 {
			p.value = s.lines[0].Text
		}
		switch {
		case p.value == undefined:
		case o.has(s.name) && isRead(s.name):
			return nil, textfile.ErrorAt(s.line, "the property %s is repeated", s.name)
		default:
			o[s.name] = p
		}
	}
	return o, nil
}

// interrupts reports whether s may be a stray word in the matrix above it, which
// would hide the rows below. A property follows an empty line, or is in capitals.
func (s section) interrupts(above section) bool {
	isAdjacent := len(above.lines) > 0 && above.lines[len(above.lines)-1].Number+1 == s.line
	return isAdjacent && (len(s.name) < 3 || s.name != strings.ToUpper(s.name))
}

func (s section) matrix() ([]table.Row, error) {
	var rows sparseMatrix
	unbracket := strings.NewReplacer("(", " ", ")", " ")
	for _, l := range s.lines {
		cells := strings.Fields(unbracket.Replace(l.Text))
		var err error
		switch {
		case !strings.ContainsAny(l.Text, "()"):
			err = rows.addDense(l.Number, cells)
		case len(cells)%2 == 0 || !strings.HasPrefix(l.Text, "("+cells[0]+")"):
			err = textfile.ErrorAt(l.Number, "%s is not a sparse row", excerpt.Quote(l.Text))
		default:
			err = cmp.Or(rows.setWidth(l.Number, cells[0]), rows.addSparse(l.Number, cells[1:]))
		}
		if err != nil {
			return nil, err
		}
	}
	return rows.dense()
}

// refuseTitledTable doubts a lone POINTS above rows that do not all start with 1.
func (f *textFile) refuseTitledTable(rows []table.Row) error {
	at := slices.IndexFunc(rows, func(row table.Row) bool { return row.Cells[0] != "1" })
	if at < 0 || f.isMarked || len(f.sections) > 1 {
		return nil
	}
	return textfile.ErrorAt(f.sections[0].line, "%s is ambiguous: in polymake's rows a first entry of 1 marks a point and 0 an unbounded ray, "+
		"but line %d starts with %s; pass --header 1 if this is the title of a plain table",
		f.sections[0].name, rows[at].Line, excerpt.Quote(rows[at].Cells[0]))
}
