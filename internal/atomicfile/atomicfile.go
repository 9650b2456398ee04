// Package atomicfile replaces files so that a crash or a failed write leaves
// either the old content or the new, never a mixture.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. A device or a pipe
// cannot be replaced, so it is written in place. Errors name path.
func Write(path string, fill func(io.Writer) error) error {
	target, info := resolve(path)
	if info != nil && !info.Mode().IsRegular() {
		return describe(path, writeInPlace(path, fill))
	}
	return describe(path, replace(target, info, fill))
}

// Probe reports whether Write could create path, without changing it. Call it
// before long work whose result goes there.
func Probe(path string) error {
	target, info := resolve(path)
	_, err := os.Lstat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return describe(path, err)
	case info != nil && info.IsDir():
		return describe(path, errors.New("it is a folder"))
	case info != nil && !info.Mode().IsRegular():
		return nil
	}
	file, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// resolve follows links, so that the link survives and its target is replaced.
// The info is nil when nothing is there yet.
func resolve(path string) (string, fs.FileInfo) {
	info, err := os.Stat(path)
	if err != nil { // any cause but absence comes up again in the write
		return path, nil
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil { // as for /dev/stdout, whose link leads to no file
		return path, info
	}
	return target, info
}

func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), ".polycond-"+rand.Text()[:10]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func replace(path string, old fs.FileInfo, fill func(io.Writer) error) error {
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	err = buffered(file, fill)
	if err == nil {
		err = file.Sync()
	}
	err = errors.Join(err, file.Close())
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// describe names the user's path in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
