package atomfile

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Name returns what messages call the input at path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Text returns the content of a file, or of standard input for "-": gunzipped if
// need be, in UTF-8 with no byte-order mark, and with "\n" ending every line.
func Text(path string) (string, error) {
	content, err := load(path)
	if err != nil {
		return "", inFile(Name(path), err)
	}
	text, err := decode(content)
	if err != nil {
		return "", inFile(Name(path), err)
	}
	return text, nil
}

// load returns the bytes at path, gunzipped if need be.
func load(path string) (string, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return "", withoutPath(err)
		}
		defer file.Close()
	}
	var size int64
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	content, err := readLimited(file, size)
	if err != nil {
		return "", withoutPath(err)
	}
	return gunzip(content)
}

func gunzip(content string) (string, error) {
	if !strings.HasPrefix(content, "\x1f\x8b") {
		return content, nil
	}
	unzipped, err := gzip.NewReader(strings.NewReader(content))
	if err == nil {
		content, err = readLimited(unzipped, 0)
	}
	if err != nil {
		return "", fmt.Errorf("cannot gunzip: %w", err)
	}
	return content, nil
}

// readLimited takes the size that r is expected to have, or 0.
func readLimited(r io.Reader, size int64) (content string, err error) {
	if size <= maxBytes {
		var buffer strings.Builder
		buffer.Grow(int(max(size, 0)))
		size, err = io.Copy(&buffer, io.LimitReader(r, maxBytes+1))
		content = buffer.String()
	}
	if size > maxBytes {
		return "", fmt.Errorf("the content is past the limit of %d MiB", maxBytes>>20)
	}
	return content, err
}

// withoutPath drops the name from an error of package os, as inFile adds it.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

func decode(content string) (string, error) {
	if err := refuseBinary(content); err != nil {
		return "", err
	}
	if code := encodingOf(content); code != nil {
		var err error
		if content, err = readLimited(code.NewDecoder().Reader(strings.NewReader(content)), 0); err != nil {
			return "", fmt.Errorf("cannot decode the text: %w", err)
		}
	}
	// Old DOS programs end a file with Ctrl-Z, and concatenation leaves marks in the middle.
	text := strings.TrimRight(content, "\x1a\x00")
	if strings.Contains(text, "\x00") {
		return "", errors.New("this is not a text file")
	}
	if max(strings.Count(text, "\n"), strings.Count(text, "\r")) > maxLines {
		return "", fmt.Errorf("the text is past the limit of %d lines", maxLines)
	}
	text = strings.ReplaceAll(text, "\ufeff", "")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return withoutFence(strings.ReplaceAll(text, "\r", "\n")), nil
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
		{"\x1f\x8b", "gzipped twice; gunzip it first"},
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

// numberedLines yields the lines of text that are not blank, counted from 1.
func numberedLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			if number++; strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}
