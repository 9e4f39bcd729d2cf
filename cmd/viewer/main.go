// Viewer shows a model in a window, or renders it to a PNG with none. Run
// "viewer --help" for its flags.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"
)

// version is set by the linker for a release.
var version string

// started is as near to the start of the process as Go code gets.
var started = time.Now()

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process at once.
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run does all that the program does, and returns its exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, parsed := &options{}, false
	command := &cobra.Command{
		Use: "viewer [MODEL]", Short: "Show a model with Relief", Args: cobra.MaximumNArgs(1),
		Version: version, SilenceErrors: true, SilenceUsage: true,
		RunE: func(command *cobra.Command, args []string) error {
			if err := o.finish(command.Flags(), args); err != nil {
				return err
			}
			parsed = true
			if o.screenshot == "" && o.bench == 0 && o.dumpGraph == "" {
				return errors.ErrUnsupported
			}
			return headless(ctx, o, stdout, stderr)
		},
	}
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		command.Version = info.Main.Version
	}
	o.define(command.Flags())
	command.SetArgs(append([]string{}, args...))
	command.SetOut(stdout)
	command.SetErr(stderr)
	err := command.Execute()
	if err == nil {
		return 0
	}
	_, _ = fmt.Fprintln(stderr, "viewer:", err)
	if !parsed {
		return 2
	}
	return 1
}
