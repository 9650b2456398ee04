package layout

import (
	"regexp"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// JSON, Python and Julia write nested data so much alike that one grammar reads them all:
//
//	value = word | string | [type] open {[key mark] value [separator]} close
//
// The brackets are (), [] or {}, the mark is ":", "=" or "=>", and the separator is a comma
// or a blank. A semicolon ends a row of a matrix.

const (
	typeName = `(?:(?:np|numpy|jnp|torch)\.\w+|[Aa]rray|tensor|Any|Real|Float\d+|BigFloat|Vector|N?Tuple|@?NamedTuple|(?:Ordered)?Dict)`
	// A REPL shows a prompt and the size above a value, and a script may name it.
	prompt     = `(?:julia>|>>>|In \[\d+\]:).*`
	sizeBanner = `(\d+)(?:-element|×\d+) .*:`
	assignment = `(?:Out\[\d+\]:|[A-Za-z_]\w* *=) *`

	maxNesting = 16
)

var (
	preamble     = regexp.MustCompile(`^(?:\s*(?:#.*|//.*|` + prompt + `)\n)*\s*(?:` + sizeBanner + ` *\n\s*|` + assignment + `)?`)
	literalStart = regexp.MustCompile(`^(?:[(\[{]|` + typeName + `[(\[{])`)
	knownType    = regexp.MustCompile(`^` + typeName + `$`)
	titleStart   = regexp.MustCompile(`^\s*[(\[][^(\[\n]*[A-Za-z]{2}[^\n]*\n[^(\[{]*$`)
)

func isLiteral(text string) bool {
	found := preamble.FindStringSubmatch(text)
	return found[1] != "" || literalStart.MatchString(text[len(found[0]):])
}

// startsWithTitle reports whether the only brackets are those of a first line with words in it.
func startsWithTitle(text string) bool {
	return titleStart.MatchString(text) && strings.Count(strings.TrimSpace(text), "\n") >= 2
}

// A node is a word, or a list whose items may have keys.
type node struct {
	line   int
	key    string // in the list that holds it
	word   string
	isList bool
	items  []node
}

func (n node) hasKeys() bool { return len(n.items) > 0 && n.items[0].key != "" }

func parseLiteral(text string, isObjective func(string) bool) (*Log, error) {
	found := preamble.FindStringSubmatch(text)
	s := &scanner{text: text[len(found[0]):], line: 1 + strings.Count(found[0], "\n")}
	root, err := s.list(0, 0)
	if err != nil {
		return nil, err
	}
	if announced := found[1]; announced != "" {
		root.items = groupByLine(root.items)
		if !s.elided && strconv.Itoa(len(root.items)) != announced {
			return nil, textfile.ErrorAt(s.line, "%.20s rows are announced, but there are %d", announced, len(root.items))
		}
	} else if len(root.items) == 1 && !isLoneTuple(text[len(found[0]):], root.items[0]) {
		root = root.items[0]
	}
	log, err := flatten(root, isObjective)
	if err != nil {
		return nil, err
	}
	log.Elided = s.elided
	return log, nil
}

// isLoneTuple recognises a trajectory of one iterate, which is a row and not five values.
func isLoneTuple(text string, only node) bool {
	const fields = 5
	return strings.HasPrefix(text, "(") && len(only.items) == fields && !only.items[0].isList
}

// groupByLine makes rows of the bare words that Julia shows for a matrix.
func groupByLine(items []node) (rows []node) {
	for _, item := range items {
		last := len(rows) - 1
		switch {
		case item.isList:
			rows = append(rows, item)
		case last >= 0 && rows[last].line == item.line:
			rows[last].items = append(rows[last].items, item)
		default:
			rows = append(rows, node{line: item.line, isList: true, items: []node{item}})
		}
	}
	return rows
}

type scanner struct {
	text   string // what is left
	line   int
	values int
	elided bool
}

func (s *scanner) advance(length int) string {
	taken := s.text[:length]
	s.line += strings.Count(taken, "\n")
	s.text = s.text[length:]
	return taken
}

func (s *scanner) skip(characters string) {
	s.advance(len(s.text) - len(strings.TrimLeft(s.text, characters)))
}

func (s *scanner) accept(token string) bool {
	if !strings.HasPrefix(s.text, token) {
		return false
	}
	s.advance(len(token))
	return true
}

// list reads items up to the closing bracket, or for 0 to the end of the text.
func (s *scanner) list(closing byte, depth int) (node, error) {
	if depth > maxNesting {
		return node{}, textfile.PastLimit(s.line, maxNesting, "levels of nesting")
	}
	current := node{line: s.line, isList: true}
	matrix := current // the rows that semicolons have ended
	for {
		s.skip(" \t\n,")
		switch {
		case s.text == "" && closing != 0:
			return node{}, textfile.ErrorAt(matrix.line, "a bracket is not closed; the file may be cut short")
		case s.text == "" || s.accept(string(closing)):
			if matrix.items == nil {
				return current, nil
			}
			if current.items != nil {
				matrix.items = append(matrix.items, current)
			}
			return matrix, nil
		case s.accept(";"):
			if current.items != nil && closing != 0 {
				matrix.items = append(matrix.items, current)
				current = node{line: s.line, isList: true}
			}
		case s.accept("⋮"), s.accept("…"), s.accept("..."), s.accept("⋱"):
			s.elided = true
		case s.accept("#"), s.accept("//"), closing == 0 && (s.accept("julia>") || s.accept(">>>")):
			rest, _, _ := strings.Cut(s.text, "\n")
			s.advance(len(rest))
		default:
			item, err := s.item(depth)
			if err != nil {
				return node{}, err
			}
			current.items = append(current.items, item)
		}
	}
}

// item reads a value, and the key before it.
func (s *scanner) item(depth int) (node, error) {
	first, err := s.value(depth)
	if err != nil || first.isList {
		return first, err
	}
	s.skip(" \t")
	if !s.accept("=>") && !s.accept("=") && !s.accept(":") {
		return first, nil
	}
	s.skip(" \t\n")
	value, err := s.value(depth)
	value.key = first.word
	if value.key == "" {
		value.key = " " // an empty key is still a key
	}
	return value, err
}

func (s *scanner) value(depth int) (node, error) {
	s.values++
	if s.values > 2*table.MaxEntries { // each with a key
		return node{}, textfile.PastLimit(s.line, table.MaxEntries, "values")
	}
	line := s.line
	if textfile.StartsWithAny(s.text, `"'`) {
		word, err := s.quoted()
		return node{line: line, word: word}, err
	}
	s.accept(":") // a Julia symbol
	length := strings.IndexAny(s.text, " \t\n,;:=()[]{}\"'")
	if length < 0 {
		length = len(s.text)
	}
	word := s.advance(length)
	isTyped := textfile.StartsWithAny(s.text, "([{") && knownType.MatchString(word)
	if isTyped {
		s.skipTypeParameters()
	}
	if bracket := strings.IndexByte("([{", s.peek()); bracket >= 0 && (word == "" || isTyped) {
		s.advance(1)
		list, err := s.list(")]}"[bracket], depth+1)
		if isTyped && bracket == 0 && len(list.items) > 0 && !list.hasKeys() {
			return list.items[0], err // as in np.float64(1.5) and array([…], dtype=float32)
		}
		return list, err
	}
	if word == "" {
		return node{}, textfile.ErrorAt(line, "expected a value, not %s", excerpt.Quote(s.text))
	}
	return node{line: line, word: numeral.RespellSingle(numeral.Respell(word))}, nil
}

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.text == "" {
		return 0
	}
	return s.text[0]
}

// skipTypeParameters passes the braces of Tuple{Int64, Float64}.
func (s *scanner) skipTypeParameters() {
	for depth := 0; s.peek() == '{' || depth > 0 && s.text != ""; {
		switch s.advance(1) {
		case "{":
			depth++
		case "}":
			depth--
		}
	}
}

// quoted leaves escapes as they are: no name or number that matters has one.
func (s *scanner) quoted() (string, error) {
	for i := 1; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch s.text[i] {
		case '\\':
			i++
		case s.text[0]:
			return s.advance(i + 1)[1:i], nil
		}
	}
	return "", textfile.ErrorAt(s.line, "a string is not closed")
}
