package main

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// describeCommand builds a command, and lists its subcommands and their flags.
func describeCommand(dir, pkg string) ([]string, error) {
	scratch, err := os.MkdirTemp("", "api")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	program := filepath.Join(scratch, path.Base(pkg)+".exe")
	if _, err := output(dir, "go", "build", "-o", program, pkg); err != nil {
		return nil, err
	}
	return describeSubcommand(program, []string{path.Base(pkg)})
}

// describeSubcommand asks as a shell's completion does, which answers in a form meant for programs.
func describeSubcommand(program string, words []string) ([]string, error) {
	prefix := "command " + strings.Join(words, " ")
	lines := []string{prefix}
	for _, typed := range []string{"-", ""} {
		answer, err := output("", program, slices.Concat([]string{"__complete"}, words[1:], []string{typed})...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(answer) {
			// Flags and subcommands come with a description, unlike the extensions of files.
			word, _, described := strings.Cut(line, "\t")
			switch {
			case !described || word == "help" || word == "completion":
			case strings.HasPrefix(word, "-"):
				lines = append(lines, prefix+": flag "+word)
			default:
				more, err := describeSubcommand(program, append(slices.Clone(words), word))
				if err != nil {
					return nil, err
				}
				lines = append(lines, more...)
			}
		}
	}
	return lines, nil
}
