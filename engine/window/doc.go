// Package window opens a window to draw in, and reads the keyboard, the mouse
// and gamepads.
//
//	win, err := window.Open(window.Options{Title: "Game"})
//	if err != nil {
//		return err
//	}
//	defer win.Close()
//	for win.Poll() {
//		if win.KeyDown(window.KeyD) {
//			player.X += speed * win.Delta()
//		}
//		// Draw.
//	}
//
// Input is a snapshot: [Window.Poll] takes it, and it holds until the next Poll.
//
// # Threads
//
// Call [Open] and a window's methods from the goroutine that runs main. macOS
// demands the process's first thread, so importing this package ties that
// goroutine to it. The methods that any goroutine may call say so.
//
// # Cgo
//
// The window is GLFW's, and this is the only package of Relief that uses cgo.
// Without cgo it still compiles, and Open returns an error.
package window
