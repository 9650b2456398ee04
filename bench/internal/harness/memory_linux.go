package harness

import "syscall"

// Megabytes returns the run's peak resident memory, or 0 if it never started.
func (r Run) Megabytes() int64 {
	if r.State == nil {
		return 0
	}
	return int64(r.State.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6 //nolint:unconvert // Maxrss has 32 bits on some machines
}
