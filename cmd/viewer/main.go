// Viewer shows a model or a texture in a window, or renders it to a PNG with
// none. Run "viewer --help" for its flags.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/cmd/viewer/internal/flags"
	"github.com/relief/relief/cmd/viewer/internal/hud"
	"github.com/relief/relief/cmd/viewer/internal/interact"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine/window"
)

// version is set by the linker for a release.
var version string

// started is as near to the start of the process as Go code gets.
var started = time.Now()

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process at once.
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run does all that the program does, and returns its exit status: 0 if it is done, 1 if it failed and 2 for wrong usage.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	say := func(line string) { _, _ = fmt.Fprintln(stderr, "viewer:", hud.Printable(line)) } // There is nowhere left to report a failure.
	o, accepted := &options{}, false
	command := newCommand(o)
	command.RunE = func(_ *cobra.Command, args []string) error {
		if err := o.finish(args); err != nil {
			return err
		}
		accepted = true
		if o.headless() {
			return render(ctx, o, stdout, say)
		}
		return interact.Run(ctx, interact.Options{
			Show: &o.show, Engine: o.engine, Size: o.size, Fullscreen: o.fullscreen, Overlay: o.overlay,
			Say: say, Saved: func(path string) { _, _ = fmt.Fprintln(stdout, hud.Printable(path)) },
		})
	}
	command.SetArgs(joinGraphFile(args))
	command.SetOut(stdout)
	command.SetErr(stderr)

	switch err := command.Execute(); {
	case err == nil:
		return 0
	case !accepted:
		say(err.Error())
		_, _ = fmt.Fprintln(stderr, "Run 'viewer --help' for usage.")
		return 2
	case ctx.Err() != nil:
		say("interrupted")
	case errors.Is(err, limits.ErrExceeded):
		say(err.Error() + " (the --max flags raise the limits)")
	case errors.Is(err, window.ErrNoDisplay):
		say(err.Error() + " (--screenshot FILE.png needs no window)")
	default:
		say(err.Error())
	}
	return 1
}

const (
	about = `Viewer shows a model (glTF, GLB, OBJ, STL, PLY) or a texture (PNG, JPEG, TGA, BMP, TIFF, WebP, HDR, KTX2)
in a window, or renders it to a PNG with none. With no file it shows a scene of its own.
In the window, H lists the keys.`

	usage = `Usage:
  viewer [FILE] [flags]
  viewer completion bash|zsh|fish|powershell

Examples:
  viewer ship.glb --env garden.hdr --floor
  viewer ship.glb --screenshot ship.png --size 800x600 --background transparent
  viewer wall.ktx2 --level 2 --channel a
  viewer --shape plane --texture wall.png --height-map wall_height.png --view relief
  viewer bunny.obj --solid marble --twist 90
`
)

func newCommand(o *options) *cobra.Command {
	command := &cobra.Command{
		Use: "viewer [FILE]", Long: about, Version: version, SilenceErrors: true, SilenceUsage: true,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("%q is one argument too many: give one file", args[1])
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(slices.Concat(show.ModelExtensions, show.ImageExtensions), cobra.ShellCompDirectiveFilterFileExt),
	}
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		command.Version = info.Main.Version
	}
	help := usage + flags.Attach(command, o.define()...)
	o.given = command.Flags().Changed
	command.SetUsageFunc(func(c *cobra.Command) error {
		if c != command { // The completion commands keep the usual help.
			return (&cobra.Command{}).UsageFunc()(c)
		}
		_, err := io.WriteString(c.OutOrStderr(), help)
		return err
	})
	return command
}
