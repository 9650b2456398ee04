package main

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"verify": patientMain, "verify-as-shipped": main, "verify-stopped": stoppedMain})
}

// patientMain is main for tests whose outcome must not depend on the machine's load.
func patientMain() {
	leastReadingTime = time.Minute
	windDownTime = time.Minute
	main()
}

// stoppedMain is main with a SIGTERM as the phase begins that POLYCOND_STOP_IN names.
// The watchdog is off, so only a command that watches its context comes to an end.
func stoppedMain() {
	windDownTime = time.Hour
	var once sync.Once
	progress.observe = func(text string) {
		if strings.HasPrefix(text, os.Getenv("POLYCOND_STOP_IN")) {
			once.Do(terminateSelf)
		}
	}
	main()
}

func terminateSelf() {
	delivered := make(chan os.Signal, 1)
	signal.Notify(delivered, syscall.SIGTERM)
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(syscall.SIGTERM) == nil {
		<-delivered
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			root, err := filepath.Abs("../..")
			env.Setenv("REPOSITORY", root)
			return err
		},
	})
}

// exits implements "exits N program args...", which demands one exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
