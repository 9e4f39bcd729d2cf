package xtest

import (
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/relief/relief/internal/shared"
)

// Build compiles a command, given from the top of the checkout as in "./cmd/viewer", and returns its path.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), filepath.Base(pkg))
	build := exec.Command("go", "build", "-o", path, pkg)
	build.Dir = shared.Root(t)
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", pkg, err, out)
	}
	return path
}

// Program is a process on a display.
type Program struct {
	// Dir is its working directory, which starts empty.
	Dir string
	// PID is its process id.
	PID int

	display *Display
	name    string
	output  output
	done    chan struct{}
	err     error
}

// Run starts a program. If the test fails, its output goes to the test's log.
func (d *Display) Run(path string, args ...string) *Program {
	d.t.Helper()
	p := &Program{Dir: d.t.TempDir(), display: d, name: filepath.Base(path), done: make(chan struct{})}
	command := exec.Command(path, args...)
	command.Dir, command.Env, command.Stdout, command.Stderr = p.Dir, d.environment(), &p.output, &p.output
	d.check(command.Start())
	p.PID = command.Process.Pid
	d.programs = append(d.programs, p)
	go func() {
		p.err = command.Wait()
		close(p.done)
	}()
	d.t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended already
		<-p.done
		if d.t.Failed() {
			d.t.Logf("output of %s:\n%s", p.name, &p.output)
		}
	})
	return p
}

// Output returns what the program has printed so far, on both streams.
func (p *Program) Output() string { return p.output.String() }

// Wait waits for the program to end, which it must do with status 0.
func (p *Program) Wait() {
	p.display.t.Helper()
	p.display.Until(p.name+" to end", p.exited)
	if p.err != nil {
		p.display.t.Fatalf("%s: %v", p.name, p.err)
	}
}

func (p *Program) exited() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

// output collects what a process prints, and can be read meanwhile.
type output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}
