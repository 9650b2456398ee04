package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
)

// searchFlags are the flags of every command that walks the faces.
type searchFlags struct {
	jobs       jobsFlag
	noSymmetry bool
}

func (f *searchFlags) register(cmd *cobra.Command) {
	f.jobs.register(cmd)
	cmd.Flags().BoolVar(&f.noSymmetry, "no-symmetry", false, "visit every face, not one of each kind")
}

// start returns the context and options for a search. Call finish when the search
// returns.
func (f *searchFlags) start(cmd *cobra.Command) (ctx context.Context, options verify.Options, finish func()) {
	phase(cmd, "setting up")
	ctx, cancel := searchContext(cmd)
	options = verify.Options{Jobs: int(f.jobs), NoSymmetry: f.noSymmetry, Progress: progress.follow}
	return ctx, options, func() {
		cancel()
		phase(cmd, "finishing")
	}
}

// A jobsFlag is a number of cores, or 0 for all.
type jobsFlag int

func (j *jobsFlag) register(cmd *cobra.Command) {
	cmd.Flags().Func("jobs", "use `N` cores (default: all)", j.set)
}

func (j *jobsFlag) set(text string) error {
	const most = 4096
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > most {
		return fmt.Errorf("expected a whole number from 1 to %d", most)
	}
	*j = jobsFlag(n)
	// The garbage collector should keep to the user's cores too.
	if n > 0 && n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
	return nil
}
