// Verify computes the facial distance of a polytope and its relatives in exact
// arithmetic, and checks certificates of the results. See docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/family"
	"example.com/polycond/verify/cert"
)

// An exitStatus ends a command that has already printed its outcome.
type exitStatus int

const (
	exitRefuted  exitStatus = 1 // a false claim, a rejected certificate, a trace in violation
	exitBadInput exitStatus = 2 // also the status of every other error
	exitStopped  exitStatus = 3 // a time limit or a signal
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // a second Ctrl-C kills at once
	os.Exit(int(statusOf(newRootCommand().ExecuteContextC(ctx))))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "verify",
		Short: "Exact facial distances and Frank-Wolfe rates, with certificates",
		Long: `Compute the facial distance (pyramidal width) of a polytope and its relatives in exact
arithmetic, certify Frank-Wolfe rates, and check the certificates.

Exit status: 0 proved or done; 1 a false claim, a rejected certificate or a trace in
violation; 2 bad usage or input; 3 stopped early, with what is known so far.`,
		Example: `  verify phi cube:6 --cert phi.json
  verify check phi.json`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	var timeLimit timeLimitFlag
	root.PersistentFlags().Bool("json", false, "print one JSON object")
	root.PersistentFlags().Var(&timeLimit, "time-limit", "stop after `TIME`, such as 30s or 2h")
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		armStop(cmd, time.Duration(timeLimit))
		showProgress(cmd, args)
		return checkEmptyValues(cmd)
	}
	root.SetOut(os.Stdout)
	root.SetFlagErrorFunc(explainFlagError)
	cobra.EnableCommandSorting = false
	for _, cmd := range []*cobra.Command{
		newPhiCommand(), newCheckCommand(), newFacesCommand(), newMeasuresCommand(), newLPCommand(),
		newRateCommand(), newRunCommand(), newAuditCommand(), newPaperCommand(), newMergeCommand(),
	} {
		if strings.Contains(cmd.Use, "INPUT") {
			cmd.ValidArgsFunction = completeFamily
		}
		root.AddCommand(cmd)
	}
	// Left to cobra, an unknown shell would get the help text and exit status 0.
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Args = cobra.ArbitraryArgs
		completion.Example = "  source <(verify completion bash)"
		completion.RunE = func(*cobra.Command, []string) error {
			return errors.New("expected a shell: bash, fish, powershell or zsh")
		}
	}
	return root
}

// completeFamily offers the families that start with the typed text, unless a file
// does. Where it offers none, the shell completes file names.
func completeFamily(_ *cobra.Command, args []string, typed string) (names []string, directive cobra.ShellCompDirective) {
	if files, _ := filepath.Glob(typed + "*"); len(files) > 0 || len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	for _, form := range family.Forms() {
		if name, _, _ := strings.Cut(form, ":"); strings.HasPrefix(name, typed) {
			names = append(names, name+":")
			directive = cobra.ShellCompDirectiveNoSpace
		}
	}
	return names, directive
}

// version is the module version that the go command stamps on a build from a clone.
func version() string {
	built := "unknown"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		built = info.Main.Version
	}
	return fmt.Sprintf("%s, certificate format %d", built, cert.LatestVersion)
}

// statusOf reports err, unless its command already has, and gives the exit status.
func statusOf(cmd *cobra.Command, err error) exitStatus {
	watchdog.dismiss()
	phase(cmd, "")
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return status
	}
	if isInterruption(err) {
		return reportStop(cmd)
	}
	fmt.Fprintln(os.Stderr, "verify:", err)
	return exitBadInput
}
