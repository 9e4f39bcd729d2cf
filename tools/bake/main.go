// Bake prepares textures, environments and models offline, so that a game loads
// them with no work. Run "bake --help" for its commands.
//
// Each command has a file of its own, in which it calls register. It keeps its
// flags in local variables and works through its [job], so that several commands
// can run at once in one process.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/limits"
)

// version is set by the linker for a release.
var version string

// Exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // As it is under nohup.
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process at once.
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run does all that the program does, and returns its exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := newConsole(stdout, stderr)
	defer c.close()
	_, err := execute(ctx, args, c)
	err = cmp.Or(err, c.lost)
	var usage *usageError
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil:
		c.notef("bake: interrupted")
	case errors.As(err, &usage):
		c.notef("bake: %v", err)
		c.notef("Run '%s --help' for usage.", usage.command)
		return exitUsage
	case errors.Is(err, limits.ErrExceeded):
		c.notef("bake: %v (the --max flags raise the limits)", err)
	default:
		c.notef("bake: %v", err)
	}
	return exitFailed
}

// execute runs one command line. The job tells what was read and written, even after a failure.
func execute(ctx context.Context, args []string, c *console) (*job, error) {
	j := &job{console: c, ctx: ctx}
	root := newRootCommand(j)
	root.SetArgs(append([]string{}, args...)) // Given nil, cobra would read os.Args.
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !j.started {
		err = &usageError{err: err}
	}
	if usage := new(usageError); errors.As(err, &usage) && usage.command == "" {
		usage.command = cmd.CommandPath()
	}
	return j, err
}

// commands holds what register was given.
var commands []func(*job) *cobra.Command

// register adds a command, from an init function. The function is called for
// each command line, and its command must have RunE or subcommands.
func register(newCommand func(*job) *cobra.Command) { commands = append(commands, newCommand) }

func newRootCommand(j *job) *cobra.Command {
	root := &cobra.Command{
		Use:   "bake",
		Short: "Prepare textures, environments and models for Relief",
		Long: `Bake prepares textures, environments and models offline, so that a game loads them
with no work. Output is written whole or not at all, and is the same on any number of cores.`,
		Example: `  bake texture wall.png -o wall.ktx2
  bake env garden.hdr -o garden.ktx2
  bake model ship.obj -o ship.glb
  bake build assets -o baked
  bake info wall.ktx2`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(j.stdout)
	root.SetErr(j.stderr)
	j.addSharedFlags(root)
	for _, newCommand := range commands {
		root.AddCommand(newCommand(j))
	}
	j.adopt(root)
	return root
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// usageError is a mistake in the command line.
type usageError struct {
	err     error
	command string // Whose help to point to.
}

func (e *usageError) Error() string { return e.err.Error() }
func (e *usageError) Unwrap() error { return e.err }

// usagef returns an error that ends the program with the status for wrong usage.
func usagef(format string, args ...any) error {
	return &usageError{err: fmt.Errorf(format, args...)}
}
