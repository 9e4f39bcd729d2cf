package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/pflag"
	"github.com/zeebo/xxh3"

	"github.com/relief/relief/asset/build"
)

// commandBaker does a build's jobs by running the single-file commands in this
// process, with the shared flags of the build's own job.
type commandBaker struct{ parent *job }

// Version tells one executable from another, released or not.
func (b commandBaker) Version() string {
	return fmt.Sprintf("%s %x %q %v", currentVersion(), executableDigest(), b.parent.root, b.parent.limits)
}

// executableDigest returns 0 if the executable cannot be read: the version must then do.
var executableDigest = sync.OnceValue(func() uint64 {
	path, err := os.Executable()
	if err != nil {
		return 0
	}
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer func() { _ = file.Close() }() // Nothing was written.
	hash := xxh3.New()
	if _, err := io.Copy(hash, file); err != nil {
		return 0
	}
	return hash.Sum64()
})

// normalMapFlag is the one flag in settings that names a file. Its path starts
// from the folder of the texture.
const normalMapFlag = "normal-map"

// settable reports whether a flag leaves a job its one source and its one output.
func settable(flag *pflag.Flag) bool {
	operand, _ := pflag.UnquoteUsage(flag)
	namesPath := operand == "file" || operand == "folder"
	return flag.Name == normalMapFlag || !namesPath && flag.Name != "stack" && flag.Name != "to"
}

func (commandBaker) CheckFlag(command build.Command, name, value string) error {
	cmd, _, err := newRootCommand(&job{console: newConsole(io.Discard, io.Discard)}).Find([]string{string(command)})
	if err != nil {
		return err
	}
	var names []string
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if settable(flag) {
			names = append(names, flag.Name)
		}
	})
	if !slices.Contains(names, name) {
		return fmt.Errorf("unknown key %.40q: %s takes %s", name, command, either(names))
	}
	if err = cmd.Flags().Lookup(name).Value.Set(value); err == nil {
		err = cmd.ValidateArgs([]string{"source"}) // Commands check the range of their flags there.
	}
	if err != nil {
		// Not wrapped, since it is no mistake in the build's own command line.
		return fmt.Errorf("%s cannot be %.40q: %s", name, value, err.Error())
	}
	return nil
}

func (b commandBaker) Bake(ctx context.Context, work build.Job) (outcome build.Outcome, err error) {
	limits := b.parent.limits
	args := []string{
		string(work.Command), "--quiet", "--output=" + work.Output, "--root=" + b.parent.root,
		fmt.Sprint("--max-image-side=", limits.ImageSide), fmt.Sprint("--max-bytes=", limits.Bytes),
		fmt.Sprint("--max-elements=", limits.Elements), fmt.Sprint("--max-node-depth=", limits.NodeDepth),
	}
	for name, value := range work.Flags {
		if name == normalMapFlag && value != "" {
			value = filepath.Join(filepath.Dir(work.Inputs[0]), filepath.FromSlash(value))
		}
		args = append(args, "--"+name+"="+value)
	}
	var notes strings.Builder
	done, err := execute(ctx, slices.Concat(args, []string{"--"}, work.Inputs), newConsole(io.Discard, &notes))
	outcome.Read = done.inputs()
	for line := range strings.Lines(notes.String()) {
		outcome.Warnings = append(outcome.Warnings, strings.TrimPrefix(strings.TrimSpace(line), "warning: "))
	}
	if usage := new(usageError); errors.As(err, &usage) {
		err = fmt.Errorf("%s: its settings: %w", work.Inputs[0], usage.err)
	}
	return outcome, err
}
