// Package build keeps a folder of baked assets up to date with a folder of
// sources. It decides what must be done, and a [Baker] does it.
//
// It may be stopped at any moment, and several builds may share an output
// folder: they take turns.
package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relief/relief/asset/internal/files"
)

// Command says what is made of a source.
type Command string

// The commands that a [Baker] is given.
const (
	Texture     Command = "texture"
	Environment Command = "env"
	Model       Command = "model"
)

// The commands that need no Baker.
const (
	copyFile Command = "copy"
	skipFile Command = "skip"
)

// Baker bakes single assets. It is called from several goroutines at once.
type Baker interface {
	// Version changes whenever the same job could give other bytes.
	Version() string
	// CheckFlag reports whether a settings file may give a command this flag.
	CheckFlag(command Command, name, value string) error
	// Bake does a job. The outcome counts after an error too.
	Bake(ctx context.Context, job Job) (Outcome, error)
}

// Job is the work for one output.
type Job struct {
	Command Command
	// Inputs is one file, or the six faces of an environment.
	Inputs []string
	// Output is a temporary file with the right extension, to be written.
	Output string
	// Flags are what the settings file has for the inputs, by name.
	Flags map[string]string
}

// Outcome is what a [Baker] learnt in doing a job.
type Outcome struct {
	// Read lists the files that were read. The job is done again when one changes.
	Read []string
	// Warnings may be about a file that was not found, so with any, the job is
	// also done again when a source is added or removed.
	Warnings []string
}

// Options describe a build. Source, Output and Baker must be given.
type Options struct {
	// Source and Output are folders. Output may lie in Source.
	Source, Output string
	Baker          Baker
	// Settings is a TOML file of rules. The default is bake.toml in Source, if there is one.
	Settings string
	// Root, if it is not empty, is a folder outside which no source may lie.
	Root string
	// Jobs is how many outputs are baked at once. The default is one for each core.
	Jobs int
	// Force bakes everything again, even over files that no build has made.
	Force bool
	// Report, if it is not nil, is told what happens, one event at a time.
	Report func(Event)
}

// Event is something that happened in a build.
type Event struct {
	Kind EventKind
	// Source and Output are the paths of the files concerned, if there are any.
	Source, Output string
	// Err is the cause for Failed and Warned. It names its file.
	Err error
	// Done of Total outputs have been dealt with. Total falls as images turn
	// out to be part of a model.
	Done, Total int
}

// EventKind says what an [Event] is about.
type EventKind uint8

// The kinds of event.
const (
	Baked     EventKind = iota // An output was written.
	Unchanged                  // An output was up to date.
	Removed                    // An output is no longer wanted.
	Failed                     // A source could not be baked. Its last output stays.
	Warned                     // Something may not be as it was meant.
	Waiting                    // Another build is using the output folder.
)

// Summary counts a build's events of each kind.
type Summary struct{ Baked, Unchanged, Removed, Failed int }

// Run brings the output folder up to date. A source that fails does not stop
// the rest, and is counted in the summary. The error is for what stops the whole build.
func Run(ctx context.Context, options Options) (Summary, error) {
	return newBuilder(options, newDigests()).run(ctx)
}

// builder is one build.
type builder struct {
	Options
	digests *digests
	// onFolder is called with each folder before its files are looked at.
	onFolder func(path string)

	started time.Time
	version string
	rules   settings
	tree    tree
	out     *outputFolder

	mu          sync.Mutex
	summary     Summary
	done, total int
	// used holds the absolute paths of all that the outputs depend on, and
	// whether a model does.
	used map[string]bool
}

func newBuilder(options Options, digests *digests) *builder {
	return &builder{Options: options, digests: digests, onFolder: func(string) {}, used: map[string]bool{}}
}

func (b *builder) run(ctx context.Context) (Summary, error) {
	if err := b.checkFolders(); err != nil {
		return Summary{}, err
	}
	b.onFolder(b.Source)
	var err error
	if b.rules, err = b.readSettings(); err != nil {
		return Summary{}, err
	}
	if b.out, err = openOutput(ctx, b.Output, func() { b.report(Event{Kind: Waiting, Output: b.Output}) }); err != nil {
		return Summary{}, err
	}
	b.started, b.version = time.Now(), b.Baker.Version()
	err = b.update(ctx)
	return b.summary, cmp.Or(err, b.out.close())
}

func (o Options) checkFolders() error {
	if o.Source == "" || o.Output == "" || o.Baker == nil {
		return errors.New("a build needs a source folder, an output folder and a baker")
	}
	switch info, err := o.reader().Stat(o.Source); {
	case err != nil:
		return err
	case !info.IsDir():
		return fmt.Errorf("%s: is not a folder", o.Source)
	}
	if output, err := os.Stat(o.Output); err == nil && liesIn(o.Source, output) {
		return fmt.Errorf("%s: the output folder may not be the source folder, or hold it", o.Output)
	}
	return nil
}

func (o Options) reader() files.Reader { return files.Reader{Root: o.Root} }

// update works in two rounds, since it takes the models to tell which images
// are only a part of one.
func (b *builder) update(ctx context.Context) error {
	if err := b.scan(ctx); err != nil {
		return err
	}
	for _, err := range b.rules.idle(b.tree.names) {
		b.report(Event{Kind: Warned, Err: err})
	}
	certain, doubtful := plan(b.tree.names, b.rules)
	b.total = len(certain) + len(doubtful)
	// Old outputs go first, to make room.
	b.removeStale(b.out.known(), certain, doubtful)
	if err := b.doAll(ctx, certain, nil); err != nil {
		return err
	}
	var loose []task
	var absorbed []name
	for _, t := range doubtful {
		if b.used[absolute(b.sourcePath(t.inputs[0]))] {
			absorbed = append(absorbed, t.output)
		} else {
			loose = append(loose, t)
		}
	}
	b.total -= len(absorbed)
	b.removeStale(absorbed, certain, loose)
	return b.doAll(ctx, loose, certain)
}

// doAll does the tasks that do not collide with each other or with earlier ones.
func (b *builder) doAll(ctx context.Context, tasks, earlier []task) error {
	rivals := collisions(tasks, earlier)
	var group errgroup.Group
	group.SetLimit(cmp.Or(max(b.Jobs, 0), runtime.GOMAXPROCS(0)))
	for _, t := range tasks {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			event := Event{Source: b.sourcePath(t.inputs[0]), Output: b.out.path(t.output)}
			if rival, collides := rivals[t.inputs[0]]; collides {
				event.Err = fmt.Errorf("%s: its output %s collides with that of %s: rename one, or skip one in the settings", event.Source, event.Output, b.sourcePath(rival))
			} else {
				event.Kind, event.Err = b.do(ctx, t)
			}
			if event.Err != nil {
				event.Kind = Failed
			}
			if event.Err == nil || ctx.Err() == nil {
				b.report(event)
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// removeStale removes those of the outputs that a build has made, and that none of the tasks makes.
func (b *builder) removeStale(outputs []name, tasks ...[]task) {
	wanted := map[name]bool{}
	for _, t := range slices.Concat(tasks...) {
		wanted[t.output] = true
	}
	for _, output := range outputs {
		if records := b.out.records(output); wanted[output] || len(records) == 0 || b.tree.hides(records[0].Source) {
			continue
		}
		switch removed, err := b.out.remove(output, b.digests); {
		case errors.Is(err, errEdited):
			b.report(Event{Kind: Warned, Output: b.out.path(output), Err: err})
		case err != nil:
			b.report(Event{Kind: Failed, Output: b.out.path(output), Err: err})
		case removed:
			b.report(Event{Kind: Removed, Output: b.out.path(output)})
		}
	}
}

func (b *builder) report(event Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch event.Kind {
	case Baked:
		b.summary.Baked++
	case Unchanged:
		b.summary.Unchanged++
	case Removed:
		b.summary.Removed++
	case Failed:
		b.summary.Failed++
	}
	if event.Kind != Warned && event.Source != "" && event.Output != "" {
		b.done++
	}
	if b.Report != nil {
		event.Done, event.Total = b.done, b.total
		b.Report(event)
	}
}

func (b *builder) sourcePath(n name) string { return n.in(b.Source) }
