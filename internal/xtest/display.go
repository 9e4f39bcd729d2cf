// Package xtest lets a test use a program as a person would: on a private X
// server (Xvfb), with real key presses and mouse movements (xdotool), judging by
// the pixels on the screen.
//
//	display := xtest.Start(t)
//	game := display.Run(xtest.Build(t, "./examples/game"))
//	win := display.Window("Game")
//	before := win.Settled()
//	win.Key("space")
//	win.WaitFor("a jump", func(now *image.RGBA) bool { return xtest.Difference(before, now) > 0.01 })
//	win.Close()
//	game.Wait()
//
// Whatever goes wrong fails the test, and all that was started ends with it.
// There is no window manager; the package does the little of its work that tests need.
package xtest

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"

	"github.com/relief/relief/internal/need"
)

// The size of the screen.
const (
	ScreenWidth  = 1600
	ScreenHeight = 1000
)

// patience is long, for busy machines with software rendering. Only failures wait it out.
const patience = 2 * time.Minute

func init() { xgb.Logger.SetOutput(io.Discard) } // it remarks on the missing ~/.Xauthority

// Display is a private X server.
type Display struct {
	// Name is the value for DISPLAY, such as ":3".
	Name string

	t        testing.TB
	conn     *xgb.Conn
	root     xproto.Window
	programs []*Program
}

// Start starts an X server on a free display number. It ends with its last
// client, so not even a test that is killed leaves it behind for long.
func Start(t testing.TB) *Display {
	t.Helper()
	need.Tool(t, "xdotool")
	server := exec.Command(need.Tool(t, "Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-terminate",
		"-screen", "0", fmt.Sprintf("%dx%dx24", ScreenWidth, ScreenHeight))
	var stderr output
	server.Stderr = &stderr
	d := &Display{t: t}
	stdout, err := server.StdoutPipe()
	d.check(err)
	d.check(server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(os.Interrupt) // lets it remove its socket
		_ = server.Wait()
	})
	number, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v\n%s", err, &stderr)
	}
	d.Name = ":" + strings.TrimSpace(number)
	d.conn, err = xgb.NewConnDisplay(d.Name)
	d.check(err)
	t.Cleanup(d.conn.Close)
	d.root = xproto.Setup(d.conn).DefaultScreen(d.conn).Root
	return d
}

func (d *Display) check(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// Until waits for something to come true. It fails at once if a program fails meanwhile.
func (d *Display) Until(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		for _, p := range d.programs {
			if p.exited() && p.err != nil {
				d.t.Fatalf("waiting for %s: %s: %v", what, p.name, p.err)
			}
		}
		if time.Now().After(deadline) {
			d.t.Fatalf("waited %v for %s", patience, what)
		}
	}
}

func (d *Display) environment() []string {
	return append(os.Environ(), "DISPLAY="+d.Name, "WAYLAND_DISPLAY=")
}

// xdotool runs a chain of xdotool's commands.
func (d *Display) xdotool(args ...any) {
	d.t.Helper()
	command := exec.Command("xdotool")
	for _, arg := range args {
		command.Args = append(command.Args, fmt.Sprint(arg))
	}
	command.Env = append(d.environment(), "LC_ALL=C.UTF-8")
	if out, err := command.CombinedOutput(); err != nil {
		d.t.Fatalf("%v: %v\n%s", command.Args, err, out)
	}
}

func (d *Display) atom(name string) xproto.Atom {
	d.t.Helper()
	reply, err := xproto.InternAtom(d.conn, false, uint16(len(name)), name).Reply()
	d.check(err)
	return reply.Atom
}
