package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (b *bench) data(name string) string  { return filepath.Join(b.shared, "data", name) }
func (b *bench) check(name string) string { return filepath.Join(b.shared, "checks", name) }
func (b *bench) peer(name string) string  { return filepath.Join(b.peers, name) }
func (b *bench) temp(name string) string  { return filepath.Join(b.scratch, name) }
func (b *bench) bake() string             { return filepath.Join(b.bin, "bake") }
func (b *bench) viewer() string           { return filepath.Join(b.bin, "viewer") }

// need makes sure of the shared folder, and of some peers: files by their path, and programs by name.
func (b *bench) need(peers ...string) error {
	for _, path := range []string{b.data(""), b.check("")} {
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("%s is missing: the public test files and the checks are kept beside the checkout; see -shared", path)
		}
	}
	for _, peer := range peers {
		_, err := exec.LookPath(peer)
		if filepath.IsAbs(peer) {
			_, err = os.Stat(peer)
		}
		if err != nil {
			return fmt.Errorf("%s is missing: run %s", peer, filepath.Join(b.shared, "peers", "install"))
		}
	}
	return nil
}

// job is a process to run.
type job struct {
	args []string
	dir  string
	env  []string
	// coldCache gives each run an empty pipeline cache.
	coldCache bool
}

func command(args ...string) job { return job{args: args} }

// result is what a process printed and what it cost.
type result struct {
	output             string
	seconds, megabytes float64
}

func (b *bench) run(j job) (result, error) {
	process := exec.CommandContext(b.ctx, j.args[0], j.args[1:]...)
	var stdout, stderr bytes.Buffer
	process.Dir, process.Stdout, process.Stderr = j.dir, &stdout, &stderr
	process.Env = slices.Concat(os.Environ(), j.env, []string{"PEERS=" + b.peers})
	if j.coldCache {
		cache, err := os.MkdirTemp(b.scratch, "cache")
		if err != nil {
			return result{}, err
		}
		process.Env = append(process.Env, "RELIEF_CACHE="+cache)
	}
	start := time.Now()
	err := process.Run()
	r := result{output: stdout.String(), seconds: time.Since(start).Seconds()}
	if err != nil {
		return r, fmt.Errorf("%s: %w\n%s", strings.Join(j.args, " "), err, strings.TrimSpace(stderr.String()))
	}
	r.megabytes = peakBytes(process.ProcessState) / 1e6
	return r, nil
}

// runAll runs some commands once each, for their effects.
func (b *bench) runAll(jobs ...job) error {
	for _, j := range jobs {
		if _, err := b.run(j); err != nil {
			return err
		}
	}
	return nil
}

// runs are the results of one job.
type runs []result

func (rs runs) median(of func(result) float64) float64 {
	var values []float64
	for _, r := range rs {
		values = append(values, of(r))
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func (rs runs) time() quantity {
	return quantity{rs.median(func(r result) float64 { return r.seconds }), " s"}
}

func (rs runs) memory() quantity {
	return quantity{rs.median(func(r result) float64 { return r.megabytes }), " MB"}
}

// patience is how long jobs are repeated at most. Slow ones vary little.
const patience = 30 * time.Second

// inTurns runs two jobs alternately, so that whatever else the machine does slows both alike.
func (b *bench) inTurns(first, second job) (firstRuns, secondRuns runs, err error) {
	for start := time.Now(); len(firstRuns) == 0 || len(firstRuns) < b.runs && time.Since(start) < patience; {
		x, errX := b.run(first)
		y, errY := b.run(second)
		if err := errors.Join(errX, errY); err != nil {
			return nil, nil, err
		}
		firstRuns, secondRuns = append(firstRuns, x), append(secondRuns, y)
	}
	return firstRuns, secondRuns, nil
}

// lastLineJSON decodes the last line that a process printed.
func (r result) lastLineJSON(into any) error {
	text := strings.TrimSpace(r.output)
	line := text[strings.LastIndexByte(text, '\n')+1:]
	if err := json.Unmarshal([]byte(line), into); err != nil {
		return fmt.Errorf("reading %q: %w", line, err)
	}
	return nil
}

// match is the groups of a regular expression in a line of a check's report.
type match []string

// number returns a group that the expression limits to digits and a point.
func (m match) number(group int) float64 {
	value, _ := strconv.ParseFloat(m[group], 64)
	return value
}

// find returns each match of a pattern, in which # stands for a number. To find none is an error.
func (r result) find(pattern string) ([]match, error) {
	var matches []match
	for _, m := range regexp.MustCompile("(?m)"+strings.ReplaceAll(pattern, "#", `(\d+(?:\.\d+)?)`)).FindAllStringSubmatch(r.output, -1) {
		matches = append(matches, m)
	}
	if matches == nil {
		return nil, fmt.Errorf("no line like %q in:\n%s", pattern, r.output)
	}
	return matches, nil
}
