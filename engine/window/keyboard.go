package window

// Key is a place on the keyboard, named by what the US layout has there. So
// W, A, S and D keep their shape on every layout. For text, use [Window.Text].
type Key int

// The numbers are GLFW's.

// Punctuation.
const (
	KeySpace        Key = ' '
	KeyApostrophe   Key = '\''
	KeyComma        Key = ','
	KeyMinus        Key = '-'
	KeyPeriod       Key = '.'
	KeySlash        Key = '/'
	KeySemicolon    Key = ';'
	KeyEqual        Key = '='
	KeyLeftBracket  Key = '['
	KeyBackslash    Key = '\\'
	KeyRightBracket Key = ']'
	KeyGraveAccent  Key = '`'
)

// The row of digits, in order.
const (
	Key0 Key = '0' + iota
	Key1
	Key2
	Key3
	Key4
	Key5
	Key6
	Key7
	Key8
	Key9
)

// Letters, in order.
const (
	KeyA Key = 'A' + iota
	KeyB
	KeyC
	KeyD
	KeyE
	KeyF
	KeyG
	KeyH
	KeyI
	KeyJ
	KeyK
	KeyL
	KeyM
	KeyN
	KeyO
	KeyP
	KeyQ
	KeyR
	KeyS
	KeyT
	KeyU
	KeyV
	KeyW
	KeyX
	KeyY
	KeyZ
)

// Editing and moving.
const (
	KeyEscape Key = 256 + iota
	KeyEnter
	KeyTab
	KeyBackspace
	KeyInsert
	KeyDelete
	KeyRight
	KeyLeft
	KeyDown
	KeyUp
	KeyPageUp
	KeyPageDown
	KeyHome
	KeyEnd
)

// Locks and system keys.
const (
	KeyCapsLock Key = 280 + iota
	KeyScrollLock
	KeyNumLock
	KeyPrintScreen
	KeyPause
)

// Function keys, in order.
const (
	KeyF1 Key = 290 + iota
	KeyF2
	KeyF3
	KeyF4
	KeyF5
	KeyF6
	KeyF7
	KeyF8
	KeyF9
	KeyF10
	KeyF11
	KeyF12
)

// The numeric keypad.
const (
	KeyNumpad0 Key = 320 + iota
	KeyNumpad1
	KeyNumpad2
	KeyNumpad3
	KeyNumpad4
	KeyNumpad5
	KeyNumpad6
	KeyNumpad7
	KeyNumpad8
	KeyNumpad9
	KeyNumpadDecimal
	KeyNumpadDivide
	KeyNumpadMultiply
	KeyNumpadSubtract
	KeyNumpadAdd
	KeyNumpadEnter
	KeyNumpadEqual
)

// Modifiers. Super is the Windows or Command key. The last four stand for either side.
const (
	KeyLeftShift Key = 340 + iota
	KeyLeftControl
	KeyLeftAlt
	KeyLeftSuper
	KeyRightShift
	KeyRightControl
	KeyRightAlt
	KeyRightSuper
	KeyMenu
	KeyShift
	KeyControl
	KeyAlt
	KeySuper

	keyCount
)

func (w *Window) key(k Key) button {
	if k < 0 || k >= keyCount {
		return button{}
	}
	return w.current.keys[k]
}

// KeyDown reports whether a key is held. A tap too quick to span two snapshots counts for one.
func (w *Window) KeyDown(k Key) bool { return w.key(k).down() }

// KeyPressed reports whether a key went down since the last snapshot.
func (w *Window) KeyPressed(k Key) bool { return w.key(k).pressed }

// KeyReleased reports whether a key came up since the last snapshot. Losing the focus releases all keys.
func (w *Window) KeyReleased(k Key) bool { return w.key(k).released }

// Stroke is one press of a key, or one repeat of a key that is held.
type Stroke struct {
	Key    Key
	Repeat bool
	// Shift says that either Shift key was held at the time.
	Shift bool
}

// Strokes returns those since the last snapshot, in order, and is valid until
// the next. Use it to step through a menu, or to delete text.
func (w *Window) Strokes() []Stroke { return w.current.strokes }

// Text returns what was typed since the last snapshot, by the user's layout and input method.
func (w *Window) Text() string { return w.current.text }
