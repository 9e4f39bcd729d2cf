package build

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"github.com/relief/relief/asset/limits"
)

const (
	settingsFile      = "bake.toml"
	mostSettingsBytes = 256 << 10
)

// settings is what a settings file says. Later rules win over earlier ones.
type settings struct {
	file     string
	defaults commandFlags
	rules    []rule
}

type commandFlags map[Command]map[string]string

type rule struct {
	line     int
	patterns []pattern
	command  Command
	flags    commandFlags
}

func (r rule) matches(n name) bool {
	return slices.ContainsFunc(r.patterns, func(p pattern) bool { return p.matches(n) })
}

func (b *builder) readSettings() (settings, error) {
	path := cmp.Or(b.Settings, filepath.Join(b.Source, settingsFile))
	b.used[absolute(path)] = false
	reader := b.reader()
	reader.Limits = limits.Limits{Bytes: mostSettingsBytes}
	data, err := reader.ReadFile(path)
	switch {
	case b.Settings == "" && errors.Is(err, fs.ErrNotExist):
		return settings{}, nil
	case errors.Is(err, limits.ErrExceeded):
		return settings{}, fmt.Errorf("%s: a settings file may have at most %d bytes", path, mostSettingsBytes)
	case err != nil:
		return settings{}, err
	}
	return parseSettings(path, data, b.Baker.CheckFlag)
}

// command returns the command that the rules give a file, or "".
func (s settings) command(n name) Command {
	for _, r := range slices.Backward(s.rules) {
		if r.command != "" && r.matches(n) {
			return r.command
		}
	}
	return ""
}

func (s settings) flags(n name, command Command) map[string]string {
	flags := map[string]string{}
	maps.Copy(flags, s.defaults[command])
	for _, r := range s.rules {
		if len(r.flags[command]) > 0 && r.matches(n) {
			maps.Copy(flags, r.flags[command])
		}
	}
	return flags
}

// idle returns a warning for each rule that matches none of the files.
func (s settings) idle(names []name) (warnings []error) {
	for _, r := range s.rules {
		if r.command != skipFile && !slices.ContainsFunc(names, r.matches) {
			warnings = append(warnings, fmt.Errorf("%s:%d: this rule matches no file", s.file, r.line))
		}
	}
	return warnings
}
