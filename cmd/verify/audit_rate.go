package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/spf13/cobra"

	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

// An envelopeRate is the rate behind a linear envelope, or the reason that there is none.
type envelopeRate struct {
	guarantee *verify.Guarantee
	whyNone   string
	stop      error // what cut the search short, if anything did
}

func (r envelopeRate) value() *big.Rat {
	if r.guarantee == nil {
		return nil
	}
	return r.guarantee.Rate
}

func hasLinearEnvelope(options verify.AuditOptions) bool {
	return !options.AnyStepLength && !options.Lazy && options.Method != verify.Classic && options.Method != verify.Pairwise
}

// findEnvelopeRate finds the rate of away steps, from which an audit derives the others. It
// settles for a bound on Φ unless the exact value is cheap, and leaves half of any time limit
// to the checks that need no rate.
func findEnvelopeRate(cmd *cobra.Command, flags *searchFlags, file *problemfile.File) (envelopeRate, error) {
	ctx, search, finish := flags.start(cmd)
	defer finish()
	if deadline, isLimited := ctx.Deadline(); isLimited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	guarantee, err := verify.Rate(ctx, file.Problem, verify.RateOptions{Search: search, Quick: true})
	switch {
	case err == nil:
		return envelopeRate{guarantee: guarantee}, nil
	case ctx.Err() != nil:
		return envelopeRate{guarantee: guarantee, whyNone: "the time limit came before the rate", stop: ctx.Err()}, nil
	case errors.Is(err, verify.ErrNoRate):
		return envelopeRate{whyNone: err.Error()}, nil
	}
	return envelopeRate{}, fmt.Errorf("%s: %w", file.Name, err)
}
