package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// shell runs the page's commands in a folder, with the checkout's own viewer and bake.
type shell struct{ folder, programs, prelude string }

// newShell builds the programs of the checkout at top.
func newShell(ctx context.Context, top, folder, prelude string) (*shell, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	sh := &shell{folder: folder, programs: filepath.Join(folder, "bin") + string(filepath.Separator), prelude: prelude}
	build := exec.CommandContext(ctx, "go", "build", "-o", sh.programs, "./cmd/viewer", "./tools/bake")
	build.Dir = top
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building viewer and bake: %w\n%s", err, output)
	}
	return sh, nil
}

// run stops at the first command that fails, and returns what it said.
func (sh *shell) run(ctx context.Context, script string) error {
	command := exec.CommandContext(ctx, "sh", "-euc", sh.prelude+script)
	command.Dir, command.Env = sh.folder, append(os.Environ(), "PATH="+sh.programs+string(filepath.ListSeparator)+os.Getenv("PATH"))
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
}
