//go:build linux

// Hull measures what the solver does before the walk, and prints Markdown tables for
// docs/performance.md.
//
//	go run ./bench/hull [-released PROGRAM] [-systems PATH,...] [SECTION...]
//
// Run it from the repository's root, on an idle machine. Every run has one core.
//
//	huge     peak memory, and the upper bound of a run stopped at a tenth of its time
//	speed    verify phi --walk beside the first release; needs -released
//	systems  verify faces --no-count beside lrs and Normaliz; needs -systems, and the
//	         Debian packages lrslib and normaliz
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"example.com/polycond/bench/internal/harness"
)

type bench struct {
	*harness.Harness
	released string   // the first release's verify, or ""
	systems  []string // .ine files, and folders of them
}

func main() {
	log.SetFlags(0)
	released := flag.String("released", "", "compare with the first release's verify, at `PROGRAM`")
	systems := flag.String("systems", "", "the .ine files and folders in `PATH,...`")
	runs := flag.Int("runs", 3, "report the fastest of `N` runs, where they are short")
	flag.Parse()
	err := harness.With(max(*runs, 1), func(h *harness.Harness) error {
		b := bench{Harness: h, released: *released}
		if *systems != "" {
			b.systems = strings.Split(*systems, ",")
		}
		return b.run(flag.Args())
	})
	if err != nil {
		log.Fatal(err)
	}
}

func (b bench) run(wanted []string) error {
	for _, section := range []struct {
		name       string
		isPossible bool
		print      func() error
	}{
		{"systems", b.systems != nil, b.compareSystems},
		{"speed", b.released != "", b.compareSpeed},
		{"huge", true, b.measureHuge},
	} {
		if len(wanted) > 0 && !slices.Contains(wanted, section.name) {
			continue
		}
		fmt.Printf("\n## %s\n", section.name)
		if !section.isPossible {
			fmt.Println("\nLeft out, as its flag is not given.")
		} else if err := section.print(); err != nil {
			return err
		}
	}
	return nil
}

// The exit statuses of verify, and of timeout, that are outcomes here.
const (
	exitRefused  = 2
	exitStopped  = 3
	exitTimedOut = 124
)

func hasStatus(err error, status int) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && exit.ExitCode() == status
}

func nameOf(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
