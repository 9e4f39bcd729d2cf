package xtest

import (
	"image"
	"image/color"
	"testing"

	"github.com/jezek/xgb/xproto"
)

func TestCaptureSeesWhatTheServerDrew(t *testing.T) {
	d := Start(t)
	paint := func(parent xproto.Window, width, height uint16, rgb uint32) xproto.Window {
		id, err := xproto.NewWindowId(d.conn)
		d.check(err)
		xproto.CreateWindow(d.conn, 0, id, parent, 10, 5, width, height, 0, xproto.WindowClassInputOutput, 0, xproto.CwBackPixel, []uint32{rgb})
		xproto.MapWindow(d.conn, id)
		return id
	}
	id := paint(d.root, 40, 20, 0x102030)
	xproto.ChangeProperty(d.conn, xproto.PropModeReplace, id, d.atom("_NET_WM_NAME"), d.atom("UTF8_STRING"), 8, 7, []byte("a patch"))
	w := d.Window("patch")
	plain := w.Capture()
	paint(id, 20, 10, 0xff8000)
	patched := w.Settled()
	if patched.Rect != image.Rect(0, 0, 40, 20) || patched.RGBAAt(9, 5) != (color.RGBA{0x10, 0x20, 0x30, 0xff}) || patched.RGBAAt(10, 5) != (color.RGBA{0xff, 0x80, 0, 0xff}) {
		t.Errorf("captured %v, with %v beside %v", patched.Rect, patched.At(9, 5), patched.At(10, 5))
	}
	if got := Difference(plain, patched); got != 0.25 {
		t.Errorf("a quarter changed, but the difference is %v", got)
	}
}
