// Package interact is the viewer's window: its keys, its mouse, and files that are dropped or changed.
package interact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/relief/relief/cmd/viewer/internal/hud"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
)

// Options say how the window starts.
type Options struct {
	Show                *show.Options
	Engine              engine.Options
	Size                image.Point
	Fullscreen, Overlay bool
	// Say is given warnings and errors, and Saved the paths of screenshots.
	Say, Saved func(string)
}

// viewer is the state of the window.
type viewer struct {
	// stroke is the one that is being acted on.
	stroke window.Stroke

	Options
	ctx    context.Context
	win    *window.Window
	canvas *canvas
	show   *show.Show
	files  *files

	help, stats, flying bool
	// dirty says that the picture is out of date, and lagging that only its statistics are.
	dirty, lagging bool
	title          string
	// note is shown until noteEnds, when alarm wakes the window.
	note     string
	noteEnds time.Time
	alarm    *time.Timer
	// mistake is what the last frame had to leave out.
	mistake string
}

// Run opens the window, and returns when it is closed. Call it from the goroutine that runs main.
func Run(ctx context.Context, o Options) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	opening := show.Start(ctx, o.Show, o.Size)
	// A mistyped name fails at once, and should not flash a window first.
	select {
	case <-opening.Done():
		if _, err := opening.Wait(); err != nil {
			return err
		}
	case <-time.After(50 * time.Millisecond):
	}

	v := &viewer{Options: o, ctx: ctx, help: o.Overlay, stats: o.Overlay, dirty: true}
	if v.win, err = window.Open(window.Options{Title: "Relief", Width: o.Size.X, Height: o.Size.Y, Fullscreen: o.Fullscreen}); err != nil {
		_, badFile := opening.Wait()
		return cmp.Or(badFile, err)
	}
	defer v.win.Close()
	defer context.AfterFunc(ctx, v.win.RequestClose)()
	o.Engine.Surface = v.win
	if v.canvas, err = newCanvas(o.Engine, o.Say); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, v.canvas.Close()) }()

	if v.show, err = v.await(opening); v.show == nil {
		return err
	}
	for _, warning := range v.show.Warnings() {
		o.Say("warning: " + warning)
	}
	v.files = newFiles(v)
	defer v.files.close()
	v.alarm = time.AfterFunc(0, v.win.Wake)
	defer v.alarm.Stop()
	return v.loop()
}

// await keeps the window alive until the show is ready. It returns nil if the window is closed first.
func (v *viewer) await(opening *show.Opening) (*show.Show, error) {
	go func() {
		<-opening.Done()
		v.win.Wake()
	}()
	for open := v.win.Poll(); open; open = v.win.Wait() {
		select {
		case <-opening.Done():
			return opening.Wait()
		default:
		}
		if v.win.NeedsRedraw() {
			err := v.canvas.draw(func(r *engine.Renderer) error {
				screen := v.screen(r)
				screen.Overlay.Fill(screen.Area, math32.RGBA(0.015, 0.015, 0.017, 1))
				screen.Label("Loading…", hud.Middle)
				return r.DrawViews()
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// loop draws whenever something has changed, and otherwise sleeps.
func (v *viewer) loop() error {
	for {
		if err := v.draw(); err != nil {
			return err
		}
		next := v.win.Wait
		if v.dirty || v.lagging || v.show.Moving() || v.heading() != (math32.Vector3{}) {
			next = v.win.Poll
		}
		if !next() {
			return nil
		}
		v.update()
	}
}

func (v *viewer) update() {
	v.dirty = v.dirty || v.win.NeedsRedraw()
	v.show.Resize(image.Pt(v.win.FramebufferSize()))
	if v.show.Moving() {
		v.show.Advance(v.win.Delta())
		v.dirty = true
	}
	if v.note != "" && !time.Now().Before(v.noteEnds) {
		v.note, v.dirty = "", true
	}
	v.readKeys()
	v.readMouse()
	v.files.update()
}

// tell shows a line for a moment. The empty one only asks for a new frame.
func (v *viewer) tell(note string) {
	const moment = 2 * time.Second
	if v.dirty = true; note != "" {
		v.note, v.noteEnds = note, time.Now().Add(moment)
		v.alarm.Reset(moment)
	}
}

func (v *viewer) screen(r *engine.Renderer) hud.Screen {
	return hud.Screen{Overlay: r.Overlay(), Area: image.Rectangle{Max: image.Pt(r.Size())}, Scale: v.win.ContentScale()}
}

// draw draws a frame if one is due. It returns only errors that end the program.
func (v *viewer) draw() error {
	if !v.dirty && !v.lagging {
		return nil
	}
	// Statistics tell of the frame before, so they get one more frame to catch up.
	v.lagging, v.dirty = v.dirty && v.stats, false
	err := v.drawWith(Panels{Help: v.help, Caption: true, Note: cmp.Or(v.files.busy(), v.note), Error: cmp.Or(v.files.failure(), v.mistake)})
	if fatal(err) {
		return err
	}
	mistake := ""
	if err != nil {
		mistake = err.Error()
	}
	if mistake != v.mistake {
		if v.mistake, v.dirty = mistake, true; mistake != "" {
			v.Say(mistake)
		}
	}
	if title := hud.Printable(v.show.Seen().Name()) + " - Relief (H for help)"; title != v.title {
		v.title = title
		v.win.SetTitle(title)
	}
	return nil
}

func (v *viewer) drawWith(panels Panels) error {
	v.show.Settings.TimePasses = v.stats
	return v.canvas.draw(func(r *engine.Renderer) error {
		if v.stats {
			if err := r.Wait(); err != nil {
				return err
			}
			panels.Stats = new(r.Stats())
		}
		screen := v.screen(r)
		return v.show.Draw(r, screen.Scale, func() { panels.Draw(screen, v.show) })
	})
}

// screenshot saves the picture, without help or messages, under a new name in the working folder.
func (v *viewer) screenshot() string {
	name := v.show.Seen().Name()
	path, err := freeName(strings.TrimSuffix(name, filepath.Ext(name)))
	if err == nil {
		if err = v.drawWith(Panels{}); !fatal(err) {
			err = show.Save(v.ctx, v.canvas.Renderer, path)
		}
	}
	if err != nil {
		v.Say(err.Error())
		return "Not saved: " + err.Error()
	}
	v.Saved(path)
	return "Saved " + path
}

func freeName(stem string) (string, error) {
	for i := 1; ; i++ {
		path := fmt.Sprintf("%s-%d.png", stem, i)
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
			return path, nil
		} else if err != nil {
			return "", err
		}
	}
}
