// Bench measures Relief beside its peers, and prints one table with the targets.
//
// Usage, from the top of the checkout:
//
//	make bench [ARGS='[-runs N] [GROUP]...']
//
// It exits with status 1 if a target is missed or a group cannot run.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
)

// group is a set of measurements that can run by itself.
type group struct {
	name, about string
	measure     func(*bench) error
}

var groups = []group{
	{"texture", "bake texture's time beside vips and bc7enc", (*bench).textureTime},
	{"memory", "bake texture's peak memory", (*bench).textureMemory},
	{"quality", "PSNR of block compression, and the mips' drift in brightness", (*bench).textureQuality},
	{"env", "bake env's time beside cmgen", (*bench).environmentTime},
	{"atlas", "bake unwrap's atlases beside xatlas's", (*bench).atlasQuality},
	{"unwrap", "bake unwrap's time beside xatlas", (*bench).unwrapTime},
	{"million", "bake unwrap on a million triangles", (*bench).unwrapGrowth},
	{"baked", "baked models beside their sources: picture and first frame", (*bench).bakedModels},
	{"startup", "first frame and memory beside Filament", (*bench).startup},
	{"fidelity", "error against path-traced pictures, beside Filament", (*bench).fidelity},
	{"frames", "frame time beside Filament", (*bench).frames},
	{"engine", "CPU time of a frame with many objects, characters and lights", (*bench).engine},
}

func main() {
	b := new(bench)
	flag.IntVar(&b.runs, "runs", 5, "the most times to run each timed command; the median counts")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with data/, checks/, reference/ and peers/")
	flag.StringVar(&b.peers, "peers", cmp.Or(os.Getenv("PEERS"), filepath.Join(os.TempDir(), "relief-peers")), "where peers/install put the peers")
	flag.StringVar(&b.bin, "bin", "bin", "the folder with viewer and bake")
	flag.Usage = usage
	flag.Parse()
	chosen, err := choose(flag.Args())
	if err == nil && b.runs < 1 {
		err = errors.New("-runs must be at least 1")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		usage()
		os.Exit(2)
	}
	if err := b.measure(chosen); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: bench [flags] [GROUP]...")
	flag.PrintDefaults()
	fmt.Fprintln(os.Stderr, "groups:")
	for _, g := range groups {
		fmt.Fprintf(os.Stderr, "  %-9s %s\n", g.name, g.about)
	}
}

func choose(names []string) ([]group, error) {
	if len(names) == 0 {
		return groups, nil
	}
	var chosen []group
	for _, name := range names {
		i := slices.IndexFunc(groups, func(g group) bool { return g.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no group %q", name)
		}
		chosen = append(chosen, groups[i])
	}
	return chosen, nil
}

// bench is where things are, and the rows measured so far.
type bench struct {
	ctx                         context.Context
	shared, peers, bin, scratch string
	runs                        int
	table
}

// measure runs each group, even if an earlier one fails, and prints the table.
func (b *bench) measure(chosen []group) (err error) {
	for _, path := range []*string{&b.shared, &b.peers, &b.bin} {
		if *path, err = filepath.Abs(*path); err != nil {
			return err
		}
	}
	if b.scratch, err = os.MkdirTemp("", "relief-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	var stop func()
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	var failures []error
	for _, g := range chosen {
		fmt.Fprintf(os.Stderr, "Measuring %s: %s\n", g.name, g.about)
		if err := g.measure(b); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", g.name, err))
			b.rows = append(b.rows, row{work: g.name + ": " + g.about, verdict: notMeasured})
		}
		if b.ctx.Err() != nil {
			break
		}
	}
	fmt.Printf("\n%s\n\n%s\n", machine(), &b.table)
	if missed := b.missed(); missed > 0 {
		failures = append(failures, fmt.Errorf("targets missed: %d", missed))
	}
	return errors.Join(failures...)
}
