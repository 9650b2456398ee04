package main

import (
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
)

// How long a command may go on after a stop. These are variables so that tests which
// are not about stopping can wait as long as a busy machine needs.
var (
	// leastReadingTime lets even the shortest limit read a small input, and so end
	// with bounds. Only a search is held to a shorter limit.
	leastReadingTime = 250 * time.Millisecond

	// windDownTime is what a stopped command has for coming to its result.
	windDownTime = 1500 * time.Millisecond
)

// A timeLimitFlag is the value of --time-limit, or 0 if there is none.
type timeLimitFlag time.Duration

func (f *timeLimitFlag) Type() string   { return "TIME" }
func (f *timeLimitFlag) String() string { return "" }

func (f *timeLimitFlag) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return errors.New("expected a positive time with a unit, such as 30s or 2h")
	}
	*f = timeLimitFlag(limit)
	return nil
}

// deadlineKey finds, in a command's context, the moment at which the limit is reached.
type deadlineKey struct{}

// armStop makes the command's context end at the time limit as it does at a signal,
// and sets the watchdog on it.
func armStop(cmd *cobra.Command, limit time.Duration) {
	ctx := cmd.Context()
	if limit > 0 {
		ctx = context.WithValue(ctx, deadlineKey{}, time.Now().Add(limit))
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit, leastReadingTime))
		cobra.OnFinalize(cancel)
	}
	cmd.SetContext(ctx)
	context.AfterFunc(ctx, func() {
		time.Sleep(windDownTime)
		watchdog.endProcess(cmd)
	})
}

// searchContext is the command's context, held to the time limit however short it is.
func searchContext(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	if deadline, limited := cmd.Context().Value(deadlineKey{}).(time.Time); limited {
		return context.WithDeadline(cmd.Context(), deadline)
	}
	return context.WithCancel(cmd.Context())
}

// The watchdog ends a stopped command that is caught where no context is watched: in
// a read that blocks, or in one vast multiplication.
var watchdog processWatchdog

type processWatchdog struct {
	mutex     sync.Mutex
	dismissed bool
}

// dismiss says that the command has a result and is writing it. That is never cut
// short, as the result may have taken hours.
func (w *processWatchdog) dismiss() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.dismissed = true
}

// endProcess keeps the lock until the exit, so that no result is printed after it.
func (w *processWatchdog) endProcess(cmd *cobra.Command) {
	w.mutex.Lock()
	if w.dismissed {
		w.mutex.Unlock()
		return
	}
	os.Exit(int(reportStop(cmd)))
}

// reportStop says that there is no result.
func reportStop(cmd *cobra.Command) exitStatus {
	cmd.PrintErrln("verify: stopped before there was a result")
	if wantsJSON(cmd) {
		cmd.Println(`{"stopped":true}`)
	}
	return exitStopped
}
