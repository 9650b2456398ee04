package parallel

import (
	"context"
	"time"
)

// WithGrace returns a context that ends a little after ctx does, so that even a run
// that is stopped at once usually has bounds to show.
func WithGrace(ctx context.Context) (patient context.Context, release func()) {
	const grace = 700 * time.Millisecond
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return patient, func() {
		stop()
		cancel()
	}
}
