package cert

import (
	"context"
	"fmt"
	"runtime"
	"slices"
)

// A Rejection says which condition of the specification a certificate fails.
type Rejection struct {
	Condition string // its label in the specification, such as "D4"
	Reason    string
}

func (r *Rejection) Error() string {
	return fmt.Sprintf("condition %s fails: %s", r.Condition, r.Reason)
}

func reject(condition, format string, args ...any) error {
	return &Rejection{Condition: condition, Reason: fmt.Sprintf(format, args...)}
}

// A Claim is what an accepted certificate proves.
type Claim struct {
	Statement   string
	Assumptions []string // asserted by the certificate's author, and not proved
}

// Options tune a check. They never change its outcome.
type Options struct {
	Jobs int // goroutines to use; 0 means one per core
}

// Check returns the claim that c proves. The error is a [*Rejection] when c does not
// prove it, and wraps [ErrTooLarge] when c is past a limit.
//
// If ctx ends, Check returns its error at once. A long step of exact arithmetic may
// then still be reading c for a while, so do not change c afterwards.
func Check(ctx context.Context, c *Certificate, options Options) (Claim, error) {
	return checkShare(ctx, c, options, Shard{Index: 0, Count: 1})
}

// checkShare returns the claim that c proves if all the other shards pass too.
func checkShare(ctx context.Context, c *Certificate, options Options, shard Shard) (Claim, error) {
	work := workload{jobs: options.Jobs, shard: shard}
	if work.jobs <= 0 {
		work.jobs = runtime.GOMAXPROCS(0)
	}
	return untilDone(ctx, func() (Claim, error) { return check(ctx, c, work) })
}

func check(ctx context.Context, c *Certificate, work workload) (Claim, error) {
	if err := checkEnvelope(c); err != nil {
		return Claim{}, err
	}
	if err := checkDenominators(slices.Concat(c.Metric, c.Atoms)); err != nil {
		return Claim{}, err
	}
	switch c.Kind {
	case KindLP:
		return checkLP(ctx, c)
	case KindRate:
		return checkRate(ctx, c, work)
	default:
		return checkPhi(ctx, c, work)
	}
}

// checkEnvelope is condition G1. A field that no check reads could mislead a
// person who reads the file, so each kind allows only its own.
func checkEnvelope(c *Certificate) error {
	switch {
	case c != nil && c.Kind == KindPart:
		return reject("G1", "this is one shard's part, which alone proves nothing; merge the parts first")
	case c == nil || c.Format != Format:
		return reject("G1", "the format is not %q", Format)
	case c.Version < Version || c.Version > LatestVersion:
		return reject("G1", "version %d is unknown; this checker reads versions %d to %d", c.Version, Version, LatestVersion)
	case c.Version < c.RequiredVersion():
		return reject("G1", "it states version %d, but has keys of version %d", c.Version, c.RequiredVersion())
	case c.Kind != KindPhi && c.Kind != KindBounds && c.Kind != KindLP && c.Kind != KindRate:
		return reject("G1", "the kind %q is unknown", c.Kind)
	}
	distance := c.Kind == KindPhi || c.Kind == KindBounds
	for _, field := range []struct {
		name             string
		present, allowed bool
	}{
		{"phi_squared", c.PhiSquared != "", c.Kind == KindPhi && c.Point == nil},
		{"local_phi_squared", c.LocalPhiSquared != "", c.Kind == KindPhi && c.Point != nil},
		{"lower_squared or upper_squared", c.LowerSquared != "" || c.UpperSquared != "", c.Kind == KindBounds},
		{"metric or point", c.Metric != nil || c.Point != nil, distance},
		{"atoms or proof", len(c.Atoms) > 0 || c.Proof != nil, c.Kind != KindLP},
		{"shape or rule", c.Shape != nil || c.Rule != nil, c.Kind != KindLP},
		{"a shape beside the atoms", c.Shape != nil && len(c.Atoms) > 0, false},
		{"a linear program", c.LPClaim != nil, c.Kind == KindLP},
		{"a rate", c.RateClaim != nil, c.Kind == KindRate},
	} {
		if field.present && !field.allowed {
			return reject("G1", "%s has no place in this %q certificate", field.name, c.Kind)
		}
	}
	return nil
}
