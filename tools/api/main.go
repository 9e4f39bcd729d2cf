// Api records every exported name, and every flag of viewer and bake, in
// api.txt. Its test fails when that file and the code disagree.
//
// What is released must keep working, so the tool only adds lines, and refuses
// to run while one that is recorded no longer holds.
//
// Usage, from the top of the checkout:
//
//	go run ./tools/api
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const recordFile = "api.txt"

var commands = []string{"./cmd/viewer", "./tools/bake"}

func main() {
	if err := record(); err != nil {
		fmt.Fprintln(os.Stderr, "api:", err)
		os.Exit(1)
	}
}

func record() error {
	recorded, err := readLines(recordFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	current, err := describe(".", commands)
	if err != nil {
		return err
	}
	if gone := lacking(recorded, current); gone != nil {
		return fmt.Errorf("these are released, and must be kept:\n%s", strings.Join(gone, "\n"))
	}
	fmt.Printf("%s: %d lines, %d of them new\n", recordFile, len(current), len(current)-len(recorded))
	return os.WriteFile(recordFile, []byte(strings.Join(current, "\n")+"\n"), 0o666)
}

// describe returns the API of the module in a folder, as sorted lines.
func describe(dir string, commands []string) ([]string, error) {
	lines, err := describePackages(dir)
	if err != nil {
		return nil, err
	}
	for _, command := range commands {
		flags, err := describeCommand(dir, command)
		if err != nil {
			return nil, err
		}
		lines = append(lines, flags...)
	}
	slices.Sort(lines)
	return slices.Compact(lines), nil
}

// lacking returns the lines that are not in a sorted list.
func lacking(lines, sorted []string) []string {
	var missing []string
	for _, line := range lines {
		if _, ok := slices.BinarySearch(sorted, line); !ok {
			missing = append(missing, line)
		}
	}
	return missing
}

// readLines returns a file's lines, sorted.
func readLines(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	slices.Sort(lines)
	return lines, err
}

// output runs a program in a folder.
func output(dir, program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	var stderr bytes.Buffer
	command.Dir, command.Stderr = dir, &stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %w\n%s", command.Args, err, &stderr)
	}
	return string(out), nil
}
