package textfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns content in UTF-8, with no byte-order mark and with "\n" ending every line.
func Decode(content string) (string, error) {
	if err := refuseBinary(content); err != nil {
		return "", err
	}
	if code := encodingOf(content); code != nil {
		decoded, err := readLimited(code.NewDecoder().Reader(strings.NewReader(content)), 0, MaxBytes)
		if err != nil {
			return "", fmt.Errorf("cannot decode the text: %w", err)
		}
		content = decoded
	}
	text := strings.TrimRight(content, "\x1a\x00") // old DOS programs end a file with Ctrl-Z
	if strings.Contains(text, "\x00") {
		return "", errors.New("this is not a text file")
	}
	if max(strings.Count(text, "\n"), strings.Count(text, "\r")) > MaxLines {
		return "", fmt.Errorf("the text is past the limit of %d lines", MaxLines)
	}
	text = strings.ReplaceAll(text, "\ufeff", "") // concatenation leaves marks in the middle
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	return withoutFence(withoutColours(text)), nil
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")

// withoutColours removes the escape codes from text that was printed for a terminal.
func withoutColours(text string) string {
	if !strings.Contains(text, "\x1b[") {
		return text
	}
	return colourCode.ReplaceAllLiteralString(text, "")
}

// withoutFence blanks the ``` lines round text that was copied from Markdown.
func withoutFence(text string) string {
	inner, closed := strings.CutSuffix(strings.TrimRight(text, " \n"), "\n```")
	if at := strings.IndexByte(inner, '\n'); closed && at >= 0 && strings.HasPrefix(inner, "```") {
		return inner[at:]
	}
	return text
}

// encodingOf returns nil for UTF-8. Any other 8-bit text is taken for
// Windows-1252: the code pages agree on digits, and differ only in labels.
func encodingOf(content string) encoding.Encoding {
	head := content[:min(len(content), 256)]
	var zeros [2]int // at even and at odd offsets
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), zeros[0] == 0 && zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff"), zeros[1] == 0 && zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.ValidString(content):
		return charmap.Windows1252
	}
	return nil
}

// refuseBinary names the binary formats that people try, with the way out.
func refuseBinary(content string) error {
	for _, format := range [...]struct{ magic, advice string }{
		{"PK\x03\x04", "a zip archive (.xlsx, .ods or .npz); save the sheet as CSV, or the array with numpy.save"},
		{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
		{"MATLAB 5.0 MAT", "a MATLAB .mat file; write the matrix with writematrix"},
		{"MATLAB 7.3 MAT", "a MATLAB .mat file; write the matrix with writematrix"},
		{"Octave-1-", "a binary Octave file; write the matrix with save -text"},
		{"\x89HDF", "an HDF5 file; write the matrix as CSV or .npy"},
		{"\x93NUMPY", "a NumPy array, where text is expected"},
		{gzipMagic, "gzipped twice; gunzip it first"},
		{"BZh9", "compressed with bzip2; decompress it first"},
		{"\xfd7zXZ", "compressed with xz; decompress it first"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it first"},
	} {
		if strings.HasPrefix(content, format.magic) {
			return errors.New("this is " + format.advice)
		}
	}
	return nil
}
