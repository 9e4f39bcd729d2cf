package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// console prints a command's results, warnings and progress. It may be used by
// several goroutines. Each call prints one line, in which nothing that a file
// has named can act on a terminal.
type console struct {
	stdout, stderr io.Writer
	quiet          bool

	mu     sync.Mutex
	status string // The progress line, without the time.
	drawn  int    // How many columns of it are on the screen.
	lost   error  // Why results could not be printed.
	stop   func() // Ends the drawing of progress.
}

// newConsole returns a console that shows progress if stderr is a terminal.
func newConsole(stdout, stderr io.Writer) *console {
	c := &console{stdout: stdout, stderr: stderr, stop: func() {}}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		c.showProgress(func() int {
			columns, _, _ := term.GetSize(int(file.Fd()))
			return columns
		})
	}
	return c
}

// close takes the progress line away.
func (c *console) close() { c.stop() }

// printf prints a line of results on standard output, unless --quiet was given.
func (c *console) printf(format string, args ...any) {
	if !c.quiet {
		c.result(fmt.Sprintf(format, args...))
	}
}

// result prints a line on standard output, even with --quiet.
func (c *console) result(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lost = cmp.Or(c.lost, c.line(c.stdout, text))
}

// warnf prints a warning on standard error.
func (c *console) warnf(format string, args ...any) { c.notef("warning: "+format, args...) }

// notef prints a line on standard error.
func (c *console) notef(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.line(c.stderr, fmt.Sprintf(format, args...)) // There is nowhere left to report a failure.
}

func (c *console) line(w io.Writer, text string) error {
	c.draw("")
	_, err := fmt.Fprintln(w, printable(text))
	return err
}

// progress says what is being done, and how much of it. A total of 0 means that
// this is not known, and an empty label that nothing is being done.
func (c *console) progress(label string, done, total int) {
	const cells = 20
	if total > 0 {
		done = min(max(done, 0), total)
		label += fmt.Sprintf(" [%-*s] %3d%%", cells, strings.Repeat("=", cells*done/total), 100*done/total)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.status = label
}

// showProgress redraws the progress line until close. Quick work never shows it.
func (c *console) showProgress(columns func() int) {
	done, start := make(chan struct{}), time.Now()
	var drawing sync.WaitGroup
	c.stop = sync.OnceFunc(func() {
		close(done)
		drawing.Wait()
		c.draw("")
	})
	drawing.Go(func() {
		for tick := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			c.mu.Lock()
			text := ""
			if c.status != "" && !c.quiet {
				text = fmt.Sprintf("%s %.0fs", printable(c.status), time.Since(start).Seconds())
			}
			if width := columns(); width > 0 {
				text = fmt.Sprintf("%.*s", width-1, text)
			}
			c.draw(text)
			c.mu.Unlock()
		}
	})
}

// draw replaces the progress line. It uses no escape codes, which not every terminal has.
func (c *console) draw(text string) {
	if text != "" || c.drawn > 0 {
		_, _ = fmt.Fprintf(c.stderr, "\r%-*s\r", c.drawn, text) // Progress is not worth failing for.
		c.drawn = utf8.RuneCountInString(text)
	}
}

// printable returns text with its control characters, direction marks and
// invalid bytes written as Go's escapes.
func printable(text string) string {
	var safe strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			safe.WriteString(text[:size])
		} else {
			safe.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return safe.String()
}

// counted returns "1 level" or "2 levels".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// inUnits returns a number of bytes as "80 bytes" or "5.3 MiB".
func inUnits(bytes int) string {
	text := counted(bytes, "byte")
	for i, size := 0, float64(bytes)/1024; i < len(byteUnits) && size >= 1; i, size = i+1, size/1024 {
		text = fmt.Sprintf("%.1f %ciB", size, byteUnits[i])
	}
	return text
}
