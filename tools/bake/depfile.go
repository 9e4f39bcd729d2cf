package main

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/relief/relief/asset"
)

func (j *job) writeDepfile() error {
	if j.depfile == "" {
		return nil
	}
	rule, err := depfileRule(j.outputs, j.inputs())
	if err != nil {
		return err
	}
	return asset.WriteFile(j.ctx, j.depfile, func(w io.Writer) error {
		_, err := io.WriteString(w, rule)
		return err
	})
}

// depfileRule returns a rule that both Make and Ninja read, as C compilers write it.
func depfileRule(outputs, inputs []string) (string, error) {
	for _, paths := range [][]string{outputs, inputs} {
		for _, path := range paths {
			if unwritableInMake.MatchString(filepath.ToSlash(path)) {
				return "", fmt.Errorf("%q cannot be listed in a depfile: Make would not read it as a name", path)
			}
		}
	}
	var targets []string
	for _, path := range outputs {
		targets = append(targets, strings.ReplaceAll(escapeForMake(path), "%", `\%`))
	}
	rule := strings.Join(targets, " ") + ":"
	for _, path := range inputs {
		rule += " \\\n  " + escapeForMake(path)
	}
	return rule + "\n", nil
}

var (
	// A line end or a semicolon would start a recipe, and "lib(member)" names part of an archive.
	unwritableInMake = regexp.MustCompile(`[\x00-\x1f;]|\\$|\(.*\)$`)
	specialInMake    = regexp.MustCompile(`(\\*)([ #:=|])`)
)

func escapeForMake(path string) string {
	path = filepath.ToSlash(path)
	drive := len(filepath.VolumeName(path))
	return path[:drive] + strings.ReplaceAll(specialInMake.ReplaceAllString(path[drive:], `$1$1\$2`), "$", "$$")
}
