package text

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
)

// LineError is a fault at a line of a text file.
type LineError struct {
	File string // Empty for the file that the caller gave.
	Line int
	Err  error
}

func (e *LineError) Error() string {
	if e.File == "" {
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *LineError) Unwrap() error { return e.Err }

// InFile puts a file's name in front of an error, as "name:line: cause" if it has a line.
func InFile(name string, err error) error {
	if at, ok := errors.AsType[*LineError](err); ok {
		return &LineError{cmp.Or(at.File, name), at.Line, at.Err}
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Scanner reads the words of a text, and knows their lines.
type Scanner struct {
	all, rest []byte
}

// NewScanner returns a scanner that starts at an offset into data.
func NewScanner(data []byte, offset int) *Scanner { return &Scanner{data, data[offset:]} }

// Word returns the next word, which is empty at the end of the text.
func (s *Scanner) Word() (word []byte) {
	word, s.rest = Word(s.rest)
	return word
}

// RestOfLine returns what is left of the last word's line, without spaces around it.
func (s *Scanner) RestOfLine() []byte {
	end := bytes.IndexByte(s.rest, '\n')
	if end < 0 {
		end = len(s.rest)
	}
	line := s.rest[:end]
	s.rest = s.rest[end:]
	return bytes.TrimSpace(line)
}

// Blame returns err as a fault at the last word's line. The caller names the file.
func (s *Scanner) Blame(err error) error {
	return &LineError{Line: 1 + bytes.Count(s.all[:len(s.all)-len(s.rest)], []byte{'\n'}), Err: err}
}
