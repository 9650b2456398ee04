package jsondoc

const blanks = " \t\r\n"

// A cursor walks over valid JSON, in which a value's end can be found without parsing it.
type cursor struct {
	text string // what is still to be read
	line int
}

// skipSeparators moves to the next value, and reports whether there is one.
func (c *cursor) skipSeparators() bool {
	for ; c.text != ""; c.text = c.text[1:] {
		if !isSeparator(c.text[0]) {
			return true
		}
		if c.text[0] == '\n' {
			c.line++
		}
	}
	return false
}

func isSeparator(b byte) bool { return b <= ' ' || b == ',' || b == ':' }

// next takes the value at the cursor: it ends at the first separator that is outside
// all strings and brackets.
func (c *cursor) next() Value {
	start := c.line
	var end, depth int
	for ; end < len(c.text) && (depth > 0 || !isSeparator(c.text[end])); end++ {
		switch c.text[end] {
		case '"':
			end += stringLength(c.text[end:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '\n':
			c.line++
		}
	}
	v := Value{Text: c.text[:end], Line: start}
	c.text = c.text[end:]
	return v
}

// stringLength returns the length of the string that text starts with, quotation
// marks included. One that is never closed takes all of the text.
func stringLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}
