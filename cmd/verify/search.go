package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// searchFlags are the flags of every command that walks the faces.
type searchFlags struct {
	jobs       jobsFlag
	noSymmetry bool
	timeLimit  time.Duration
}

func (f *searchFlags) register(cmd *cobra.Command) {
	f.jobs.register(cmd)
	cmd.Flags().BoolVar(&f.noSymmetry, "no-symmetry", false, "visit every face, not one of each kind")
	cmd.Flags().Func("time-limit", "stop after `TIME`, such as 30s or 2h", func(text string) (err error) {
		if f.timeLimit, err = time.ParseDuration(text); err != nil || f.timeLimit <= 0 {
			return errors.New("expected a positive time with a unit, such as 30s or 2h")
		}
		return nil
	})
}

// start returns the context and options for a search. Call finish when the search
// returns, before printing anything.
func (f *searchFlags) start(cmd *cobra.Command) (ctx context.Context, options verify.Options, finish func()) {
	ctx, cancel := cmd.Context(), func() {}
	if f.timeLimit > 0 {
		ctx, cancel = context.WithTimeout(ctx, f.timeLimit)
	}
	options = verify.Options{Jobs: int(f.jobs), NoSymmetry: f.noSymmetry}
	line := progressLine{began: time.Now()}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		options.Progress = line.show
	}
	return ctx, options, func() {
		cancel()
		line.clear()
	}
}

// A jobsFlag is a number of cores, or 0 for all.
type jobsFlag int

func (j *jobsFlag) register(cmd *cobra.Command) {
	cmd.Flags().Func("jobs", "use `N` cores (default: all)", func(text string) error {
		const most = 4096
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 || n > most {
			return fmt.Errorf("expected a whole number from 1 to %d", most)
		}
		// The garbage collector should keep to the user's cores too.
		if *j = jobsFlag(n); n > 0 && n < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(n)
		}
		return nil
	})
}

// A progressLine is rewritten in place once a search has run for a second.
type progressLine struct {
	began time.Time
	shown bool
}

func (l *progressLine) show(p verify.Progress) {
	elapsed := time.Since(l.began)
	if elapsed < time.Second {
		return
	}
	l.shown = true
	seen := ""
	if p.Count > 0 {
		seen = fmt.Sprintf(", %d seen", p.Count)
	}
	fmt.Fprintf(os.Stderr, "\r\x1b[K%s: %s%s, best %s", elapsed.Truncate(time.Second), p.Phase, seen, rational.SqrtDecimal(p.UpperSquared, 6))
}

func (l *progressLine) clear() {
	if l.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}
