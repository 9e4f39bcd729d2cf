package obj

import (
	"bytes"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/relief/relief/asset/internal/text"
)

// statement is a line of an OBJ or MTL file, with any that continue it.
type statement struct {
	line    int
	keyword []byte // In lower case.
	rest    []byte
}

// statements yields all but comments and blank lines. Each is valid until the next.
func statements(data []byte) iter.Seq[statement] {
	return func(yield func(statement) bool) {
		var joined []byte
		for number := 1; len(data) > 0; number++ {
			s := statement{line: number}
			var line []byte
			line, data = cutLine(data)
			// A comment does not continue: it may end in a Windows folder.
			for joined = joined[:0]; bytes.HasSuffix(line, []byte{'\\'}) && !bytes.HasPrefix(bytes.TrimSpace(line), []byte{'#'}); number++ {
				joined = append(append(joined, line[:len(line)-1]...), ' ')
				line, data = cutLine(data)
			}
			if len(joined) > 0 {
				line = append(joined, line...)
			}
			if s.keyword, s.rest = text.Word(line); len(s.keyword) == 0 || s.keyword[0] == '#' {
				continue
			}
			if slices.ContainsFunc(s.keyword, func(c byte) bool { return c < 'a' || c > 'z' }) {
				s.tidy(line)
			}
			if len(s.keyword) > 0 && s.keyword[0] != '#' && !yield(s) {
				return
			}
		}
	}
}

// tidy reads a keyword again that is not all in lower case. Files that were
// joined into one have a byte-order mark in the middle, and those that went
// through a web page have no-break spaces.
func (s *statement) tidy(line []byte) {
	if slices.Max(s.keyword) >= utf8.RuneSelf {
		s.keyword, s.rest = text.Word(bytes.Map(func(r rune) rune {
			if unicode.IsSpace(r) || r == '\ufeff' {
				return ' '
			}
			return r
		}, line))
	}
	s.keyword = bytes.ToLower(s.keyword)
}

func cutLine(data []byte) (line, rest []byte) {
	line = data
	if end := bytes.IndexByte(data, '\n'); end >= 0 {
		line, rest = data[:end], data[end+1:]
	}
	for len(line) > 0 && line[len(line)-1] <= ' ' {
		line = line[:len(line)-1]
	}
	return line, rest
}

// word returns the next word, which is empty at the end or at a comment.
func (s *statement) word() (word []byte) {
	if word, s.rest = text.Word(s.rest); len(word) > 0 && word[0] == '#' {
		word, s.rest = nil, nil
	}
	return word
}

// name returns all that follows the keyword. Names hold spaces, and 3ds Max's hold a #.
func (s *statement) name() string {
	name := bytes.Join(bytes.Fields(s.rest), []byte{' '})
	return unquote(string(name))
}

func unquote(name string) string {
	if n := len(name); n >= 2 && name[0] == '"' && name[n-1] == '"' && !strings.Contains(name[1:n-1], `"`) {
		return name[1 : n-1]
	}
	return name
}

// numbers reads numbers into a list until it is full, and returns how many there were.
func (s *statement) numbers(into []float32) (count int, err error) {
	for ; count < len(into); count++ {
		word := s.word()
		if len(word) == 0 {
			break
		}
		x, err := text.Number(word)
		if err != nil {
			return count, err
		}
		into[count] = float32(x)
	}
	return count, nil
}

// tinyV is the size below which 1-v has more digits than a float64.
const tinyV = 0x1p-28

// flipped reads an OBJ's v, which runs upward, as ours, which runs downward.
// It rounds only once, so that what appendFlipped writes comes back exactly.
func flipped(word []byte) (float32, error) {
	x, err := text.Number(word)
	if math.Abs(1-x) < tinyV && len(word) > 10 && len(word) < 200 && !bytes.ContainsAny(word, "eE") {
		if exact, ok := new(big.Rat).SetString(string(word)); ok {
			v, _ := exact.Sub(big.NewRat(1, 1), exact).Float32()
			return v, nil
		}
	}
	return float32(1 - x), err
}

// appendFlipped writes 1-v with as few digits as give v back.
func appendFlipped(out []byte, v float32) []byte {
	plain := strconv.AppendFloat(out, float64(v), 'f', -1, 32)
	_, fraction, _ := bytes.Cut(plain[len(out):], []byte{'.'})
	if short := strconv.AppendFloat(out, 1-float64(v), 'f', len(fraction), 64); readsAs(short[len(out):], v) {
		return short
	}
	exact := new(big.Rat).SetFloat64(float64(v))
	exact.Sub(big.NewRat(1, 1), exact)
	digits, _ := exact.FloatPrec()
	return append(out, exact.FloatString(digits)...)
}

func readsAs(word []byte, v float32) bool {
	back, err := flipped(word)
	return err == nil && back == v
}
