package verify

import (
	"context"
)

type comparison struct{}

func (j *rateJob) compare(context.Context) error                { return nil }
func (j *rateJob) compareByWalk(context.Context, float64) error { return nil }

func (*comparison) encode(any) {}
