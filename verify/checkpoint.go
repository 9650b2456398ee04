package verify

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"example.com/polycond/internal/atomicfile"
)

// loadCheckpoint reads the checkpoint if there is one, and makes sure that it is
// for this job and can be replaced, before any work is spent.
func (j *job) loadCheckpoint() error {
	path := j.options.Checkpoint
	if path == "" {
		return nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("checkpoint %s: it is not a regular file", path)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return atomicfile.Probe(path)
	} else if err != nil {
		return fmt.Errorf("checkpoint: %w", err)
	}
	defer file.Close()
	saved, err := readRecord(file, kindCheckpoint)
	if err != nil {
		return fmt.Errorf("checkpoint %s: %w", path, err)
	}
	own := j.record(kindCheckpoint)
	if difference := saved.differenceFrom(own); difference != "" {
		return fmt.Errorf("checkpoint %s: it is for %s", path, difference)
	}
	if saved.Shard != own.Shard {
		return fmt.Errorf("checkpoint %s: it is for shard %s, not %s", path, saved.Shard, own.Shard)
	}
	j.resumed = &saved.Snapshot
	return atomicfile.Probe(path)
}

// walkWithCheckpoint resumes the walk, and saves it as it goes and when it ends. A
// failed save ends the walk, since the user counts on being able to resume.
func (j *job) walkWithCheckpoint(ctx context.Context) error {
	path := j.options.Checkpoint
	if j.resumed != nil {
		if err := j.search.Restore(ctx, *j.resumed); err != nil {
			return fmt.Errorf("checkpoint %s: %w", path, err)
		}
	}
	saved := j.record(kindCheckpoint)
	save := func() error {
		saved.Snapshot = j.search.Snapshot()
		return atomicfile.Write(path, saved.write)
	}
	walking, abort := context.WithCancel(ctx)
	defer abort()
	var saveErr error
	began := time.Now()
	stopSaving := repeat(func() time.Duration {
		start := time.Now()
		if saveErr == nil {
			saveErr = save()
		}
		if saveErr != nil {
			abort()
		}
		// Save often at first, then every ten seconds, and never for more than a
		// tenth of the time.
		return max(min(time.Since(began)/10, 10*time.Second), 50*time.Millisecond, 10*time.Since(start))
	})
	err := j.search.Walk(walking, j.shard.Index, j.shard.Count)
	if stopSaving(); saveErr != nil {
		return saveErr
	}
	if saveErr = save(); saveErr != nil {
		return saveErr
	}
	return err
}
