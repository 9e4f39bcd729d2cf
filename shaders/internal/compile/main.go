// Command compile turns each shader in the working directory into validated
// SPIR-V under spirv/, and removes SPIR-V that has no source.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

func main() {
	if err := compileAll(); err != nil {
		fmt.Fprintln(os.Stderr, "shaders:", err)
		os.Exit(1)
	}
}

func compileAll() error {
	entries, err := os.ReadDir(".")
	if err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	var made []string
	for _, entry := range entries {
		if slices.Contains([]string{".vert", ".tesc", ".tese", ".frag"}, filepath.Ext(entry.Name())) {
			output := filepath.Join("spirv", entry.Name()+".spv")
			made = append(made, output)
			group.Go(func() error { return compile(entry.Name(), output) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	found, err := filepath.Glob(filepath.Join("spirv", "*.spv"))
	for _, output := range found {
		if err == nil && !slices.Contains(made, output) {
			err = os.Remove(output)
		}
	}
	return err
}

// compile does not optimise. Drivers do that once they know the specialization
// constants; inlining before then only multiplies the code, and custom
// materials are linked in by the names that optimising drops.
func compile(source, output string) error {
	for _, command := range [][]string{
		{"glslc", "--target-env=vulkan1.2", "-O0", "-Werror", "-I", "include", source, "-o", output},
		{"spirv-val", "--target-env", "vulkan1.2", output},
	} {
		if said, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %s: %w\n%s", source, command[0], err, said)
		}
	}
	return nil
}
