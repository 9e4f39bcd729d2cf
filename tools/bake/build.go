package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/build"
)

func init() { register(newBuildCommand) }

// buildCommand holds the flags of "bake build".
type buildCommand struct {
	*job
	options build.Options
	watch   bool
}

func newBuildCommand(j *job) *cobra.Command {
	c := &buildCommand{job: j}
	cmd := &cobra.Command{
		Use:   "build SRC -o OUT",
		Short: "Bake a whole folder, redoing only what changed",
		Long: `Build bakes every model, texture and environment in the folder SRC into the same place
in the folder OUT. It redoes only what has changed, and removes what it made of sources that
are gone. An image that a model uses is baked into the model, and not by itself.

A file that fails does not stop the rest, but the exit status is then 1.

SRC/bake.toml, if there is one, gives the commands' flags for files by pattern:

  [texture]
  filter = "kaiser"

  [[rule]]
  match = "ui/**"
  texture = { format = "rgba8", no-mips = true }

  [[rule]]
  match = ["*.ogg", "*.json"]
  command = "copy"    # or texture, env, model, skip`,
		Example: `  bake build assets -o baked
  bake build assets -o baked --watch
  bake build assets -o release --settings release.toml`,
		Args: wantFiles("SRC"),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.options.Output, "output", "o", "", "the `folder` to keep up to date")
	flags.StringVar(&c.options.Settings, "settings", "", "read this `file` in place of SRC/bake.toml")
	flags.VarP(positive(&c.options.Jobs), "jobs", "j", "how many files to bake at once (default: one for each core)")
	flags.BoolVar(&c.options.Force, "force", false, "bake everything again, even over files that no build has made")
	flags.BoolVar(&c.watch, "watch", false, "build again after each change, until Ctrl-C")
	return cmd
}

func (c *buildCommand) run(_ *cobra.Command, args []string) error {
	o := c.options
	if o.Output == "" {
		return usagef("say which folder to write, with -o")
	}
	o.Source, o.Root, o.Baker, o.Report = args[0], c.root, commandBaker{c.job}, c.report
	if !c.watch {
		return c.conclude(build.Run(c.ctx, o))
	}
	err := build.Watch(c.ctx, o, func(summary build.Summary, err error) {
		if err := c.conclude(summary, err); err != nil {
			c.notef("bake: %v", err)
		}
		c.progress("", 0, 0)
	})
	if errors.Is(err, context.Canceled) { // That is how watching is meant to end.
		return nil
	}
	return err
}

func (c *buildCommand) report(event build.Event) {
	c.progress("building", event.Done, event.Total)
	switch event.Kind {
	case build.Baked:
		c.printf("baked %s", event.Output)
	case build.Removed:
		c.printf("removed %s", event.Output)
	case build.Failed:
		c.notef("bake: %v", event.Err)
	case build.Warned:
		c.warnf("%v", event.Err)
	case build.Waiting:
		c.notef("%s: waiting for another build to finish", event.Output)
	}
}

// conclude prints a build's summary, and returns an error unless all went well.
func (c *buildCommand) conclude(s build.Summary, err error) error {
	if err != nil {
		return err
	}
	c.printf("%d baked, %d up to date, %d removed, %d failed", s.Baked, s.Unchanged, s.Removed, s.Failed)
	if s.Failed > 0 {
		return fmt.Errorf("%s failed", counted(s.Failed, "file"))
	}
	return nil
}
