//go:build cgo && linux

package main

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/internal/xtest"
)

// asViewer, as the first argument, makes the test's own program act as the viewer, which saves building that.
const asViewer = "as-viewer"

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == asViewer {
		os.Args = slices.Delete(os.Args, 1, 2)
		main()
	}
	os.Exit(m.Run())
}

// session is the viewer in a window of 320×240.
type session struct {
	*xtest.Window
	program *xtest.Program
}

func open(t *testing.T, path string, args ...string) session {
	t.Helper()
	needDevice(t)
	self, err := os.Executable()
	check(t, err)
	display := xtest.Start(t)
	program := display.Run(self, slices.Concat([]string{asViewer, path, "--validate", "--size", "320x240", "--shadow-size", "256"}, plain, args)...)
	return session{display.Window(filepath.Base(path)), program}
}

// shows waits until a colour covers a box.
func (s session) shows(what string, c color.RGBA, box image.Rectangle) {
	s.WaitFor(what, func(now *image.RGBA) bool { return alike(extent(now, c), box) })
}

// showsAt waits for a colour at a pixel.
func (s session) showsAt(what string, x, y int, c color.RGBA) {
	s.WaitFor(what, func(now *image.RGBA) bool { return near(now.RGBAAt(x, y), c) })
}

func (s session) says(words string) {
	s.Until("the words "+words, func() bool { return strings.Contains(s.program.Output(), words) })
}

// front shows the card at 30 pixels to a unit, in the box home.
var (
	front = strings.Fields("--eye 0,0,4 --target 0,0,0 --fov 90 --animation none")
	home  = image.Rect(130, 90, 190, 150)
)

func TestWindowFollowsTheMouseAndItsSize(t *testing.T) {
	t.Parallel()
	s := open(t, write(t, t.TempDir(), "card.gltf", card("1,0,0")), front...)
	s.shows("the card", red, home)
	s.Drag(xtest.Right, image.Pt(100, 100), image.Pt(140, 80))
	s.shows("a pan", red, home.Add(image.Pt(40, -20)))
	s.Key("Home")
	s.shows("the first view", red, home)
	s.Click(xtest.WheelUp, image.Pt(160, 120))
	s.shows("a zoom", red, image.Rect(125, 85, 195, 155))
	s.Key("Home")
	s.shows("the first view again", red, home)

	// The window's height is half a turn. After an eighth, the left edge is at x = -0.71 and 3.29 from the eye.
	s.Drag(xtest.Left, image.Pt(100, 100), image.Pt(160, 100))
	s.shows("an orbit", red, image.Rect(134, 84, 178, 156))
	s.Resize(400, 480)
	s.shows("a larger picture", red, image.Rect(148, 167, 236, 313))
	s.Key("Home")
	s.shows("the first view, larger", red, image.Rect(140, 180, 260, 300))
	s.KeyDown("d")
	s.WaitFor("a flight to the right", func(now *image.RGBA) bool { return extent(now, red).Max.X < 240 })
	s.KeyUp("d")
	s.Close()
	s.program.Wait()
	if said := s.program.Output(); said != "" {
		t.Errorf("it said %q", said)
	}
}

func TestKeys(t *testing.T) {
	t.Parallel()
	s := open(t, write(t, t.TempDir(), "card.gltf", card("1,0,0")), front...)
	s.shows("the card", red, home)
	s.Key("m")
	s.shows("the variant", green, home)
	s.Key("5")
	s.shows("normals", color.RGBA{128, 128, 255, 255}, home)
	s.Key("1", "m", "c")
	s.shows("the file's camera", red, image.Rect(145, 105, 175, 135))
	s.Key("c", "minus", "minus")
	s.shows("half the exposure", color.RGBA{R: 188, A: 255}, home)
	s.Key("equal", "equal", "f")
	s.shows("the framed card", red, image.Rect(77, 37, 243, 203)) // The eye stays 1.44 away, outside its sphere.
	s.Key("Home")
	s.shows("the first view", red, home)

	s.Key("u")
	s.WaitFor("the card edge on", func(now *image.RGBA) bool { return extent(now, red).Empty() })
	s.Key("u", "u", "u")
	s.shows("the card after a whole turn", red, home)

	s.Key("F12")
	s.says("card-1.png")
	if saved := readPNG(t, filepath.Join(s.program.Dir, "card-1.png")); extent(saved, red) != home || !extent(saved, white).Empty() {
		t.Errorf("the screenshot has the card at %v and text at %v", extent(saved, red), extent(saved, white))
	}
	s.Key("F12")
	s.says("card-2.png")

	s.Key("h")
	s.WaitFor("the help", func(now *image.RGBA) bool { return !near(now.RGBAAt(185, 95), red) })
	s.Key("h", "n")
	s.WaitFor("the animation", func(now *image.RGBA) bool { return extent(now, red).Min.X > 150 })
	s.Key("Escape")
	s.program.Wait()
}

// alarmed reports whether the red panel of an error is up.
func alarmed(picture *image.RGBA) bool {
	c := picture.RGBAAt(10, picture.Rect.Dy()-10)
	return c.R > 100 && c.G < 80
}

func TestReloadKeepsTheLastGoodPicture(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	s := open(t, write(t, folder, "card.gltf", card("1,0,0")), front...)
	s.shows("the card", red, home)
	s.Drag(xtest.Middle, image.Pt(100, 100), image.Pt(100, 40))
	moved := home.Sub(image.Pt(0, 60))
	s.shows("a pan", red, moved)

	next := card("0,0,1")
	write(t, folder, "card.gltf", next[:len(next)/2])
	if kept := s.WaitFor("the error", alarmed); !alike(extent(kept, red), moved) {
		t.Errorf("under the error, the card is at %v", extent(kept, red))
	}
	s.says("card.gltf")
	write(t, folder, "card.gltf", next)
	s.WaitFor("the new card, from the same place", func(now *image.RGBA) bool { return alike(extent(now, blue), moved) && !alarmed(now) })
	s.Close()
	s.program.Wait()
}

func TestDroppedFilesAndTheirTextures(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	model, texture := wall(t, folder, green)
	s := open(t, write(t, folder, "card.gltf", card("1,0,0")), "--unlit", "--animation", "none")
	s.Drop(model)
	s.shows("the dropped model", green, image.Rect(54, 14, 266, 226))

	next := quarters(blue, white)
	write(t, folder, "paint.png", next[:50])
	wantPixel(t, s.WaitFor("the error", alarmed), 100, 60, green)
	write(t, folder, "paint.png", next)
	s.showsAt("the new texture", 100, 60, blue)

	s.Drop(texture)
	s.showsAt("the texture alone", 45, 5, blue)
	s.Key("c", "c")
	s.showsAt("its red channel", 45, 5, black)
	s.Key("Tab")
	s.showsAt("the model again", 100, 60, blue)

	s.Drop(write(t, folder, "sky.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n"+strings.Repeat("\x00\x80\x00\x81", 8)))
	s.Key("b")
	s.showsAt("the dropped environment", 5, 5, green)
	s.Drop(filepath.Join(folder, "wall.mtl"))
	wantPixel(t, s.WaitFor("a refusal", alarmed), 100, 60, blue)
	s.Key("f")
	s.WaitFor("a key to take the refusal down", func(now *image.RGBA) bool { return !alarmed(now) })
	s.Close()
	s.program.Wait()
}

// rests waits for a whole second in which the program uses no CPU, and its main thread is never woken.
func (s session) rests(t *testing.T, what string) {
	t.Helper()
	last, quiet := "", 0
	s.Until("no work "+what, func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.program.PID))
		check(t, err)
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.program.PID))
		check(t, err)
		_, switches, _ := strings.Cut(string(status), "voluntary_ctxt_switches")
		work := fmt.Sprint(switches, strings.Fields(string(stat))[13:15]) // Its ticks in user and kernel mode.
		if quiet++; work != last || !strings.Contains(string(status), "(sleeping)") {
			last, quiet = work, 0
		}
		return quiet > 50
	})
}

func TestNothingIsDrawnWhenIdle(t *testing.T) {
	t.Parallel()
	s := open(t, write(t, t.TempDir(), "card.gltf", card("1,0,0")), "--overlay")
	s.SetMinimised(true)
	s.rests(t, "while minimised")
	s.SetMinimised(false)
	first := s.WaitFor("the card", func(now *image.RGBA) bool { return !extent(now, red).Empty() })
	s.WaitFor("the animation", func(now *image.RGBA) bool { return extent(now, red) != extent(first, red) })
	s.Window = s.Display.Window("card.gltf") // Hiding it took the focus away.
	s.Key("space")
	s.rests(t, "while paused")
	s.Close()
	s.program.Wait()
}

func TestMissingDriverOrDisplay(t *testing.T) {
	self, err := os.Executable()
	check(t, err)
	absent := filepath.Join(t.TempDir(), "absent")
	for words, args := range map[string][]string{"driver": {"--screenshot", absent + ".png"}, "--screenshot": nil} {
		var stderr strings.Builder
		command := exec.Command(self, append([]string{asViewer, "--shape", "cube"}, args...)...)
		command.Env = append(os.Environ(), "DISPLAY=", "WAYLAND_DISPLAY=", "VK_ICD_FILENAMES="+absent, "VK_DRIVER_FILES="+absent)
		command.Stderr = &stderr
		stdout, _ := command.Output()
		wantFailure(t, outcome{command.ProcessState.ExitCode(), string(stdout), stderr.String()}, words)
	}
}
