package build

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// stateVersion is in each record. docs/building.md describes them.
const stateVersion = 1

// record says how an output was made. It is a line of the state file.
type record struct {
	Version int    `json:"version"`
	Output  name   `json:"output"`
	Digest  digest `json:"digest"`
	// Source is the first input.
	Source name            `json:"source"`
	Recipe digest          `json:"recipe"`
	Read   map[name]digest `json:"read"`
	Warned bool            `json:"warned,omitempty"`
}

// state has the records of each output, oldest first. A record is added before
// its file is put in place, so after a crash either of the last two may be true.
type state map[name][]record

// parseState passes over damaged lines, such as the one that a full disk cut short.
func parseState(data []byte) (state, error) {
	s := state{}
	for line := range bytes.Lines(data) {
		var r record
		err := json.Unmarshal(line, &r)
		if r.Version > stateVersion {
			return nil, fmt.Errorf("it has version %d, but this Relief reads up to %d: update Relief, or empty the output folder", r.Version, stateVersion)
		}
		if err == nil && r.Version == stateVersion && r.Digest != "" && couldBeOutput(r.Output) {
			s[r.Output] = append(s[r.Output], r)
		}
	}
	return s, nil
}

func couldBeOutput(n name) bool {
	return filepath.IsLocal(filepath.FromSlash(string(n))) &&
		!slices.ContainsFunc(strings.Split(string(n), "/"), func(part string) bool { return part == "" || hidden(part) })
}

func (r record) line() []byte {
	// Package json uses name's methods for a map's keys when it reads, but not when it writes.
	escaped := map[name]digest{}
	for dependency, d := range r.Read {
		escaped[dependency.escaped()] = d
	}
	r.Version, r.Read = stateVersion, escaped
	data, _ := json.Marshal(r) // A record holds nothing that JSON cannot.
	return append(data, '\n')
}

// encode returns the same bytes in whatever order the outputs were made.
func (s state) encode() (data []byte) {
	for _, output := range slices.Sorted(maps.Keys(s)) {
		for _, r := range s[output] {
			data = append(data, r.line()...)
		}
	}
	return data
}
