package textfile

import (
	"context"
	"errors"
	"os"
	"testing"
)

func TestLoadEndsWithItsContextThoughAPipeStaysSilent(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	stdin := os.Stdin
	os.Stdin = reader
	defer func() { os.Stdin = stdin }()

	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		// This is more than a pipe holds, so the write returns only once Load is reading.
		_, _ = writer.Write(make([]byte, 2<<20)) // an error would leave Load blocked all the same
		cancel()
	}()
	if _, err := Load(ctx, "-"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
