package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"example.com/polycond/internal/atomicfile"
)

// probeOutputs refuses, before the work starts, an output that cannot be written
// or that would replace an input or another output. Empty paths are skipped.
func probeOutputs(inputs []string, outputs ...string) error {
	for i, output := range outputs {
		if output == "" {
			continue
		}
		if output == "-" {
			return errors.New("an output must be a file; - stands only for standard input")
		}
		for _, other := range append(outputs[:i:i], inputs...) {
			if sameFile(output, other) {
				return fmt.Errorf("cannot write %s: this command also uses that file for something else", output)
			}
		}
		if err := atomicfile.Probe(output); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return b != "" && filepath.Clean(a) == filepath.Clean(b)
	}
	return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// writeFile replaces path atomically, gzipped when its name ends in .gz.
func writeFile(path string, fill func(io.Writer) error) error {
	watchdog.dismiss()
	if !strings.HasSuffix(path, ".gz") {
		return atomicfile.Write(path, fill)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if err != nil {
			return err
		}
		return errors.Join(fill(zipped), zipped.Close())
	})
}
