package xtest

import (
	"image"
	"net/url"

	"github.com/jezek/xgb/xproto"
)

// Button is a button of the mouse, by X's number.
type Button int

// The buttons. Each click of the last two is one notch of the wheel.
const (
	Left Button = 1 + iota
	Middle
	Right
	WheelUp
	WheelDown
)

// Key taps keys in turn, named as xdotool does: "a", "space", "F1", "ctrl+s".
func (w *Window) Key(keys ...string) {
	w.t.Helper()
	for _, key := range keys {
		w.xdotool("key", key)
	}
}

// KeyDown holds a key.
func (w *Window) KeyDown(key string) {
	w.t.Helper()
	w.xdotool("keydown", key)
}

// KeyUp lets go of a key.
func (w *Window) KeyUp(key string) {
	w.t.Helper()
	w.xdotool("keyup", key)
}

// Type types text.
func (w *Window) Type(text string) {
	w.t.Helper()
	w.xdotool("type", "--", text)
}

// MoveMouse puts the pointer at a point.
func (w *Window) MoveMouse(to image.Point) {
	w.t.Helper()
	w.xdotool("mousemove", "--window", w.id, to.X, to.Y)
}

// NudgeMouse moves the pointer by some pixels, as a hand does. It works while the pointer is captured.
func (w *Window) NudgeMouse(by image.Point) {
	w.t.Helper()
	w.xdotool("mousemove_relative", "--", by.X, by.Y)
}

// Click clicks at a point.
func (w *Window) Click(b Button, at image.Point) {
	w.t.Helper()
	w.MoveMouse(at)
	w.xdotool("click", b)
}

// Drag moves the pointer from one point to another, by way of the middle, with a button held.
func (w *Window) Drag(b Button, from, to image.Point) {
	w.t.Helper()
	w.MoveMouse(from)
	w.xdotool("mousedown", b)
	w.MoveMouse(from.Add(to).Div(2))
	w.MoveMouse(to)
	w.xdotool("mouseup", b)
}

// Drop drops files on the window, as a file manager does (XDND). Their paths must be absolute.
// It returns once the program has asked for them, so that must be reading its events.
func (w *Window) Drop(paths ...string) {
	w.t.Helper()
	var list []byte
	for _, path := range paths {
		list = append(list, (&url.URL{Scheme: "file", Path: path}).String()+"\r\n"...)
	}
	source, err := xproto.NewWindowId(w.conn)
	w.check(err)
	xproto.CreateWindow(w.conn, 0, source, w.root, 0, 0, 1, 1, 0, xproto.WindowClassInputOnly, 0, 0, nil)
	xproto.SetSelectionOwner(w.conn, source, w.atom("XdndSelection"), xproto.TimeCurrentTime)
	const version = 5
	w.send("XdndEnter", [5]uint32{uint32(source), version << 24, uint32(w.atom("text/uri-list"))})
	w.send("XdndDrop", [5]uint32{uint32(source)})

	var request xproto.SelectionRequestEvent
	w.Until("the program to take the dropped files", func() (asked bool) {
		event, _ := w.conn.PollForEvent()
		request, asked = event.(xproto.SelectionRequestEvent)
		return asked
	})
	xproto.ChangeProperty(w.conn, xproto.PropModeReplace, request.Requestor, request.Property, request.Target, 8, uint32(len(list)), list)
	answer := xproto.SelectionNotifyEvent{Time: request.Time, Requestor: request.Requestor, Selection: request.Selection, Target: request.Target, Property: request.Property}
	w.check(xproto.SendEventChecked(w.conn, false, request.Requestor, xproto.EventMaskNoEvent, string(answer.Bytes())).Check())
}
