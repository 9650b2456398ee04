// Package textfile turns a file into text, whatever its encoding and compression,
// and gives the readers of that text their errors and notes.
package textfile

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
)

// Limits on one file.
const (
	MaxBytes = 64 << 20 // before and after gunzip
	MaxLines = 2_000_000
)

// Name returns what messages call the input at path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Read is [Load] and then [Decode]. Its errors name the file.
func Read(ctx context.Context, path string) (string, error) {
	content, err := Load(ctx, path)
	if err != nil {
		return "", InFile(Name(path), err)
	}
	text, err := Decode(content)
	if err != nil {
		return "", InFile(Name(path), err)
	}
	return text, nil
}

// Load returns the bytes of a file, or of standard input for "-", gunzipped if need
// be. It returns when ctx ends, even from a pipe that stays silent.
func Load(ctx context.Context, path string) (string, error) {
	stdin := os.Stdin
	content, err := Await(ctx, func() (string, error) { return load(path, stdin) })
	return content, withoutPath(err)
}

// Await returns the result of work that cannot be interrupted, or ctx's error as soon
// as ctx ends. The work is then left to finish alone, so it must share nothing that
// the caller may change.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result: result, err: err}
	}()
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case o := <-done:
		return o.result, o.err
	}
}

func load(path string, stdin *os.File) (string, error) {
	file := stdin
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return "", err
		}
		defer opened.Close()
		file = opened
	}
	var size int64 // only a hint, which a pipe does not give
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	content, err := readLimited(file, size, MaxBytes)
	if err != nil {
		return "", err
	}
	return Gunzip(content, MaxBytes)
}

// Gunzip decompresses content, and refuses a result of more than limit bytes.
// Content that is not gzipped is returned as it is.
func Gunzip(content string, limit int64) (string, error) {
	if !strings.HasPrefix(content, gzipMagic) {
		return content, nil
	}
	unzipper, err := gzip.NewReader(strings.NewReader(content))
	if err != nil {
		return "", fmt.Errorf("cannot gunzip: %w", err)
	}
	unzipped, err := readLimited(unzipper, 0, limit)
	if err != nil {
		return "", fmt.Errorf("cannot gunzip: %w", err)
	}
	return unzipped, nil
}

const gzipMagic = "\x1f\x8b"

// readLimited takes the size that r is expected to have, or 0.
func readLimited(r io.Reader, expected, limit int64) (string, error) {
	tooLong := fmt.Errorf("the content is past the limit of %d MiB", limit>>20)
	if expected > limit {
		return "", tooLong
	}
	var content strings.Builder
	content.Grow(int(max(expected, 0)))
	size, err := io.Copy(&content, io.LimitReader(r, limit+1))
	if size > limit {
		return "", tooLong
	}
	return content.String(), err
}

// withoutPath drops the name from an error of package os, as [InFile] adds it.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// A Line is a line of text with its number, counted from 1.
type Line struct {
	Number int
	Text   string
}

// Lines yields the lines of text that are not blank, each after its number.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(text, "\n") {
			number++
			if strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

// Head returns the first lines of text that are not blank, trimmed and cut to a
// length that is enough to recognise a format by.
func Head(text string) []Line {
	const (
		lines  = 200
		length = 4096
	)
	var head []Line
	for number, line := range Lines(text) {
		line = strings.TrimSpace(line)
		head = append(head, Line{Number: number, Text: line[:min(len(line), length)]})
		if len(head) == lines {
			break
		}
	}
	return head
}

// FirstWord returns the first word of a line, or "".
func FirstWord(line string) string {
	for word := range strings.FieldsSeq(line) {
		return word
	}
	return ""
}

// StartsWithAny reports whether the first character of text is among the given ones.
func StartsWithAny(text, characters string) bool {
	for _, first := range text {
		return strings.ContainsRune(characters, first)
	}
	return false
}
