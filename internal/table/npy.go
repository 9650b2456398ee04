package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
)

const npyMagic = "\x93NUMPY"

// IsNpy reports whether content is in NumPy's binary format.
func IsNpy(content string) bool { return strings.HasPrefix(content, npyMagic) }

// NpySize returns the size that an array's header declares, if the header is sound.
func NpySize(content string) (rows, columns int, known bool) {
	header, _, err := splitNpy(strings.TrimPrefix(content, npyMagic))
	if err != nil {
		return 0, 0, false
	}
	rows, columns, err = parseShape(npyField(header, "shape", ")"))
	return rows, columns, err == nil
}

// ParseNpy reads NumPy's binary format: the magic, a version, the length of a header,
// the header as a Python dict, and the raw entries. An array with one axis is one
// row. Cells may be NaN, +Inf or -Inf, which [Grid.Numbers] refuses.
func ParseNpy(content string) (*Grid, error) {
	header, data, err := splitNpy(strings.TrimPrefix(content, npyMagic))
	if err != nil {
		return nil, err
	}
	kind, err := parseDtype(npyField(header, "descr", ",}"))
	if err != nil {
		return nil, err
	}
	rows, columns, err := parseShape(npyField(header, "shape", ")"))
	if err != nil {
		return nil, err
	}
	if want := rows * columns * kind.size; len(data) != want {
		return nil, fmt.Errorf("a %d×%d array needs %d bytes of data, but the file has %d", rows, columns, want, len(data))
	}
	var place func(i, j int) int
	switch npyField(header, "fortran_order", ",}") {
	case "True":
		place = func(i, j int) int { return i + j*rows }
	case "False":
		place = func(i, j int) int { return i*columns + j }
	default:
		return nil, errNpyHeader
	}
	g := &Grid{Rows: make([]Row, rows)}
	if kind.class == 'f' {
		g.FloatBits = 8 * kind.size
		g.isShortest = true
	}
	for i := range g.Rows {
		g.Rows[i].Cells = make([]string, columns)
		for j := range columns {
			g.Rows[i].Cells[j] = kind.format(data[place(i, j)*kind.size:])
		}
	}
	return g, nil
}

var errNpyHeader = errors.New("the .npy header is damaged")

// splitNpy takes what follows the magic. The header's length has two bytes in
// version 1, and four in versions 2 and 3.
func splitNpy(content string) (header, data string, err error) {
	const versionBytes = 2
	if len(content) < versionBytes+4 {
		return "", "", errNpyHeader
	}
	lengthType := dtype{size: 4}
	major := content[0]
	switch {
	case major == 1:
		lengthType.size = 2
	case major != 2 && major != 3:
		return "", "", fmt.Errorf("version %d of the .npy format is not supported", major)
	}
	length := lengthType.word(content[versionBytes:])
	rest := content[versionBytes+lengthType.size:]
	if length > uint64(len(rest)) {
		return "", "", errNpyHeader
	}
	return strings.ReplaceAll(rest[:length], `"`, "'"), rest[length:], nil
}

// npyField returns the text of a value in the header, up to one of the given characters.
func npyField(header, key, stops string) string {
	_, rest, _ := strings.Cut(header, "'"+key+"'")
	_, rest, _ = strings.Cut(rest, ":")
	return strings.Trim(rest[:max(0, strings.IndexAny(rest, stops))], " '")
}

// parseShape reads "(3, 4" or "(4,", which is one row.
func parseShape(text string) (rows, columns int, err error) {
	shown := excerpt.Quote(text + ")")
	list, isTuple := strings.CutPrefix(text, "(")
	if !isTuple {
		return 0, 0, errNpyHeader
	}
	axes := strings.Split(strings.TrimSuffix(list, ","), ",")
	if len(axes) > 2 || list == "" {
		return 0, 0, fmt.Errorf("the array has shape %s, but a matrix has two axes", shown)
	}
	lengths := []int{1}
	entries := 1
	for _, axis := range axes {
		length, err := strconv.ParseUint(strings.Trim(axis, " L"), 10, 64) // Python 2 writes 3L
		switch {
		case err != nil:
			return 0, 0, errNpyHeader
		case length == 0:
			return 0, 0, ErrNoNumbers
		case length > uint64(MaxEntries/entries):
			return 0, 0, fmt.Errorf("an array of shape %s is past the limit of %d entries", shown, MaxEntries)
		}
		lengths = append(lengths, int(length))
		entries *= int(length)
	}
	return lengths[len(lengths)-2], lengths[len(lengths)-1], nil
}

// A dtype is the layout of one entry, such as "<f8".
type dtype struct {
	bigEndian bool
	class     byte // f, i, u or b
	size      int  // in bytes
}

func parseDtype(text string) (dtype, error) {
	if text == "" {
		return dtype{}, errNpyHeader
	}
	if text[0] == '[' {
		return dtype{}, errors.New("this is a structured array, with named fields; " +
			"save numpy.lib.recfunctions.structured_to_unstructured(a) instead")
	}
	code := text[1:]
	switch code {
	case "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1":
		if text[0] == '<' || text[0] == '>' || code[1] == '1' {
			return dtype{bigEndian: text[0] == '>', class: code[0], size: int(code[1] - '0')}, nil
		}
	case "O":
		return dtype{}, errors.New("the array holds pickled Python objects; write fractions as text, with numpy.savetxt and fmt='%s'")
	}
	return dtype{}, fmt.Errorf("the array has dtype %s; only integers, float32 and float64 are read", excerpt.Quote(text))
}

// word returns the bits of the entry that data starts with.
func (t dtype) word(data string) uint64 {
	var word uint64
	for i := range t.size {
		if !t.bigEndian {
			i = t.size - 1 - i
		}
		word = word<<8 | uint64(data[i])
	}
	return word
}

// format returns the entry that data starts with: a float as its shortest decimal.
func (t dtype) format(data string) string {
	word := t.word(data)
	switch {
	case t.class == 'f' && t.size == 4:
		return strconv.FormatFloat(float64(math.Float32frombits(uint32(word))), 'g', -1, 32)
	case t.class == 'f':
		return strconv.FormatFloat(math.Float64frombits(word), 'g', -1, 64)
	case t.class == 'i':
		spare := 64 - 8*t.size // shifting there and back extends the sign
		return strconv.FormatInt(int64(word<<spare)>>spare, 10)
	}
	return strconv.FormatUint(word, 10)
}
