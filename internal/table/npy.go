package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
)

const npyMagic = "\x93NUMPY"

// IsNpy reports whether content is in NumPy's binary format.
func IsNpy(content string) bool { return strings.HasPrefix(content, npyMagic) }

// ParseNpy reads NumPy's binary format: the magic, a version, the length of a
// header, the header as a Python dict, and the raw entries.
func ParseNpy(content string) (*Grid, error) {
	header, data, err := splitNpy([]byte(strings.TrimPrefix(content, npyMagic)))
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
	rowStride, columnStride := columns, 1
	switch npyField(header, "fortran_order", ",}") {
	case "True":
		rowStride, columnStride = 1, rows
	case "False":
	default:
		return nil, errNpyHeader
	}
	g := &Grid{Rows: make([]Row, rows)}
	if kind.class == 'f' {
		g.FloatBits = 8 * kind.size
	}
	for i := range g.Rows {
		g.Rows[i].Cells = make([]string, columns)
		for j := range columns {
			cell := kind.format(data[(i*rowStride+j*columnStride)*kind.size:])
			if !numeral.IsPlain(cell) {
				return nil, fmt.Errorf("row %d, entry %d: %w", i+1, j+1, NotANumber(cell))
			}
			g.Rows[i].Cells[j] = cell
		}
	}
	return g, nil
}

var errNpyHeader = errors.New("the .npy header is damaged")

func splitNpy(content []byte) (header string, data []byte, err error) {
	if len(content) < 6 {
		return "", nil, errNpyHeader
	}
	var length uint32
	switch major := content[0]; major {
	case 1:
		length, content = uint32(binary.LittleEndian.Uint16(content[2:])), content[4:]
	case 2, 3:
		length, content = binary.LittleEndian.Uint32(content[2:]), content[6:]
	default:
		return "", nil, fmt.Errorf("version %d of the .npy format is not supported", major)
	}
	if int64(length) > int64(len(content)) {
		return "", nil, errNpyHeader
	}
	return strings.ReplaceAll(string(content[:length]), `"`, "'"), content[length:], nil
}

// npyField returns the text of a value in the header, up to one of the given characters.
func npyField(header, key, stops string) string {
	_, rest, _ := strings.Cut(header, "'"+key+"'")
	_, rest, _ = strings.Cut(rest, ":")
	return strings.Trim(rest[:max(0, strings.IndexAny(rest, stops))], " '")
}

func parseShape(text string) (rows, columns int, err error) {
	text, ok := strings.CutPrefix(text, "(")
	if !ok {
		return 0, 0, errNpyHeader
	}
	if strings.Count(strings.TrimSuffix(text, ","), ",") > 1 || text == "" {
		return 0, 0, fmt.Errorf("the array has shape %s, but a matrix has two axes", excerpt.Quote("("+text+")"))
	}
	rows, columns = 1, 1
	for axis := range strings.SplitSeq(strings.TrimSuffix(text, ","), ",") {
		length, err := strconv.ParseUint(strings.Trim(axis, " L"), 10, 64) // Python 2 writes 3L
		switch {
		case err != nil:
			return 0, 0, errNpyHeader
		case length == 0:
			return 0, 0, ErrNoNumbers
		case length > uint64(MaxEntries/columns):
			return 0, 0, fmt.Errorf("an array of shape %s is past the limit of %d entries", excerpt.Quote("("+text+")"), MaxEntries)
		}
		rows, columns = columns, int(length)
	}
	return rows, columns, nil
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
			return dtype{text[0] == '>', code[0], int(code[1] - '0')}, nil
		}
	case "O":
		return dtype{}, errors.New("the array holds pickled Python objects; write fractions as text, with numpy.savetxt and fmt='%s'")
	}
	return dtype{}, fmt.Errorf("the array has dtype %s; only integers, float32 and float64 are read", excerpt.Quote(text))
}

// format returns the entry that data starts with: a float as its shortest decimal.
func (t dtype) format(data []byte) string {
	var word uint64
	for i := range t.size {
		if !t.bigEndian {
			i = t.size - 1 - i
		}
		word = word<<8 | uint64(data[i])
	}
	switch {
	case t.class == 'f' && t.size == 4:
		return strconv.FormatFloat(float64(math.Float32frombits(uint32(word))), 'g', -1, 32)
	case t.class == 'f':
		return strconv.FormatFloat(math.Float64frombits(word), 'g', -1, 64)
	case t.class == 'i':
		spare := 64 - 8*t.size
		return strconv.FormatInt(int64(word<<spare)>>spare, 10)
	}
	return strconv.FormatUint(word, 10)
}
