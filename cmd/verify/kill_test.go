//go:build unix

package main

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// The moments vary from run to run, and nothing that is asserted depends on them.
func TestKilledRunsResumeToTheSameCertificate(t *testing.T) {
	folder := t.TempDir()
	phi := func(flags ...string) *exec.Cmd {
		cmd := exec.Command("verify", append([]string{"phi", "simplex:17", "--no-symmetry", "--jobs", "1"}, flags...)...)
		cmd.Dir = folder
		return cmd
	}
	start := time.Now()
	if output, err := phi("--cert", "direct.json").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	whole := time.Since(start)
	for range 20 {
		var output bytes.Buffer
		cmd := phi("--cert", "resumed.json", "--checkpoint", "checkpoint.json")
		cmd.Stderr = &output
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		timer := time.AfterFunc(rand.N(whole/2), func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait() // the status is read below
		if timer.Stop(); cmd.ProcessState.ExitCode() > 0 {
			t.Fatalf("a resumed run failed: %s", &output)
		}
	}
	if output, err := phi("--cert", "resumed.json", "--checkpoint", "checkpoint.json").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	direct, directErr := os.ReadFile(filepath.Join(folder, "direct.json"))
	resumed, resumedErr := os.ReadFile(filepath.Join(folder, "resumed.json"))
	if err := errors.Join(directErr, resumedErr); err != nil || !bytes.Equal(direct, resumed) {
		t.Errorf("the certificates differ (%v)", err)
	}
}

func TestSignalsStopARunWithCertifiedBounds(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		folder := t.TempDir()
		checkpoint, certificate := filepath.Join(folder, "checkpoint.json"), filepath.Join(folder, "bounds.json")
		cmd := exec.CommandContext(t.Context(), "verify", "phi", "simplex:50", "--no-symmetry", "--checkpoint", checkpoint, "--cert", certificate)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		// The first checkpoint shows that the walk has begun.
		for _, err := os.Stat(checkpoint); err != nil; _, err = os.Stat(checkpoint) {
			time.Sleep(10 * time.Millisecond)
		}
		if err := errors.Join(cmd.Process.Signal(signal), cmd.Wait()); cmd.ProcessState.ExitCode() != int(exitStopped) {
			t.Fatalf("after %v: %v", signal, err)
		}
		output, err := exec.Command("verify", "check", certificate).CombinedOutput()
		if err != nil || bytes.Contains(output, []byte(" 0 ≤")) {
			t.Errorf("want a positive lower bound that checks, got %v: %s", err, output)
		}
	}
}
