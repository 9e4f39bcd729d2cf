package xtest

import (
	"image"
	"strings"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

// Window is a program's window. Points are in its pixels, from its top left corner.
type Window struct {
	*Display
	id xproto.Window
}

// Window waits for a visible window whose title contains the given text, and gives it the focus.
func (d *Display) Window(title string) *Window {
	d.t.Helper()
	w := &Window{Display: d}
	d.Until("a window called "+title, func() bool {
		tree, err := xproto.QueryTree(d.conn, d.root).Reply()
		d.check(err)
		for _, w.id = range tree.Children {
			attributes, err := xproto.GetWindowAttributes(d.conn, w.id).Reply()
			if err == nil && attributes.MapState == xproto.MapStateViewable && strings.Contains(w.Title(), title) {
				return true
			}
		}
		return false
	})
	d.check(xproto.SetInputFocusChecked(d.conn, xproto.InputFocusParent, w.id, xproto.TimeCurrentTime).Check())
	return w
}

// Title returns the title, or "" if the window is gone.
func (w *Window) Title() string {
	reply, err := xproto.GetProperty(w.conn, false, w.id, w.atom("_NET_WM_NAME"), xproto.GetPropertyTypeAny, 0, 1024).Reply()
	if err != nil {
		return ""
	}
	return string(reply.Value)
}

// Size returns the size in pixels.
func (w *Window) Size() image.Point {
	w.t.Helper()
	geometry, err := xproto.GetGeometry(w.conn, xproto.Drawable(w.id)).Reply()
	w.check(err)
	return image.Pt(int(geometry.Width), int(geometry.Height))
}

// Resize changes the size.
func (w *Window) Resize(width, height int) {
	w.t.Helper()
	const mask = xproto.ConfigWindowWidth | xproto.ConfigWindowHeight
	w.check(xproto.ConfigureWindowChecked(w.conn, w.id, mask, []uint32{uint32(width), uint32(height)}).Check())
}

// SetMinimised hides or shows the window, and tells it so as a window manager would.
func (w *Window) SetMinimised(on bool) {
	w.t.Helper()
	const normalState, iconicState = 1, 3
	state := make([]byte, 8)
	if on {
		xgb.Put32(state, iconicState)
		xproto.UnmapWindow(w.conn, w.id)
	} else {
		xgb.Put32(state, normalState)
		xproto.MapWindow(w.conn, w.id)
	}
	wmState := w.atom("WM_STATE")
	w.check(xproto.ChangePropertyChecked(w.conn, xproto.PropModeReplace, w.id, wmState, wmState, 32, 2, state).Check())
}

// Close presses the close button: it sends WM_DELETE_WINDOW.
func (w *Window) Close() {
	w.t.Helper()
	w.send("WM_PROTOCOLS", [5]uint32{uint32(w.atom("WM_DELETE_WINDOW"))})
}

func (w *Window) send(message string, data [5]uint32) {
	w.t.Helper()
	event := xproto.ClientMessageEvent{Format: 32, Window: w.id, Type: w.atom(message), Data: xproto.ClientMessageDataUnionData32New(data[:])}
	w.check(xproto.SendEventChecked(w.conn, false, w.id, xproto.EventMaskNoEvent, string(event.Bytes())).Check())
}
