package cert_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync/atomic"
	"testing"

	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// A fuse is a context that ends when it has been asked a number of times.
type fuse struct {
	context.Context
	blow context.CancelFunc
	left atomic.Int64
}

func (f *fuse) tick() {
	if f.left.Add(-1) < 0 {
		f.blow()
	}
}

func (f *fuse) Err() error {
	f.tick()
	return f.Context.Err()
}

// The work itself must end with the context's error wherever it is stopped, and never with
// a verdict on what it has not seen.
func TestCheckStopsInEveryPhase(t *testing.T) {
	for name, text := range releasedCertificates(t) {
		c := must(cert.Read(bytes.NewReader(text)))
		if c.Kind != cert.KindPhi {
			continue
		}
		for asks := int64(0); ; asks += 1 + asks/16 {
			ctx, cancel := context.WithCancel(t.Context())
			f := &fuse{Context: ctx, blow: cancel}
			f.left.Store(asks)
			err := cert.CheckObserving(f, c, cert.Shard{Index: 0, Count: 1}, 1, func([]int32) { f.tick() })
			stopped := ctx.Err() != nil
			cancel()
			if !stopped && err == nil {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, stopped after %d steps: got %v", name, asks, err)
			}
		}
	}
}

func TestReadingStops(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cert.ReadContext(ctx, silent, cert.MaxBytes); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestBuildingACertificateStops(t *testing.T) {
	result := must(verify.Phi(t.Context(), fivePoints(), verify.Options{}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := result.CertificateContext(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
