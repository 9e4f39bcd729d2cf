package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
)

// job is one run of one command. A command reads through loader, and writes
// through write or saveTexture, or else calls claim first. That is how no input
// is overwritten, and how the depfile is complete.
type job struct {
	*console
	ctx context.Context

	// The shared flags.
	output, depfile, root string
	limits                limits.Limits

	started bool // The command line was accepted.

	mu      sync.Mutex
	read    map[string]bool
	outputs []string // In the order in which they were claimed.
}

func (j *job) addSharedFlags(root *cobra.Command) {
	j.limits = limits.Limits{}.OrDefault()
	flags := root.PersistentFlags()
	flags.BoolVarP(&j.quiet, "quiet", "q", j.quiet, "print only warnings and errors")
	flags.StringVar(&j.root, "root", "", "read no file outside this `folder`")
	flags.Var(positive(&j.limits.ImageSide), "max-image-side", "refuse an image with more texels along a side")
	flags.Var((*byteCount)(&j.limits.Bytes), "max-bytes", "refuse a file, buffer or image that takes more once it is decompressed")
	flags.Var(positive(&j.limits.Elements), "max-elements", "refuse a model with more vertices, indices, nodes or key frames")
	flags.Var(positive(&j.limits.NodeDepth), "max-node-depth", "refuse a model with more levels of nodes")
}

// addOutputFlags gives a command a required -o, whose file must have one of the
// extensions (such as ".ktx2"), and --depfile. It sets cmd.PreRunE.
func (j *job) addOutputFlags(cmd *cobra.Command, extensions ...string) {
	cmd.Flags().StringVarP(&j.output, "output", "o", "", "the `file` to write: "+either(extensions))
	cmd.Flags().StringVar(&j.depfile, "depfile", "", "also list the files that were read in this `file`, for Make or Ninja")
	cmd.PreRunE = func(_ *cobra.Command, args []string) error {
		if j.output == "" {
			return usagef("say which file to write, with -o")
		}
		if err := checkExtension("-o", j.output, extensions...); err != nil {
			return err
		}
		// Fail now, and not after the work, for what can be known already.
		j.started = true
		return j.checkTargets(j.output, args)
	}
}

// checkExtension returns a usage error unless the path given to a flag ends in one of the extensions.
func checkExtension(flag, path string, extensions ...string) error {
	if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return usagef("%s %s: the name must end in %s", flag, path, either(extensions))
	}
	return nil
}

// adopt wraps a command and those under it in what all of them do first and last.
func (j *job) adopt(cmd *cobra.Command) {
	for _, child := range cmd.Commands() {
		j.adopt(child)
	}
	work := cmd.RunE
	if work == nil {
		cmd.Args, cmd.RunE = cobra.ArbitraryArgs, missingCommand
		return
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		j.started = true
		j.progress(cmd.CommandPath(), 0, 0)
		if err := work(cmd, args); err != nil {
			return err
		}
		return j.writeDepfile()
	}
}

// missingCommand runs for a command that only groups others.
func missingCommand(cmd *cobra.Command, args []string) error {
	var names []string
	for _, child := range cmd.Commands() {
		if child.IsAvailableCommand() {
			names = append(names, child.Name())
		}
	}
	if len(args) == 0 {
		return usagef("give a command: %s", either(names))
	}
	return usagef("unknown command %q: choose %s", args[0], either(names))
}

// loader returns a loader that keeps to --root and the limits, and records what it reads.
func (j *job) loader() asset.Loader {
	return asset.Loader{Root: j.root, Limits: j.limits, OnRead: func(path string) {
		j.mu.Lock()
		defer j.mu.Unlock()
		if j.read == nil {
			j.read = map[string]bool{}
		}
		j.read[path] = true
	}}
}

// inputs returns the files that were read, sorted.
func (j *job) inputs() []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Sorted(maps.Keys(j.read))
}

// claim records that files are about to be written, or says why one may not be.
// Call it once all is read, and for several outputs before the first is written.
func (j *job) claim(paths ...string) error {
	inputs := j.inputs()
	j.mu.Lock()
	defer j.mu.Unlock()
	for i, path := range paths {
		if err := j.checkTargets(path, inputs); err != nil {
			return err
		}
		if slices.ContainsFunc(paths[:i], func(other string) bool { return sameTarget(path, other) }) {
			return fmt.Errorf("%s: two outputs would be written to this file", path)
		}
		if !slices.Contains(j.outputs, path) {
			j.outputs = append(j.outputs, path)
		}
	}
	if j.depfile == "" {
		return nil
	}
	_, err := depfileRule(j.outputs, inputs)
	return err
}

// checkTargets checks an output, and the depfile with it.
func (j *job) checkTargets(output string, inputs []string) error {
	if err := checkTarget(output, inputs); err != nil || j.depfile == "" {
		return err
	}
	if sameTarget(output, j.depfile) {
		return fmt.Errorf("%s: the depfile would be written over this output", output)
	}
	return checkTarget(j.depfile, inputs)
}

func checkTarget(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("%s: there is no folder %s to write it in", path, filepath.Dir(path))
	}
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		return fmt.Errorf("%s: is a folder or a device; give the name of a file", path)
	}
	for _, input := range inputs {
		if sameFile(path, input) {
			return fmt.Errorf("%s: will not write over the input %s; choose another name", path, input)
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one file that exists, by links of either kind too.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	if errA != nil {
		return false
	}
	infoB, errB := os.Stat(b)
	return errB == nil && os.SameFile(infoA, infoB)
}

// sameTarget is sameFile for files that may not exist yet.
func sameTarget(a, b string) bool {
	return filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b)) || sameFile(a, b)
}

// write claims a file and writes it, whole or not at all.
func (j *job) write(path string, write func(io.Writer) error) error {
	if err := j.claim(path); err != nil {
		return err
	}
	return asset.WriteFile(j.ctx, path, write)
}

// saveTexture claims a file and saves a texture in it, in the format of its extension.
func (j *job) saveTexture(path string, t *texture.Texture, options ktx2.Options) error {
	if err := j.claim(path); err != nil {
		return err
	}
	return asset.SaveTexture(j.ctx, path, t, options)
}
