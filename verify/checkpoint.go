package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"example.com/polycond/internal/atomicfile"
	"example.com/polycond/verify/internal/search"
)

// loadCheckpoint reads the checkpoint if there is one, and makes sure that it is
// for this job and can be replaced, before any work is spent.
func (j *job) loadCheckpoint() error {
	path := j.options.Checkpoint
	if path == "" {
		return nil
	}
	saved, err := j.readCheckpoint(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return fmt.Errorf("checkpoint %s: %w", path, err)
	default:
		j.resumed = saved
	}
	return atomicfile.Probe(path)
}

func (j *job) readCheckpoint(path string) (*search.Snapshot, error) {
	// Opening a pipe would block. If Stat fails, Open will say why.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathError.Err // the caller names the file
	}
	defer file.Close()
	saved, err := readRecord(file, kindCheckpoint)
	if err != nil {
		return nil, err
	}
	own := j.record(kindCheckpoint)
	if difference := saved.differenceFrom(own); difference != "" {
		return nil, fmt.Errorf("it is for %s", difference)
	}
	if saved.Shard != own.Shard {
		return nil, fmt.Errorf("it is for shard %s, not %s", saved.Shard, own.Shard)
	}
	return &saved.Snapshot, nil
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
	walking, abort := context.WithCancel(ctx)
	defer abort()
	saved := j.record(kindCheckpoint)
	var saveErr error
	save := func() {
		if saveErr != nil {
			return
		}
		saved.Snapshot = j.search.Snapshot()
		saveErr = atomicfile.Write(path, saved.write)
		if saveErr != nil {
			abort()
		}
	}
	began := time.Now()
	stopSaving := repeat(func() time.Duration {
		start := time.Now()
		save()
		return pauseBetweenSaves(time.Since(began), time.Since(start))
	})
	walkErr := j.search.Walk(walking, j.shard.Index, j.shard.Count)
	stopSaving()
	save()
	return cmp.Or(saveErr, walkErr)
}

// pauseBetweenSaves is a tenth of the walk so far, between 50 milliseconds and ten seconds.
// But saving never takes more than a tenth of the time.
func pauseBetweenSaves(walked, lastSave time.Duration) time.Duration {
	return max(min(walked/10, 10*time.Second), 50*time.Millisecond, 10*lastSave)
}
